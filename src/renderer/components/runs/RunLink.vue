<script setup lang="ts">
import type { RunRow } from '../../../shared/records.ts'
import SplitName from '../ui/SplitName.vue'
import RunDot from './RunDot.vue'

defineProps<{
  run: RunRow
  label?: string
  /** It stands among others in the bin, and needs no mark. */ inBin?: boolean
}>()
</script>

<template>
  <span class="row">
    <RunDot :run="run" />
    <RouterLink :to="`/runs/${run.id}`" class="name-link" :title="run.name" :aria-label="label ?? run.name"
      ><SplitName tight :name="label ?? run.name"
    /></RouterLink>
    <span v-if="run.deletedAt && !inBin" class="badge" data-tone="warn">in the bin</span>
  </span>
</template>

<style scoped>
.row,
a {
  display: flex;
  min-width: 0;
}
</style>
