<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; title: string }>()
</script>

<template>
  <div class="empty stack">
    <span class="mark"><component :is="icon" /></span>
    <h2>{{ title }}</h2>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  gap: var(--space-2);
  max-width: 480px;
  margin: auto;
  padding: var(--space-6) var(--space-4);
  text-align: center;
  overflow-wrap: anywhere;
}
.mark {
  display: grid;
  padding: var(--space-3);
  border-radius: 50%;
  background: var(--sunken);
  color: var(--muted);
}
.mark svg.lucide {
  width: 20px;
  height: 20px;
}
.row {
  margin-top: var(--space-2);
}
</style>
