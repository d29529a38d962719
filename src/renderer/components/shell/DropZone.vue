<script setup lang="ts">
import { FileInput } from '@lucide/vue'
import { useEventListener } from '@vueuse/core'
import { ref } from 'vue'
import { ARCHIVE_EXTENSIONS, useExchange } from '../../composables/useExchange.ts'
import { useModelFiles } from '../../composables/useModelFiles.ts'
import { droppedFiles, type ChosenFile } from '../../lib/model-files.ts'
import EmptyState from '../ui/EmptyState.vue'

const { importFiles } = useExchange()
const { openFiles } = useModelFiles()
const over = ref(false)
const isArchive = ({ file }: ChosenFile): boolean =>
  ARCHIVE_EXTENSIONS.some((end) => file.name.toLowerCase().endsWith(end))

/** Of several models the last stays in the editor, and the others under Recent. */
async function take(dropped: ChosenFile[]): Promise<void> {
  if (dropped.some(isArchive)) await importFiles(dropped.filter(isArchive).map(({ file }) => file))
  await openFiles(dropped.filter((one) => !isArchive(one)))
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return
  // Otherwise the browser would leave for the file, or the editor insert it.
  event.preventDefault()
  event.stopPropagation()
  over.value = event.type === 'dragover'
  if (event.type === 'drop') void droppedFiles(event.dataTransfer).then(take)
}

useEventListener(window, ['dragover', 'drop'], onDrag, { capture: true })
</script>

<template>
  <div v-if="over" class="zone" @dragleave="over = false">
    <EmptyState class="floating" :icon="FileInput" title="Drop to open">
      A model opens in the editor. An export or an archive is imported.
    </EmptyState>
  </div>
</template>

<style scoped>
.zone {
  position: fixed;
  inset: 0;
  z-index: 50;
  display: flex;
  background: var(--scrim);
}
.zone > * {
  pointer-events: none;
}
</style>
