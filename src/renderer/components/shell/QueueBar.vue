<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { computed } from 'vue'
import { useRoute } from 'vue-router'
import { useQueue } from '../../composables/useQueue.ts'
import QueueRun from './QueueRun.vue'
import QueueStudy from './QueueStudy.vue'

/** The queue's own view has the rest. */
const MOST = 2
/** Most runs end sooner, and should not make the page jump. */
const DELAY_MS = 600

const route = useRoute()
const queue = useQueue()
const studies = computed(() => queue.studies.value.slice(0, 1))
const runs = computed(() => queue.singleRuns.value.slice(0, MOST - studies.value.length))
const busy = computed(() => runs.value.length + studies.value.length > 0)
const lasting = refDebounced(busy, DELAY_MS)
</script>

<template>
  <ul v-if="route.path !== '/queue' && busy && lasting" aria-label="Under way">
    <QueueStudy v-for="study in studies" :key="study.id" :study="study" />
    <QueueRun v-for="run in runs" :key="run.id" :run="run" />
  </ul>
</template>

<style scoped>
ul {
  border-top: 1px solid var(--line);
  background: var(--surface);
}
</style>
