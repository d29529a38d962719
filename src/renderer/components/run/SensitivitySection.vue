<script setup lang="ts">
import { rerunRequest, type StoredRun } from '../../../shared/records.ts'
import { useNotices } from '../../composables/useNotices.ts'
import { useSolve } from '../../composables/useSolve.ts'
import PageSection from '../ui/PageSection.vue'
import SensitivityPair from './SensitivityPair.vue'

const { run } = defineProps<{ run: StoredRun }>()
const { solve } = useSolve()

const compute = useNotices().guarded(() => {
  const request = rerunRequest(run)
  return solve({ ...request, options: { ...request.options, sensitivities: true } })
})
</script>

<template>
  <PageSection title="Sensitivities">
    <SensitivityPair v-if="run.sensitivities" :run="run" />
    <p v-else-if="run.options.sensitivities" class="card muted">
      They were asked for, but this run ended without them.
    </p>
    <div v-else class="card row">
      <p class="grow muted">Which parameter matters most? This run did not compute the goal’s derivatives.</p>
      <button type="button" class="button" @click="compute">Run again with sensitivities</button>
    </div>
  </PageSection>
</template>
