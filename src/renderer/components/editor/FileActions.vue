<script setup lang="ts">
import { FilePlus, FolderOpen, History, Save } from '@lucide/vue'
import { ref } from 'vue'
import { useModelFiles } from '../../composables/useModelFiles.ts'
import PopoverButton from '../ui/PopoverButton.vue'
import RecentDrafts from './RecentDrafts.vue'

const files = useModelFiles()
const listing = ref(false)

function pick(id: string): void {
  listing.value = false
  void files.openRecent(id)
}
</script>

<template>
  <div class="files row">
    <button type="button" class="button quiet" @click="files.startNew"><FilePlus /> New</button>
    <button type="button" class="button quiet" @click="files.chooseAndOpen"><FolderOpen /> Open…</button>
    <PopoverButton v-model:open="listing" label="Recent" :icon="History" quiet
      ><RecentDrafts @pick="pick"
    /></PopoverButton>
    <button type="button" class="button quiet" @click="files.save"><Save /> Save</button>
    <button type="button" class="button quiet" @click="files.saveAs">Save as…</button>
  </div>
</template>

<style scoped>
.files {
  gap: 0;
}

@media (width < 1000px) {
  .files :deep(svg) {
    display: none;
  }
}
</style>
