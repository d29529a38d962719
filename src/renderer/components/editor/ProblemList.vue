<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from '@lucide/vue'
import type { Diagnostic } from '../../../solver/types.ts'

defineProps<{ diagnostics: Diagnostic[] }>()
defineEmits<{ reveal: [diagnostic: Diagnostic] }>()
</script>

<template>
  <section class="problems" aria-label="Problems" aria-live="polite">
    <p v-if="diagnostics.length === 0" class="line muted" data-tone="good"><CircleCheck /> No errors</p>
    <button
      v-for="(diagnostic, i) in diagnostics"
      :key="i"
      type="button"
      class="line"
      :data-tone="diagnostic.severity === 'error' ? 'bad' : 'warn'"
      @click="$emit('reveal', diagnostic)"
    >
      <component :is="diagnostic.severity === 'error' ? CircleAlert : TriangleAlert" />
      <span v-if="diagnostic.line" class="muted number">Line {{ diagnostic.line }}:{{ diagnostic.column }}</span>
      <span class="grow">{{ diagnostic.message }}</span>
    </button>
  </section>
</template>

<style scoped>
.problems {
  flex: none;
  max-height: 104px;
  overflow: auto;
  border-top: 1px solid var(--line);
}
.line {
  display: flex;
  gap: var(--space-2);
  width: 100%;
  padding: 6px var(--space-4);
  border: 0;
  background: none;
  text-align: left;
  overflow-wrap: anywhere;
  outline-offset: -2px;
}
button:hover {
  background: var(--tone-soft);
  cursor: pointer;
}
svg {
  margin-top: 2px;
  color: var(--tone);
}
</style>
