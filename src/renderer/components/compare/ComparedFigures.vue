<script setup lang="ts">
import { computed, ref } from 'vue'
import { doubtsAbout, sameProblem } from '../../../shared/analysis/agreement.ts'
import { briefLabels } from '../../../shared/analysis/labels.ts'
import {
  convergenceOverlay,
  meshOverlay,
  resultsFigure,
  slowStateNames,
  solutionOverlay,
  type ComparedRun,
} from '../../../shared/figures/comparison.ts'
import { isNumber } from '../../../shared/format.ts'
import { hasEnvelope } from '../../../shared/view/view.ts'
import { useGoalChoice } from '../../composables/useGoalChoice.ts'
import { asOptions } from '../../lib/fields.ts'
import FigureGrid from '../chart/FigureGrid.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'
import ViewSection from '../view/ViewSection.vue'

const { compared } = defineProps<{ compared: ComparedRun[] }>()
/** The id of one of the runs, `model`, or empty. */
const reference = defineModel<string>('reference', { required: true })
const runs = computed(() => compared.map(({ run }) => run))

const { goals, goal } = useGoalChoice(() => runs.value)

const hasView = computed(() => runs.value.some(hasEnvelope))
const states = computed(() => (hasView.value ? [] : slowStateNames(runs.value)))
const chosenState = ref('')
const state = computed({
  get: () => (states.value.includes(chosenState.value) ? chosenState.value : states.value[0]),
  set: (name) => (chosenState.value = name),
})

/** One value can be the truth for all runs only if they solve one problem. */
const references = computed(() => {
  if (!runs.value.every((run) => sameProblem(run, runs.value[0]))) return []
  const labels = briefLabels(runs.value)
  return [
    { value: 'model', label: 'the model’s own', truth: runs.value[0].model?.reference },
    ...runs.value.map(({ id, result }, i) => ({ value: id, label: labels[i], truth: result })),
  ].filter(({ truth }) => isNumber(truth))
})
const chosenRun = computed(() => runs.value.find(({ id }) => id === reference.value))
const doubts = computed(() => (chosenRun.value && truth.value !== null ? doubtsAbout(chosenRun.value, runs.value) : []))
const truth = computed(() => references.value.find(({ value }) => value === reference.value)?.truth ?? null)

const figures = computed(() => [
  resultsFigure(runs.value, goal.value),
  convergenceOverlay(runs.value, truth.value),
  meshOverlay(compared, 'macro'),
  meshOverlay(compared, 'micro'),
])
const solutions = computed(() => (state.value ? [solutionOverlay(compared, state.value)] : []))
</script>

<template>
  <ViewSection v-if="hasView" title="Solutions" :compared="compared" />
  <PageSection title="Overlays">
    <template #controls>
      <SelectField v-if="goal" v-model="goal" label="Results of" :options="asOptions(goals)" inline />
      <SelectField v-if="states.length > 1" v-model="state" label="Slow state" :options="asOptions(states)" inline />
      <SelectField
        v-if="references.length > 0"
        v-model="reference"
        label="Reference"
        :options="[{ value: '', label: 'none' }, ...references]"
        inline
      />
    </template>
    <NoticeBox v-for="doubt in doubts" :key="doubt" tone="warn">{{ doubt }}</NoticeBox>
    <FigureGrid v-if="!hasView" :figures="solutions" />
    <FigureGrid :figures="figures" />
  </PageSection>
</template>
