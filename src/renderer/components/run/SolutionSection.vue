<script setup lang="ts">
import { computed, ref } from 'vue'
import { hasData } from '../../../shared/figures/data.ts'
import {
  adjointFigure,
  multiplierFigure,
  nearestOrbit,
  orbitFigure,
  slowFigure,
} from '../../../shared/figures/solution.ts'
import { formatNumber, typeset } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import type { LevelDetail, ModelSummary } from '../../../solver/types.ts'
import FigureChart from '../chart/FigureChart.vue'
import PageSection from '../ui/PageSection.vue'
import RangeField from '../ui/RangeField.vue'
import PhasePortrait from './PhasePortrait.vue'
import StateChooser from './StateChooser.vue'

const { run, model, detail } = defineProps<{ run: StoredRun; model: ModelSummary; detail: LevelDetail }>()

const slowStates = ref<number[]>([])
const fastStates = ref<number[]>([])
const orAll = (states: number[]): number[] | undefined =>
  states.length > 0 ? states.toSorted((a, b) => a - b) : undefined

const time = ref(0)
const orbit = computed(() => (model.fast.length > 0 ? nearestOrbit(detail, time.value) : null))
const orbitPlace = computed({
  get: () => detail.orbits.indexOf(orbit.value!),
  set: (place) => (time.value = detail.orbits[place].time),
})

const slow = computed(() => slowFigure(run, detail, orAll(slowStates.value)))
const adjoint = computed(() => adjointFigure(run, detail, orAll(slowStates.value)))
const multiplier = computed(() => multiplierFigure(run, detail))
const fast = computed(() => orbit.value && orbitFigure(model, orbit.value, detail.orbits, orAll(fastStates.value)))
</script>

<template>
  <PageSection :title="run.hasPartial ? 'Solution until the failure' : 'Solution'">
    <template #controls>
      <StateChooser v-model="slowStates" label="Slow states" :names="model.slow" />
      <StateChooser v-model="fastStates" label="Fast states" :names="model.fast" />
      <RangeField
        v-if="orbit"
        v-model="orbitPlace"
        label="Point at a chart, or slide, for the orbit at"
        :count="detail.orbits.length"
        :text="`t = ${typeset(formatNumber(orbit.time, 4))}`"
      />
    </template>
    <div class="pairs">
      <FigureChart v-if="hasData(slow)" :figure="slow" :cursor="orbit?.time" @point="time = $event" />
      <FigureChart v-if="fast" :figure="fast" />
      <FigureChart v-if="hasData(adjoint)" :figure="adjoint" :cursor="orbit?.time" @point="time = $event" />
      <PhasePortrait v-if="orbit && model.fast.length > 1" :model="model" :orbit="orbit" />
      <FigureChart
        v-if="hasData(multiplier)"
        :figure="multiplier"
        :height="170"
        :cursor="orbit?.time"
        @point="time = $event"
      />
    </div>
  </PageSection>
</template>
