<script setup lang="ts">
import { computed, ref } from 'vue'
import { pathStates } from '../../../shared/analysis/states.ts'
import { hasData } from '../../../shared/figures/data.ts'
import { adjointFigure, multiplierFigure } from '../../../shared/figures/solution.ts'
import type { StoredRun } from '../../../shared/records.ts'
import type { LevelDetail } from '../../../solver/types.ts'
import FigureChart from '../chart/FigureChart.vue'
import ViewSection from '../view/ViewSection.vue'
import StateChooser from './StateChooser.vue'

/** The run has an envelope. */
const { run, detail } = defineProps<{ run: StoredRun; detail: LevelDetail }>()
const compared = computed(() => [{ run, detail }])
const states = ref<number[]>([])
const adjoint = computed(() =>
  adjointFigure(run, detail, states.value.length > 0 ? states.value.toSorted((a, b) => a - b) : undefined),
)
const multiplier = computed(() => multiplierFigure(run, detail))
</script>

<template>
  <ViewSection :title="run.hasPartial ? 'Solution until the failure' : 'Solution'" :compared="compared">
    <FigureChart v-if="hasData(adjoint)" :figure="adjoint"
      ><StateChooser v-model="states" label="States" :names="pathStates(run.model)"
    /></FigureChart>
    <FigureChart v-if="hasData(multiplier)" :figure="multiplier" />
  </ViewSection>
</template>
