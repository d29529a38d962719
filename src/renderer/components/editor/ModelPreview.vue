<script setup lang="ts">
import { computed } from 'vue'
import { orbitStates } from '../../../shared/analysis/states.ts'
import { orbitFigure } from '../../../shared/figures/solution.ts'
import { formatNumber, typeset } from '../../../shared/format.ts'
import type { Formula } from '../../../solver/model/latex.ts'
import type { Check } from '../../composables/usePreview.ts'
import FigureChart from '../chart/FigureChart.vue'
import EquationList from './EquationList.vue'
import CheckVerdict from './CheckVerdict.vue'

/** Charts are drawn on the page's thread, where hundreds of lines would hold up typing. */
const MOST_STATES = 12

const { check } = defineProps<{ formulas: Formula[]; check: Check }>()
const { report, pending, error } = check
const orbit = computed(() => {
  const { model, orbit, separation } = report.value ?? {}
  if (!model || !orbit?.fast.length) return null
  const fast = orbitStates(model)
  const stride = Math.ceil(fast.length / MOST_STATES)
  const states = [...fast.keys()].filter((state) => state % stride === 0)
  const figure = orbitFigure({ ...model, fast }, orbit, [orbit], states)
  const note = stride > 1 ? ` This preview has ${states.length} of ${fast.length}; a run has all.` : ''
  if (separation) return { ...figure, caption: figure.caption + note }
  // Without a frozen orbit, it is a period of the motion itself, whose states need not be fast.
  return {
    ...figure,
    title: `One period, from t = ${typeset(formatNumber(orbit.time, 4))}`,
    caption: figure.caption.replace('fast ', '') + note,
    y: { ...figure.y, label: figure.y.label.replace('fast ', '') },
  }
})
</script>

<template>
  <div class="stack">
    <EquationList :formulas="formulas" />
    <CheckVerdict v-bind="{ report, pending, error }" />
    <FigureChart v-if="orbit" :figure="orbit" :height="190" />
  </div>
</template>
