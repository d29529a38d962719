<script setup lang="ts">
import { computed } from 'vue'
import { goalChoices } from '../../../shared/analysis/goals.ts'
import { balanceFigure, convergenceFigure, effectivityFigure } from '../../../shared/figures/convergence.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { levelsTable } from '../../../shared/report/tables.ts'
import type { Reference } from '../../composables/useReference.ts'
import FigureGrid from '../chart/FigureGrid.vue'
import RunLink from '../runs/RunLink.vue'
import DataTable from '../ui/DataTable.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'

const { run, reference } = defineProps<{ run: StoredRun; reference: Reference | null }>()

const goal = computed(() => goalChoices([run]).at(0))
const truth = computed(() => reference?.value ?? null)
const figures = computed(() => [
  convergenceFigure(run, truth.value, 'effort'),
  convergenceFigure(run, truth.value, 'cumulativeEffort'),
  effectivityFigure(run, truth.value),
  balanceFigure(run),
])
</script>

<template>
  <PageSection title="Convergence">
    <template #controls>
      <RunLink v-if="reference?.run" :run="reference.run" />
      <span class="muted number">{{
        reference ? reference.text : 'True errors and effectivity need a reference.'
      }}</span>
      <slot />
    </template>
    <NoticeBox v-for="doubt in reference?.doubts" :key="doubt" tone="warn">{{ doubt }}</NoticeBox>
    <p v-if="goal" class="muted">
      The levels are those of the first goal, <code>{{ goal }}</code>.
    </p>
    <FigureGrid v-if="run.levels.length > 1" :figures="figures" :height="300" />
    <DataTable :table="levelsTable(run, truth)" />
  </PageSection>
</template>
