<script setup lang="ts">
import { computed } from 'vue'
import { orbitFigure } from '../../../shared/figures/solution.ts'
import type { Formula } from '../../../solver/model/latex.ts'
import type { Check } from '../../composables/usePreview.ts'
import FigureChart from '../chart/FigureChart.vue'
import EquationList from './EquationList.vue'
import SeparationVerdict from './SeparationVerdict.vue'

const { check } = defineProps<{ formulas: Formula[]; check: Check }>()
const { report, pending, error } = check
const orbit = computed(() => {
  const { model, orbit } = report.value ?? {}
  return model?.fast.length && orbit ? orbitFigure(model, orbit) : null
})
</script>

<template>
  <div class="stack">
    <EquationList :formulas="formulas" />
    <SeparationVerdict v-bind="{ report, pending, error }" />
    <FigureChart v-if="orbit" :figure="orbit" :height="190" />
  </div>
</template>
