<script setup lang="ts">
import { formatCount } from '../../../shared/format.ts'
import type { StudyProgress } from '../../../shared/activity.ts'
import { useQueue } from '../../composables/useQueue.ts'
import QueueLine from './QueueLine.vue'

defineProps<{ study: StudyProgress }>()
const { cancelStudy } = useQueue()
</script>

<template>
  <QueueLine
    :name="study.name"
    :to="`/studies/${study.id}`"
    :fraction="study.done / (study.total || 1)"
    :stage="`${formatCount(study.done)} of ${formatCount(study.total)} runs`"
    @cancel="cancelStudy(study.id)"
  >
    <span v-if="study.failed > 0" class="problem">{{ formatCount(study.failed) }} failed</span>
  </QueueLine>
</template>
