<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import { axisName } from '../../../shared/analysis/orders.ts'
import { settingText } from '../../../shared/analysis/settings.ts'
import { hasData } from '../../../shared/figures/data.ts'
import { heatMapFigure, studyForGoal, sweepFigure } from '../../../shared/figures/study.ts'
import type { AxisValue, Study } from '../../../shared/records.ts'
import { asOptions } from '../../lib/fields.ts'
import FigureGrid from '../chart/FigureGrid.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'

const { study } = defineProps<{ study: Study; goals: string[] }>()
const goal = defineModel<string>('goal')

const axes = computed(() => study.axes.map((axis, value) => ({ value, label: axisName(axis), values: axis.values })))
const across = ref(0)
const chosenUp = ref(1)
const others = computed(() => axes.value.filter(({ value }) => value !== across.value))
const up = computed({
  get: () => (chosenUp.value === across.value ? others.value[0]?.value : chosenUp.value),
  set: (axis) => (chosenUp.value = axis),
})

/** Beyond two axes, the rest are held at one value each. */
const values = reactive<AxisValue[]>(study.axes.map((axis) => axis.values[0]))
const held = computed(() => others.value.filter(({ value }) => value !== up.value))
const figures = computed(() => {
  const fixed = values.map((value, i) => (i === across.value || i === up.value ? undefined : value))
  const shown = studyForGoal(study, goal.value)
  const line = sweepFigure(shown, across.value, fixed)
  return study.axes.length > 1 ? [line, heatMapFigure(shown, across.value, up.value, fixed)] : [line]
})
const optionsOf = (list: AxisValue[]): { value: AxisValue; label: string }[] =>
  list.map((value) => ({ value, label: settingText(value) }))
</script>

<template>
  <PageSection title="Overview">
    <template #controls>
      <span class="muted">A click on a point opens its run.</span>
      <SelectField v-if="goal" v-model="goal" label="Goal" :options="asOptions(goals)" inline />
      <SelectField v-if="axes.length > 1" v-model="across" label="Across" :options="axes" inline />
      <SelectField v-if="axes.length > 2" v-model="up" label="Up" :options="others" inline />
      <SelectField
        v-for="axis in held"
        :key="axis.value"
        v-model="values[axis.value]"
        :label="axis.label"
        :options="optionsOf(axis.values)"
        inline
      />
    </template>
    <FigureGrid v-if="figures.some(hasData)" :figures="figures" :height="340" />
    <NoticeBox v-else tone="info">The points appear here as their runs finish.</NoticeBox>
  </PageSection>
</template>
