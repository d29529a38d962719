<script setup lang="ts">
import { Play, SquarePen, Table2, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import { useRouter } from 'vue-router'
import { formatCount } from '../../../shared/format.ts'
import { RESOLVED } from '../../../shared/paper/experiments.ts'
import { isSettled, type Study } from '../../../shared/records.ts'
import { useModelFiles } from '../../composables/useModelFiles.ts'
import { useQueue } from '../../composables/useQueue.ts'
import { useStudyActions } from '../../composables/useStudyActions.ts'
import SubjectActions from '../reports/SubjectActions.vue'

const { study } = defineProps<{ study: Study }>()
const { resume, addResolvedRun, bin } = useStudyActions()
const queue = useQueue()
const files = useModelFiles()
const router = useRouter()

const running = computed(() => queue.studies.value.some(({ id }) => id === study.id))
const idle = computed(() => !running.value && study.counts.active === 0 && !study.deletedAt)
/** The paper's resolved run is left out unless asked for, and is then the one that is missing. */
const onlyResolvedLeft = computed(
  () =>
    study.kind === 'reproduction' &&
    study.points.every(({ label, run }) => (run !== null && isSettled(run.status)) === (label !== RESOLVED.label)),
)

const more = computed(() => {
  const { id, modelText, modelName, options } = study
  const edit = (text: string) => () => files.open({ modelText: text, fileName: modelName ?? undefined, options })
  return [
    {
      label: 'Show its runs in the table',
      icon: Table2,
      run: () => router.push({ path: '/runs', query: { study: id } }),
    },
    ...(modelText === null ? [] : [{ label: 'Open in the editor', icon: SquarePen, run: edit(modelText) }]),
    { label: 'Move to the bin', icon: Trash2, disabled: !!study.deletedAt, run: () => bin(id) },
  ]
})
</script>

<template>
  <button v-if="running" type="button" class="button danger" @click="queue.cancelStudy(study.id)">Cancel</button>
  <button v-else-if="idle && onlyResolvedLeft" type="button" class="button" @click="addResolvedRun(study.id)">
    <Play /> Add the resolved run…
  </button>
  <button v-else-if="idle && study.counts.missing > 0" type="button" class="button primary" @click="resume(study.id)">
    <Play /> Run {{ study.kind === 'sweep' ? `the ${formatCount(study.counts.missing)} missing` : 'what is missing' }}
  </button>
  <SubjectActions :subject="{ kind: study.kind, ids: [study.id], name: study.name, notes: study.notes }" :more="more" />
</template>
