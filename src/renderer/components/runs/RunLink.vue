<script setup lang="ts">
import { computed } from 'vue'
import type { RunRow } from '../../../shared/records.ts'
import RunDot from './RunDot.vue'

const { run, label } = defineProps<{
  run: RunRow
  label?: string
  /** It stands among others in the bin, and needs no mark. */ inBin?: boolean
}>()

/** Up to this many characters, cutting a study's name would gain nothing. */
const SHORT = 8

/** The runs of a study differ after its name, so that name is what gives way when there is no room. */
const parts = computed(() => {
  const name = label ?? run.name
  const split = run.study ? name.lastIndexOf(': ') : -1
  return split <= SHORT ? { study: '', own: name } : { study: name.slice(0, split + 1), own: name.slice(split + 1) }
})
</script>

<template>
  <span class="row">
    <RunDot :run="run" />
    <RouterLink :to="`/runs/${run.id}`" class="name-link" :title="run.name" :aria-label="parts.study + parts.own">
      <span v-if="parts.study" class="study truncate">{{ parts.study }}</span>
      <span class="truncate">{{ parts.own }}</span>
    </RouterLink>
    <span v-if="run.deletedAt && !inBin" class="badge" data-tone="warn">in the bin</span>
  </span>
</template>

<style scoped>
.row,
a {
  display: flex;
  min-width: 0;
}
a > span {
  white-space: pre;
}
.study {
  flex-shrink: 1e6;
  min-width: 5ch;
}
</style>
