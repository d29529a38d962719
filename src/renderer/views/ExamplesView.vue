<script setup lang="ts">
import { FilePlus, FolderOpen } from '@lucide/vue'
import { computed } from 'vue'
import ExampleCard from '../components/editor/ExampleCard.vue'
import ImportButton from '../components/shell/ImportButton.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PageSection from '../components/ui/PageSection.vue'
import PendingState from '../components/ui/PendingState.vue'
import { useModelFiles } from '../composables/useModelFiles.ts'
import { NEVER, useResource } from '../composables/useResource.ts'
import { api, read } from '../lib/api.ts'

const OF_THE_PAPER = ['resonance', 'sigmoid']

const files = useModelFiles()
const { data: examples, error, reload } = useResource(() => read(api.examples.$get()), { staleOn: NEVER })
const groups = computed(() => ({
  'The paper’s problems': examples.value?.filter(({ name }) => OF_THE_PAPER.includes(name)),
  'Switches, doses, stiffness and more': examples.value?.filter(({ name }) => !OF_THE_PAPER.includes(name)),
}))
</script>

<template>
  <PageFrame title="Examples">
    <template #actions>
      <ImportButton />
      <button type="button" class="button" @click="files.chooseAndOpen"><FolderOpen /> Open a model…</button>
      <button type="button" class="button primary" @click="files.startNew"><FilePlus /> Write a model</button>
    </template>
    <p class="lead">
      Twoscale solves slow drift under fast periodic forcing by averaging, and gives the answer with an error bar.
      <span class="muted">Solve an example to see how, or edit one into a model of your own.</span>
    </p>
    <PendingState v-if="!examples" what="the examples" :error="error" @retry="reload" />
    <PageSection v-for="(members, title) in examples && groups" :key="title" :title="title">
      <div class="gallery"><ExampleCard v-for="example in members" :key="example.name" :example="example" /></div>
    </PageSection>
  </PageFrame>
</template>

<style scoped>
.lead {
  max-width: 78ch;
  margin-top: var(--space-2);
  font-size: var(--text-l);
}
.gallery {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(max(260px, 26%), 1fr));
  gap: var(--space-3);
}
</style>
