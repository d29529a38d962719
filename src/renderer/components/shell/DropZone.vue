<script setup lang="ts">
import { FileInput } from '@lucide/vue'
import { useEventListener } from '@vueuse/core'
import { ref } from 'vue'
import { ARCHIVE_EXTENSIONS, useExchange } from '../../composables/useExchange.ts'
import { useModelFiles } from '../../composables/useModelFiles.ts'
import EmptyState from '../ui/EmptyState.vue'

const { importFiles } = useExchange()
const { openFile } = useModelFiles()
const over = ref(false)
const isArchive = ({ name }: File): boolean => ARCHIVE_EXTENSIONS.some((end) => name.toLowerCase().endsWith(end))

async function take(files: File[]): Promise<void> {
  if (files.some(isArchive)) await importFiles(files.filter(isArchive))
  const model = files.find((file) => !isArchive(file))
  if (model) await openFile(model)
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return
  // Otherwise the browser would leave for the file, or the editor insert it.
  event.preventDefault()
  event.stopPropagation()
  over.value = event.type === 'dragover'
  if (event.type === 'drop') void take([...event.dataTransfer.files])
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
