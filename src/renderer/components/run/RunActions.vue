<script setup lang="ts">
import { FlaskConical, GitCompareArrows, RotateCw, SquarePen, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import { useRouter } from 'vue-router'
import { isActive, type StoredRun } from '../../../shared/records.ts'
import { useDialogs } from '../../composables/useDialogs.ts'
import { useQueue } from '../../composables/useQueue.ts'
import { useRunActions } from '../../composables/useRunActions.ts'
import { compareAddress } from '../../lib/comparing.ts'
import SubjectActions from '../reports/SubjectActions.vue'
import SweepDialog from '../studies/SweepDialog.vue'

const { run } = defineProps<{ run: StoredRun; reference?: number }>()
const { rerun, openInEditor, bin } = useRunActions()
const { cancelRun } = useQueue()
const dialogs = useDialogs()
const router = useRouter()

function sweep(): void {
  const { modelText, modelName: fileName, options, tags } = run
  void dialogs.open(SweepDialog, { request: { modelText, fileName, options, tags } })
}

const more = computed(() => [
  { label: 'Compare with other runs', icon: GitCompareArrows, run: () => router.push(compareAddress([run.id])) },
  { label: 'Sweep from these settings…', icon: FlaskConical, run: sweep },
  { label: 'Move to the bin', icon: Trash2, disabled: !!run.deletedAt, run: () => bin([run.id]) },
])
</script>

<template>
  <button type="button" class="button" @click="openInEditor(run.id)"><SquarePen /> Open in the editor</button>
  <button v-if="isActive(run.status)" type="button" class="button danger" @click="cancelRun(run.id)">Cancel</button>
  <button v-else type="button" class="button" @click="rerun(run.id)"><RotateCw /> Run again</button>
  <SubjectActions :subject="{ kind: 'run', ids: [run.id], name: run.name, notes: run.notes, reference }" :more="more" />
</template>
