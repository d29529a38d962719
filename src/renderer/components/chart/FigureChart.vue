<script setup lang="ts">
import { Download, ZoomOut } from '@lucide/vue'
import { computed, useTemplateRef } from 'vue'
import { useRouter } from 'vue-router'
import { needsLegend } from '../../../shared/charts/config.ts'
import type { Figure } from '../../../shared/figures/types.ts'
import { useChart } from '../../composables/useChart.ts'
import { useFigureExport } from '../../composables/useFigureExport.ts'
import ActionMenu from '../ui/ActionMenu.vue'
import ChartLegend from './ChartLegend.vue'

const props = defineProps<{ figure: Figure; height?: number; /** An x value to mark with a line. */ cursor?: number }>()
const emit = defineEmits<{ point: [x: number] }>()

const router = useRouter()
const chart = useChart(useTemplateRef('canvas'), () => props.figure)
const { hidden, zoomed } = chart
const exports = useFigureExport(() => props.figure, chart.asSeen)
const listed = computed(() => props.figure.series.filter(({ unlisted }) => !unlisted))
const opensRuns = computed(() => props.figure.series.some(({ points }) => points.some(({ run }) => run)))
const line = computed(() => (props.cursor === undefined ? null : chart.pixelOf(props.cursor)))

function point(event: MouseEvent): void {
  const x = chart.xAt(event)
  if (x !== null && event.buttons === 0) emit('point', x)
}

function openRun(event: MouseEvent): void {
  const run = chart.clickedPoint(event)?.run
  if (run) void router.push(`/runs/${run}`)
}
</script>

<template>
  <figure class="card stack tight" :aria-label="figure.title">
    <div class="heading row">
      <h3 class="grow truncate" :title="figure.title">{{ figure.title }}</h3>
      <slot />
      <button v-if="zoomed" type="button" class="button quiet" @click="chart.resetZoom"><ZoomOut /> Reset zoom</button>
      <ActionMenu :icon="Download" :label="`Export ${figure.title}`" :actions="exports" />
    </div>
    <ChartLegend v-if="needsLegend(figure)" :series="listed" :hidden="hidden" @toggle="chart.toggle" />
    <div class="plot" :class="{ opens: opensRuns }" :style="{ minHeight: `${height ?? 270}px` }">
      <canvas
        ref="canvas"
        role="img"
        tabindex="0"
        :aria-label="`${figure.title}: ${figure.y.label} against ${figure.x.label}. Plus and minus zoom, 0 resets.`"
        @keydown="chart.onKey"
        @dblclick="chart.resetZoom"
        @mousedown="chart.onPress"
        @mousemove="point"
        @click="openRun"
      />
      <div
        v-if="line"
        class="cursor"
        :style="{ left: `${line.left}px`, top: `${line.top}px`, height: `${line.height}px` }"
      />
    </div>
    <figcaption class="small muted">{{ figure.caption }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  padding-top: var(--space-2);
}
.heading {
  margin-right: calc(-1 * var(--space-2));
}
.plot {
  position: relative;
  flex: 1;
}
canvas {
  position: absolute;
  cursor: crosshair;
}
.opens canvas {
  cursor: pointer;
}
.cursor {
  position: absolute;
  border-left: 1px solid var(--muted);
  pointer-events: none;
}
</style>
