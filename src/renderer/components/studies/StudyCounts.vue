<script setup lang="ts">
import { formatCount } from '../../../shared/format.ts'
import type { StudyRow } from '../../../shared/records.ts'

defineProps<{ counts: StudyRow['counts'] }>()

const KINDS = [
  { key: 'succeeded', label: 'done', tone: 'good' },
  { key: 'failed', label: 'failed', tone: 'bad' },
  { key: 'active', label: 'running', tone: 'info' },
  { key: 'missing', label: 'not run', tone: undefined },
] as const
</script>

<template>
  <template v-for="{ key, label, tone } in KINDS" :key="key">
    <span v-if="counts[key] > 0" class="badge" :data-tone="tone">{{ formatCount(counts[key]) }} {{ label }}</span>
  </template>
</template>
