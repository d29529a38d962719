<script setup lang="ts">
import { computed, ref } from 'vue'
import { indicatorFigure, meshFigures, skipsPeriods } from '../../../shared/figures/meshes.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { useDetail } from '../../composables/useRun.ts'
import FigureChart from '../chart/FigureChart.vue'
import FigureGrid from '../chart/FigureGrid.vue'
import PageSection from '../ui/PageSection.vue'
import PendingState from '../ui/PendingState.vue'
import RangeField from '../ui/RangeField.vue'

/** `count` is the number of levels with a mesh, which come first. */
const { run, count } = defineProps<{ run: StoredRun; count: number }>()

/** Until the user moves it, the slider follows the levels as they arrive. */
const chosen = ref<number | null>(null)
const level = computed({ get: () => chosen.value ?? count - 1, set: (value) => (chosen.value = value) })
const { loaded, error, reload } = useDetail(run.id, () => level.value)

const figures = computed(() => {
  if (!loaded.value) return null
  const { level, detail } = loaded.value
  const indicators = indicatorFigure(run, run.levels[level as number], detail)
  return {
    indicators: skipsPeriods(detail) && {
      ...indicators,
      title: `${indicators.title} of level ${(level as number) + 1}`,
    },
    meshes: meshFigures(run, detail),
  }
})
</script>

<template>
  <PageSection title="Meshes">
    <template v-if="count > 1" #controls
      ><RangeField v-model="level" label="Level" :count="count" :text="`${level + 1} of ${count}`"
    /></template>
    <PendingState v-if="error || !figures" what="the level" :error="error" @retry="reload" />
    <template v-else>
      <FigureChart v-if="figures.indicators" :figure="figures.indicators" :height="210" />
      <FigureGrid :figures="figures.meshes" :height="190" />
    </template>
  </PageSection>
</template>
