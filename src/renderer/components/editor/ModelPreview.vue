<script setup lang="ts">
import { computed } from 'vue'
import { orbitFigure } from '../../../shared/figures/solution.ts'
import { useCheck } from '../../composables/usePreview.ts'
import type { DraftAnalysis } from '../../editor/analysis-worker.ts'
import FigureChart from '../chart/FigureChart.vue'
import EquationList from './EquationList.vue'
import SeparationVerdict from './SeparationVerdict.vue'

const props = defineProps<{ analysis?: DraftAnalysis }>()
const { report, pending, error } = useCheck(() => props.analysis)
const orbit = computed(() => {
  const { model, orbit } = report.value ?? {}
  return model?.fast.length && orbit ? orbitFigure(model, orbit) : null
})
</script>

<template>
  <div class="stack">
    <EquationList :formulas="analysis?.formulas ?? []" />
    <SeparationVerdict v-bind="{ report, pending, error }" />
    <FigureChart v-if="orbit" :figure="orbit" :height="190" />
  </div>
</template>
