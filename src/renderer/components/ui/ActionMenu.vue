<script setup lang="ts">
import { Ellipsis } from '@lucide/vue'
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import type { Component } from 'vue'
import IconButton from './IconButton.vue'

export interface MenuAction {
  label: string
  icon?: Component
  disabled?: boolean
  run: () => unknown
}

defineProps<{ label: string; icon?: Component; actions: MenuAction[] }>()
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child>
      <slot><IconButton :icon="icon ?? Ellipsis" :label="label" /></slot>
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="floating menu" align="end" :side-offset="4" :collision-padding="8">
        <DropdownMenuItem
          v-for="action in actions"
          :key="action.label"
          class="menu-item"
          :disabled="action.disabled"
          @select="action.run()"
        >
          <component :is="action.icon" v-if="action.icon" class="muted" />
          {{ action.label }}
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
