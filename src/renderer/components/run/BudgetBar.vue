<script setup lang="ts">
import { computed } from 'vue'
import type { BudgetPart } from '../../../shared/analysis/methods.ts'
import { placeColour } from '../../../shared/charts/palette.ts'
import { PART_COLOURS } from '../../../shared/figures/meshes.ts'
import { formatBar, formatShare } from '../../../shared/format.ts'
import { useTheme } from '../../composables/useTheme.ts'

/** `goal` is named where the run has several. */
const { budget } = defineProps<{ budget: BudgetPart[]; goal?: string }>()
const { theme } = useTheme()
const parts = computed(() =>
  budget.map((part) => ({ ...part, background: placeColour(PART_COLOURS[part.key], theme.value) })),
)
</script>

<template>
  <div class="stack tight">
    <h3 class="label">Where the bar {{ goal && `of ${goal}` }} comes from</h3>
    <div class="bar">
      <span v-for="{ key, share, background } in parts" :key="key" :style="{ flexGrow: share, background }" />
    </div>
    <ul>
      <li v-for="{ key, label, meaning, value, share, background } in parts" :key="key">
        <span class="swatch" :style="{ background }" />
        <span
          >{{ label }} <span class="small muted">{{ meaning }}</span></span
        >
        <span class="number muted">{{ formatBar(value) }}</span>
        <span class="number">{{ formatShare(share) }}</span>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.bar {
  display: flex;
  height: 8px;
  margin-bottom: var(--space-1);
  overflow: hidden;
  border-radius: 4px;
}
ul {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto auto;
  align-items: baseline;
  gap: 2px 6px;
}
li {
  display: contents;
}
.number {
  min-width: 5ch;
  text-align: right;
}
.swatch {
  width: 9px;
  height: 9px;
  border-radius: 2px;
}
</style>
