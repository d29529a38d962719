<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from '@lucide/vue'
import type { Tone } from '../../lib/status.ts'

defineProps<{ tone: Tone; title?: string }>()
const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert, info: Info }
</script>

<template>
  <div class="notice" :data-tone="tone">
    <component :is="ICONS[tone]" class="mark" />
    <div class="grow">
      <strong v-if="title">{{ title }}</strong>
      <slot />
    </div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  gap: var(--space-2);
  padding: 10px var(--space-3);
  border-radius: var(--radius);
  background: var(--tone-soft);
  overflow-wrap: anywhere;
}
.mark {
  margin-top: 2px;
  color: var(--tone);
}
strong {
  display: block;
  color: var(--tone);
}
.notice > :deep(.button) {
  align-self: center;
}
</style>
