<script setup lang="ts">
import { ListOrdered } from '@lucide/vue'
import QueueRun from '../components/shell/QueueRun.vue'
import QueueStudy from '../components/shell/QueueStudy.vue'
import EmptyState from '../components/ui/EmptyState.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PageSection from '../components/ui/PageSection.vue'
import { useQueue } from '../composables/useQueue.ts'

const { runs, studies } = useQueue()
</script>

<template>
  <PageFrame title="Queue">
    <PageSection v-if="studies.length > 0" title="Studies">
      <ul class="card flush">
        <QueueStudy v-for="study in studies" :key="study.id" :study="study" />
      </ul>
    </PageSection>
    <PageSection v-if="runs.length > 0" title="Runs">
      <ul class="card flush">
        <QueueRun v-for="run in runs" :key="run.id" :run="run" />
      </ul>
    </PageSection>
    <EmptyState v-if="runs.length + studies.length === 0" :icon="ListOrdered" title="Nothing is under way">
      Runs and sweeps show their progress here, also those started at the command line.
      <template #actions>
        <RouterLink to="/editor" class="button primary">Go to the editor</RouterLink>
        <RouterLink to="/runs" class="button">See finished runs</RouterLink>
      </template>
    </EmptyState>
  </PageFrame>
</template>
