<script setup lang="ts">
import { computed } from 'vue'
import { orbitFigure } from '../../../shared/figures/solution.ts'
import type { Formula } from '../../../solver/model/latex.ts'
import type { Check } from '../../composables/usePreview.ts'
import FigureChart from '../chart/FigureChart.vue'
import EquationList from './EquationList.vue'
import SeparationVerdict from './SeparationVerdict.vue'

/** Charts are drawn on the page's thread, where hundreds of lines would hold up typing. */
const MOST_STATES = 12

const { check } = defineProps<{ formulas: Formula[]; check: Check }>()
const { report, pending, error } = check
const orbit = computed(() => {
  const { model, orbit } = report.value ?? {}
  if (!model?.fast.length || !orbit) return null
  const stride = Math.ceil(model.fast.length / MOST_STATES)
  const states = [...model.fast.keys()].filter((state) => state % stride === 0)
  const figure = orbitFigure(model, orbit, [orbit], states)
  const note = stride > 1 ? ` This preview has ${states.length} of ${model.fast.length}; a run has all.` : ''
  return { ...figure, caption: figure.caption + note }
})
</script>

<template>
  <div class="stack">
    <EquationList :formulas="formulas" />
    <SeparationVerdict v-bind="{ report, pending, error }" />
    <FigureChart v-if="orbit" :figure="orbit" :height="190" />
  </div>
</template>
