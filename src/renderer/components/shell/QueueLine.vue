<script setup lang="ts">
import SplitName from '../ui/SplitName.vue'

defineProps<{ name: string; to: string; fraction?: number; stage: string }>()
defineEmits<{ cancel: [] }>()
</script>

<template>
  <li>
    <RouterLink :to="to" class="name-link truncate" :title="name" :aria-label="name"
      ><SplitName :name="name"
    /></RouterLink>
    <progress :value="fraction ?? 0" :aria-label="`Progress of ${name}`" />
    <span class="muted truncate">{{ stage }}</span>
    <span class="number truncate"><slot /></span>
    <button type="button" class="button" :aria-label="`Cancel ${name}`" @click="$emit('cancel')">Cancel</button>
  </li>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 3fr) auto minmax(0, 2fr) minmax(0, 2fr) auto;
  align-items: center;
  gap: var(--space-4);
  padding: 6px var(--space-5);
}
li + li {
  border-top: 1px solid var(--line);
}
</style>
