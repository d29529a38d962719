<script setup lang="ts">
import { CircleAlert, LoaderCircle } from '@lucide/vue'
import EmptyState from './EmptyState.vue'

defineProps<{ what: string; error: string | null }>()
defineEmits<{ retry: [] }>()
</script>

<template>
  <EmptyState v-if="error" :icon="CircleAlert" :title="`Could not load ${what}`" role="alert">
    {{ error }}
    <template #actions>
      <button type="button" class="button" @click="$emit('retry')">Try again</button>
      <slot />
    </template>
  </EmptyState>
  <p v-else class="loading row muted" role="status"><LoaderCircle class="spin" /> Loading {{ what }}…</p>
</template>

<style scoped>
/* Most loads end before this shows, and so do not flicker. */
.loading {
  justify-content: center;
  margin: auto;
  padding: var(--space-6);
  animation: appear 0.3s step-end;
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
</style>
