<script setup lang="ts">
defineProps<{ notes: string }>()
</script>

<template>
  <p v-if="notes" class="notes">{{ notes }}</p>
</template>

<style scoped>
.notes {
  padding-left: var(--space-3);
  border-left: 3px solid var(--line-strong);
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
