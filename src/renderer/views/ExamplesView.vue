<script setup lang="ts">
import { FilePlus, FolderOpen } from '@lucide/vue'
import { computed } from 'vue'
import { PROBLEMS } from '../../shared/paper/experiments.ts'
import ExampleCard from '../components/editor/ExampleCard.vue'
import ImportButton from '../components/shell/ImportButton.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PageSection from '../components/ui/PageSection.vue'
import PendingState from '../components/ui/PendingState.vue'
import { useModelFiles } from '../composables/useModelFiles.ts'
import { NEVER, useResource } from '../composables/useResource.ts'
import { api, read } from '../lib/api.ts'

const isOfThePaper = ({ name }: { name: string }): boolean => PROBLEMS.some((problem) => problem === name)

const files = useModelFiles()
const { data: examples, error, reload } = useResource(() => read(api.examples.$get()), { staleOn: NEVER })
const groups = computed(() => ({
  'The paper’s problems': examples.value?.filter(isOfThePaper),
  'Hearts, doses, batteries, ice and more': examples.value?.filter((example) => !isOfThePaper(example)),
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
      Twoscale solves slow drift under fast periodic forcing by skipping most of the periods, and gives the answer with
      an error bar.
      <span class="muted">Solve an example to see how, or edit one into a model of your own.</span>
    </p>
    <PendingState v-if="!examples" what="the examples" :error="error" @retry="reload" />
    <PageSection v-for="(members, title) in examples && groups" :key="title" :title="title">
      <div class="gallery">
        <ExampleCard
          v-for="example in members"
          :key="example.name"
          :example="example"
          :of-the-paper="isOfThePaper(example)"
        />
      </div>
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
