<script setup lang="ts">
import { computed } from 'vue'
import { meshedLevels } from '../../../shared/analysis/methods.ts'
import { isActive, isSuccess, type StoredRun } from '../../../shared/records.ts'
import { hasEnvelope } from '../../../shared/view/view.ts'
import type { Reference } from '../../composables/useReference.ts'
import { finalLevel, useDetail } from '../../composables/useRun.ts'
import NoticeBox from '../ui/NoticeBox.vue'
import PendingState from '../ui/PendingState.vue'
import ConvergenceSection from './ConvergenceSection.vue'
import MeshSection from './MeshSection.vue'
import ModelSection from './ModelSection.vue'
import ResultSection from './ResultSection.vue'
import RunSolution from './RunSolution.vue'
import SensitivitySection from './SensitivitySection.vue'
import SolutionSection from './SolutionSection.vue'

const { run } = defineProps<{ run: StoredRun; reference: Reference | null }>()
const { loaded, error, reload } = useDetail(run.id, () => finalLevel(run))
const meshed = computed(() => meshedLevels(run, loaded.value?.detail))
const hasParameters = computed(() => Object.keys(run.parameters).length > 0)
</script>

<template>
  <ResultSection :run="run" />
  <NoticeBox v-if="finalLevel(run) === null" tone="info">
    <template v-if="isActive(run.status)">The charts appear with the first level.</template>
    <template v-else
      >This run finished no level, so there is nothing to plot. Open it in the editor to change it, or run it
      again.</template
    >
  </NoticeBox>
  <PendingState v-else-if="error || !loaded" what="the solution" :error="error" @retry="reload" />
  <RunSolution v-else-if="run.model && hasEnvelope(run)" :run="run" :detail="loaded.detail" />
  <SolutionSection v-else-if="run.model" :run="run" :model="run.model" :detail="loaded.detail" />
  <MeshSection v-if="meshed > 0" :run="run" :count="meshed" />
  <ConvergenceSection v-if="run.levels.length > 0" :run="run" :reference="reference"><slot /></ConvergenceSection>
  <SensitivitySection v-if="hasParameters && (run.sensitivities || isSuccess(run.status))" :run="run" />
  <ModelSection :run="run" />
</template>
