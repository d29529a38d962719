<script setup lang="ts">
import { computed } from 'vue'
import { formatResult } from '../../../shared/format.ts'
import type { ActiveRun } from '../../../shared/activity.ts'
import { useQueue } from '../../composables/useQueue.ts'
import QueueLine from './QueueLine.vue'

const { run } = defineProps<{ run: ActiveRun }>()
const { cancelRun } = useQueue()

const stage = computed(() => {
  if (run.status === 'queued') return 'Waiting for a core'
  const level = `Level ${run.progress?.level ?? run.levelCount + 1}`
  if (!run.own) return `${level}, in another process`
  return run.progress?.method === 'resolved' ? `${level}, resolving every period` : level
})
</script>

<template>
  <QueueLine
    :name="run.name"
    :to="`/runs/${run.id}`"
    :fraction="run.progress?.fraction"
    :stage="stage"
    @cancel="cancelRun(run.id)"
  >
    {{ run.result === null ? 'No estimate yet' : formatResult(run.result, run.errorBar) }}
  </QueueLine>
</template>
