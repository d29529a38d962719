<script setup lang="ts">
import { GitCompareArrows } from '@lucide/vue'
import EmptyState from '../ui/EmptyState.vue'

defineProps<{ title: string }>()
</script>

<template>
  <EmptyState :icon="GitCompareArrows" :title="title">
    Tick two or more runs in the table and press Compare. A comparison that you save is listed under Comparisons.
    <template #actions><RouterLink to="/runs" class="button primary">Choose runs</RouterLink></template>
  </EmptyState>
</template>
