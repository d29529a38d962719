<script setup lang="ts">
import { formatDate } from '../../lib/dates.ts'

defineProps<{ name: string; to: string; about: string; createdAt: string }>()
</script>

<template>
  <li class="row">
    <div class="grow">
      <p class="truncate">
        <RouterLink :to="to" class="name-link">{{ name }}</RouterLink>
      </p>
      <p class="small muted truncate">{{ about }}</p>
    </div>
    <slot />
    <span class="date muted number">{{ formatDate(createdAt) }}</span>
    <slot name="action" />
  </li>
</template>

<style scoped>
li {
  padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
}
li + li {
  border-top: 1px solid var(--line);
}
.date {
  margin-left: var(--space-3);
}
</style>
