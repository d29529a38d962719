<script setup lang="ts">
import type { StoredRun } from '../../../shared/records.ts'
import { useRunActions } from '../../composables/useRunActions.ts'
import NotesText from '../ui/NotesText.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import DiagnosticList from './DiagnosticList.vue'
import ResultCard from './ResultCard.vue'

defineProps<{ run: StoredRun }>()
const { restore } = useRunActions()
</script>

<template>
  <section class="stack" aria-label="Result" tabindex="-1">
    <h2 class="visually-hidden">Result</h2>
    <NoticeBox v-if="run.deletedAt" tone="warn" title="This run is in the bin">
      It is kept until the bin is emptied.
      <template #actions><button type="button" class="button" @click="restore([run.id])">Restore</button></template>
    </NoticeBox>
    <ResultCard :run="run" />
    <DiagnosticList :diagnostics="run.diagnostics" />
    <NotesText :notes="run.notes" />
  </section>
</template>

<style scoped>
section {
  scroll-margin-top: var(--space-4);
}
</style>
