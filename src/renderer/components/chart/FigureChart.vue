<script setup lang="ts">
import { Download, ZoomOut } from '@lucide/vue'
import { useTimeoutFn } from '@vueuse/core'
import { computed, ref, useTemplateRef } from 'vue'
import { useRouter } from 'vue-router'
import { listedSeries, needsLegend } from '../../../shared/charts/legend.ts'
import type { Figure } from '../../../shared/figures/types.ts'
import { useChart, type Steering } from '../../composables/useChart.ts'
import { useFigureExport } from '../../composables/useFigureExport.ts'
import ActionMenu from '../ui/ActionMenu.vue'
import ChartLegend from './ChartLegend.vue'

const props = defineProps<{
  figure: Figure
  height?: number
  /** An x value to mark with a line. */
  cursor?: number
  steered?: Steering
}>()
const emit = defineEmits<{ point: [x: number]; choose: [x: number] }>()

const router = useRouter()
const chart = useChart(
  useTemplateRef('canvas'),
  () => props.figure,
  () => props.steered,
)
const { hidden, zoomed } = chart
const exports = useFigureExport(() => props.figure, chart.asSeen)
const listed = computed(() => listedSeries(props.figure))
const opensRuns = computed(() => props.figure.series.some(({ points }) => points.some(({ run }) => run)))
const overRun = ref(false)
const line = computed(() => (props.cursor === undefined ? null : chart.pixelOf(props.cursor)))

function point(event: MouseEvent): void {
  overRun.value = opensRuns.value && !!chart.pointAt(event)?.run
  const x = chart.xAt(event)
  if (x !== null && event.buttons === 0) emit('point', x)
}

/** The usual limit between the clicks of a double click. */
const DOUBLE_CLICK_MS = 500
const open = (run: string): unknown => router.push(`/runs/${run}`)
const opening = useTimeoutFn(open, DOUBLE_CLICK_MS, { immediate: false })

/** On a zoomed chart, a click may be the first half of the double click that resets it. */
function click(event: MouseEvent): void {
  if (chart.endsDrag(event)) return
  const x = chart.xAt(event)
  if (x !== null) emit('choose', x)
  const run = opensRuns.value && chart.pointAt(event)?.run
  if (run && zoomed.value) opening.start(run)
  else if (run) open(run)
}

function reset(): void {
  opening.stop()
  chart.resetZoom()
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
    <div class="plot" :class="{ opens: overRun }" :style="{ minHeight: `${height ?? 270}px` }">
      <canvas
        ref="canvas"
        role="img"
        tabindex="0"
        :aria-label="`${figure.title}: ${figure.y.label} against ${figure.x.label}. Plus and minus zoom, 0 resets.`"
        @keydown="chart.onKey"
        @dblclick="reset"
        @mousedown="chart.onPress"
        @mousemove="point"
        @click="click"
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
