<script setup lang="ts">
import { ArchiveRestore, FileOutput, FileText, GitCompareArrows, Star, StarOff, Tag, Trash2, X } from '@lucide/vue'
import { onKeyStroke } from '@vueuse/core'
import { computed } from 'vue'
import { countOf, formatCount } from '../../../shared/format.ts'
import { useDialogs } from '../../composables/useDialogs.ts'
import { useExchange } from '../../composables/useExchange.ts'
import { useResource } from '../../composables/useResource.ts'
import { loadRun } from '../../composables/useRun.ts'
import { useRunActions } from '../../composables/useRunActions.ts'
import { declareSubject, type Subject } from '../../composables/useSubject.ts'
import { compareAddress, MOST_COMPARED } from '../../lib/comparing.ts'
import { isTyping } from '../../lib/keys.ts'
import ActionMenu from '../ui/ActionMenu.vue'
import IconButton from '../ui/IconButton.vue'
import TagDialog from './TagDialog.vue'

const { ids, bin } = defineProps<{ ids: string[]; bin: boolean }>()
const emit = defineEmits<{ clear: [] }>()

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

declareSubject(subject)
onKeyStroke('Delete', (event) => bin || isTyping(event) || dialogs.current.value || runs.bin(ids))
</script>

<template>
  <span class="number" role="status">{{ formatCount(ids.length) }} selected</span>
  <IconButton :icon="X" label="Clear the selection" @click="emit('clear')" />
  <template v-if="bin">
    <button type="button" class="button danger" @click="runs.purge(ids).then(() => emit('clear'))">
      Delete for good
    </button>
    <button type="button" class="button primary" @click="runs.restore(ids).then(() => emit('clear'))">
      <ArchiveRestore /> Restore
    </button>
  </template>
  <template v-else>
    <button type="button" class="button" @click="runs.bin(ids)"><Trash2 /> Delete</button>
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
