<script setup lang="ts">
import { Check, Copy } from '@lucide/vue'
import { useClipboard } from '@vueuse/core'
import IconButton from './IconButton.vue'

defineProps<{ command: string }>()
const { copy, copied } = useClipboard({ legacy: true })
</script>

<template>
  <div class="command row">
    <pre class="grow">{{ command }}</pre>
    <IconButton :icon="copied ? Check : Copy" label="Copy the command" @click="copy(command)" />
  </div>
</template>

<style scoped>
.command {
  padding: var(--space-1) var(--space-1) var(--space-1) var(--space-3);
  border-radius: var(--radius);
  background: var(--sunken);
}
</style>
