<script setup lang="ts">
import type { RunRow } from '../../../shared/records.ts'
import RunDot from './RunDot.vue'

defineProps<{ run: RunRow; label?: string }>()
</script>

<template>
  <span class="link row">
    <RunDot :run="run" />
    <RouterLink :to="`/runs/${run.id}`" class="name-link truncate" :title="run.name">{{
      label ?? run.name
    }}</RouterLink>
  </span>
</template>

<style scoped>
.link {
  min-width: 0;
}
</style>
