<script setup lang="ts">
import { AREA_STYLES, legendLabel, LINE_STYLES, PLAIN_LINES } from '../../../shared/charts/datasets.ts'
import { seriesColour, seriesDash, seriesMarker, type Marker } from '../../../shared/charts/palette.ts'
import type { Series } from '../../../shared/figures/types.ts'
import { useTheme } from '../../composables/useTheme.ts'
import { MOST_COMPARED } from '../../lib/comparing.ts'

defineProps<{ series: Series[]; hidden: string[] }>()
defineEmits<{ toggle: [label: string] }>()

const { theme } = useTheme()
const MARKERS: Record<Marker, string> = {
  circle: 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  rect: 'M-2.5-2.5h5v5h-5z',
  triangle: 'M0-3 3 2.500h-6z',
  rectRot: 'M0-3 3 0 0 3-3 0z',
  crossRot: 'M-4-4 4 4M-4 4 4-4',
  cross: 'M-5 0h10M0-5v10',
  star: 'M-5 0h10M0-5v10M-3.5-3.5l7 7M-3.5 3.5l7-7',
  line: 'M-5 0h10',
}
</script>

<template>
  <div class="legend" :class="{ long: series.length > MOST_COMPARED }" role="group" aria-label="Series shown">
    <button
      v-for="(one, i) in series"
      :key="i"
      type="button"
      :aria-pressed="!hidden.includes(one.label)"
      :title="`Show or hide ${one.label}`"
      @click="$emit('toggle', one.label)"
    >
      <svg viewBox="-11 -6 22 12" aria-hidden="true" :style="{ color: seriesColour(one, theme) }">
        <path v-if="LINE_STYLES.includes(one.style)" d="M-11 0h22" :stroke-dasharray="seriesDash(one).join(' ')" />
        <path v-if="AREA_STYLES.includes(one.style)" d="M-4-4h12v8h-12z" />
        <path v-else-if="!PLAIN_LINES.includes(one.style)" :d="MARKERS[seriesMarker(one)]" />
      </svg>
      {{ legendLabel(one, Infinity) }}
    </button>
  </div>
</template>

<style scoped>
.legend {
  display: flex;
  flex-wrap: wrap;

  padding: 2px;
  overflow: auto;
}
.long {
  max-height: 160px;
}

button {
  display: flex;
  align-items: center;
  gap: 6px;
  max-width: 100%;
  min-height: 24px;
  padding: 0 6px;
  border: 0;
  border-radius: var(--radius);
  background: none;
  font-size: var(--text-s);
  text-align: left;
  overflow-wrap: anywhere;
  cursor: pointer;
}
button:hover {
  background: var(--hover);
}
svg {
  flex: none;
  width: 22px;
  fill: currentColor;
  stroke: currentColor;
  stroke-width: 1.7;
}
[aria-pressed='false'] {
  color: var(--muted);
  text-decoration: line-through;
}
[aria-pressed='false'] svg {
  opacity: 0.3;
}
</style>
