<script setup lang="ts">
import { ChevronDown } from '@lucide/vue'
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui'
import type { Component } from 'vue'

defineProps<{ label: string; icon?: Component; active?: boolean; quiet?: boolean }>()
const open = defineModel<boolean>('open', { default: false })
</script>

<template>
  <PopoverRoot v-model:open="open">
    <PopoverTrigger class="button" :class="{ active, quiet }">
      <component :is="icon" v-if="icon" />
      {{ label }}
      <ChevronDown v-if="!icon" />
    </PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="floating" align="start" :side-offset="4" :collision-padding="8">
        <div class="panel stack"><slot /></div>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style scoped>
.panel {
  min-width: 200px;
  max-width: 440px;
  padding: var(--space-3);
}
</style>
