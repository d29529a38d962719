<script setup lang="ts">
import { Star } from '@lucide/vue'
import type { RunRow } from '../../../shared/records.ts'
import { useRunActions } from '../../composables/useRunActions.ts'
import IconButton from '../ui/IconButton.vue'

defineProps<{ run: RunRow }>()
const { edit } = useRunActions()
</script>

<template>
  <IconButton
    :icon="Star"
    label="Star"
    :aria-pressed="run.starred"
    @click="edit([run.id], { starred: !run.starred })"
  />
</template>

<style scoped>
.button[aria-pressed='true'] {
  color: var(--warn);
}
[aria-pressed='true'] :deep(svg) {
  fill: #f2b632;
}
</style>
