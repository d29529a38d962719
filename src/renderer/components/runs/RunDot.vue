<script setup lang="ts">
import { runColour } from '../../../shared/figures/colours.ts'
import type { RunRow } from '../../../shared/records.ts'
import { useTheme } from '../../composables/useTheme.ts'

defineProps<{ run: RunRow }>()
const { theme } = useTheme()
</script>

<template>
  <span class="dot" :style="{ background: runColour(run, theme) }" />
</template>

<style scoped>
.dot {
  display: inline-block;
  flex: none;
  width: 9px;
  height: 9px;
  border-radius: 50%;
}
</style>
