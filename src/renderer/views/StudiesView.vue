<script setup lang="ts">
import { BookOpenCheck, FlaskConical, Trash2 } from '@lucide/vue'
import { useRouter } from 'vue-router'
import { axisName } from '../../shared/analysis/orders.ts'
import { countOf } from '../../shared/format.ts'
import type { StudyRow } from '../../shared/records.ts'
import ImportButton from '../components/shell/ImportButton.vue'
import StudyCounts from '../components/studies/StudyCounts.vue'
import EmptyState from '../components/ui/EmptyState.vue'
import IconButton from '../components/ui/IconButton.vue'
import ListEntry from '../components/ui/ListEntry.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PendingState from '../components/ui/PendingState.vue'
import { useDraftActions } from '../composables/useDraftActions.ts'
import { useResource } from '../composables/useResource.ts'
import { useStudyActions } from '../composables/useStudyActions.ts'
import { api, read } from '../lib/api.ts'

const { data: studies, error, reload } = useResource(() => read(api.studies.$get()))
const { reproduce, bin } = useStudyActions()
const router = useRouter()
const { sweep } = useDraftActions(() => router.push('/editor'))

function about({ kind, modelName, axes }: StudyRow): string {
  if (kind === 'reproduction') return 'The paper’s tables and figures, beside its printed numbers'
  return [modelName, ...axes.map((axis) => `${axisName(axis)}: ${countOf(axis.values.length, 'value')}`)].join(' · ')
}
</script>

<template>
  <PageFrame title="Studies">
    <template #actions>
      <ImportButton />
      <button type="button" class="button" @click="reproduce()"><BookOpenCheck /> Reproduce the paper</button>
      <button type="button" class="button primary" @click="sweep"><FlaskConical /> New sweep…</button>
    </template>
    <PendingState v-if="error || !studies" what="the studies" :error="error" @retry="reload" />
    <EmptyState v-else-if="studies.length === 0" :icon="FlaskConical" title="No studies yet">
      A sweep solves the model in the editor for many values of its parameters or step sizes, on all cores. Start one
      with New sweep, or reproduce the paper’s tables and figures.
    </EmptyState>
    <ul v-else class="card flush">
      <ListEntry
        v-for="study in studies"
        :key="study.id"
        :name="study.name"
        :to="`/studies/${study.id}`"
        :about="about(study)"
        :created-at="study.createdAt"
      >
        <StudyCounts :counts="study.counts" />
        <template #action
          ><IconButton :icon="Trash2" :label="`Move ${study.name} to the bin`" @click="bin(study.id)"
        /></template>
      </ListEntry>
    </ul>
  </PageFrame>
</template>
