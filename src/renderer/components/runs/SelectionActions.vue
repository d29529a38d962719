<script setup lang="ts">
import { ArchiveRestore, FileOutput, FileText, GitCompareArrows, Star, StarOff, Tag, Trash2, X } from '@lucide/vue'
import { onKeyStroke } from '@vueuse/core'
import { computed } from 'vue'
import { countOf, formatCount } from '../../../shared/format.ts'
import { useDialogs } from '../../composables/useDialogs.ts'
import { useExchange } from '../../composables/useExchange.ts'
import { useNotices } from '../../composables/useNotices.ts'
import { useResource } from '../../composables/useResource.ts'
import { loadRun } from '../../composables/useRun.ts'
import { useRunActions } from '../../composables/useRunActions.ts'
import type { RunSelection } from '../../composables/useRunSelection.ts'
import { declareSubject, type Subject } from '../../composables/useSubject.ts'
import { compareAddress, MOST_COMPARED } from '../../lib/comparing.ts'
import { isTyping } from '../../lib/keys.ts'
import ActionMenu from '../ui/ActionMenu.vue'
import IconButton from '../ui/IconButton.vue'
import TagDialog from './TagDialog.vue'

const { ids, selection, bin } = defineProps<{ ids: string[]; selection: RunSelection; bin: boolean }>()

const runs = useRunActions()
const exchange = useExchange()
const dialogs = useDialogs()
const { data: only } = useResource(async () => (ids.length === 1 ? loadRun(ids[0]) : null), {
  key: () => ids.slice(0, 2),
})

function subject(): Subject {
  const { name, notes } =
    ids.length === 1 && only.value?.id === ids[0] ? only.value : { name: countOf(ids.length, 'run'), notes: '' }
  return { kind: ids.length > 1 ? 'comparison' : 'run', ids, name, notes }
}

const comparable = computed(() => ids.length > 1 && ids.length <= MOST_COMPARED)
const more = computed(() => [
  { label: 'Star', icon: Star, run: () => runs.edit(ids, { starred: true }) },
  { label: 'Remove stars', icon: StarOff, run: () => runs.edit(ids, { starred: false }) },
  { label: 'Export', icon: FileOutput, run: () => exchange.exportSubject(subject()) },
])

/** The table does not show what the filters hide, so the user is told before that is deleted. */
const remove = useNotices().guarded(async () => {
  const hidden = await selection.countHidden()
  const chosen = [...selection.ids.value]
  const question = {
    title: `Delete ${countOf(chosen.length, 'run')}?`,
    text: `The search and filters hide ${formatCount(hidden)} of the selected runs.`,
    action: 'Delete all selected',
  }
  if (chosen.length > 0 && (hidden === 0 || (await dialogs.confirm(question))))
    await (bin ? runs.purge : runs.bin)(chosen)
})

declareSubject(subject)
onKeyStroke('Delete', (event) => bin || isTyping(event) || dialogs.current.value || remove())
</script>

<template>
  <span class="number" role="status">{{ formatCount(ids.length) }} selected</span>
  <span
    v-if="selection.hidden.value > 0"
    class="badge"
    data-tone="warn"
    title="Selected, but left out by the search and filters"
    >{{ formatCount(selection.hidden.value) }} hidden</span
  >
  <IconButton :icon="X" label="Clear the selection" @click="selection.clear" />
  <template v-if="bin">
    <button type="button" class="button danger" @click="remove()">Delete for good</button>
    <button type="button" class="button primary" @click="runs.restore(ids)"><ArchiveRestore /> Restore</button>
  </template>
  <template v-else>
    <button type="button" class="button" @click="remove()"><Trash2 /> Delete</button>
    <button type="button" class="button" @click="dialogs.open(TagDialog, { ids })"><Tag /> Tag…</button>
    <button type="button" class="button" :disabled="ids.length > MOST_COMPARED" @click="exchange.report(subject())">
      <FileText /> Report…
    </button>
    <button
      type="button"
      class="button primary"
      :disabled="!comparable"
      :title="`Compares 2 to ${MOST_COMPARED} runs`"
      @click="$router.push(compareAddress(ids))"
    >
      <GitCompareArrows /> Compare
    </button>
    <ActionMenu label="More actions for the selection" :actions="more" />
  </template>
</template>
