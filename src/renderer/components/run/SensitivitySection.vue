<script setup lang="ts">
import { forGoal } from '../../../shared/analysis/goals.ts'
import { rerunRequest, type StoredRun } from '../../../shared/records.ts'
import { useGoalChoice } from '../../composables/useGoalChoice.ts'
import { useNotices } from '../../composables/useNotices.ts'
import { useSolve } from '../../composables/useSolve.ts'
import { asOptions } from '../../lib/fields.ts'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'
import SensitivityPair from './SensitivityPair.vue'

const { run } = defineProps<{ run: StoredRun }>()
const { goals, goal } = useGoalChoice(() => [run])
const { solve } = useSolve()

const compute = useNotices().guarded(() => {
  const request = rerunRequest(run)
  return solve({ ...request, options: { ...request.options, sensitivities: true } })
})
</script>

<template>
  <PageSection title="Sensitivities">
    <template v-if="goal && run.sensitivities" #controls>
      <SelectField v-model="goal" label="Goal" :options="asOptions(goals)" inline />
    </template>
    <SensitivityPair v-if="run.sensitivities" :run="forGoal(run, goal)" />
    <p v-else-if="run.options.sensitivities" class="card muted">
      They were asked for, but this run ended without them.
    </p>
    <div v-else class="card row">
      <p class="grow muted">Which parameter matters most? This run did not compute any derivatives.</p>
      <button type="button" class="button" @click="compute">Run again with sensitivities</button>
    </div>
  </PageSection>
</template>
