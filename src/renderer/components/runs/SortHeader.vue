<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue'
import { computed } from 'vue'
import type { RunSortKey } from '../../../shared/records.ts'
import { useRunQuery } from '../../composables/useRunQuery.ts'

const { by } = defineProps<{ by?: RunSortKey; label: string; numeric?: boolean }>()
const { query, sortBy } = useRunQuery()
const direction = computed(() => {
  const { key, descending } = query.value.sort
  return key === by ? (descending ? 'descending' : 'ascending') : undefined
})
</script>

<template>
  <th scope="col" :aria-sort="direction">
    <button v-if="by" type="button" :class="{ numeric }" data-repeats @click="sortBy(by)">
      <span class="truncate">{{ label }}</span>
      <component :is="direction === 'descending' ? ArrowDown : ArrowUp" v-if="direction" />
    </button>
    <template v-else>{{ label }}</template>
  </th>
</template>

<style scoped>
button {
  display: flex;
  align-items: center;
  gap: var(--space-1);
  width: 100%;
  height: 28px;
  padding: 0;
  border: 0;
  background: none;
  cursor: pointer;
}
.numeric {
  flex-direction: row-reverse;
}
button:hover,
[aria-sort] button {
  color: var(--ink);
}
svg.lucide {
  width: 12px;
}
</style>
