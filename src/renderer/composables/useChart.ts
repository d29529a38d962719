import { Chart, type PointElement } from 'chart.js'
import zoomPlugin from 'chartjs-plugin-zoom'
import { computed, nextTick, onBeforeUnmount, onMounted, ref, shallowRef, watch, type Ref } from 'vue'
import { CHART_PARTS, toChartConfig, type FigureConfig } from '../../shared/charts/config.ts'
import type { Datum } from '../../shared/charts/datasets.ts'
import type { Figure, Point } from '../../shared/figures/types.ts'
import { useTheme } from './useTheme.ts'

Chart.register(...CHART_PARTS, zoomPlugin)

const STYLE = { fontFamily: "'Inter Variable', system-ui, sans-serif", legend: false }
const ZOOM_STEP = 1.3
const PAN_PIXELS = 40
/** A pointer that moves further than this between press and release drags, and does not click. */
const DRAG_PIXELS = 6

export interface ChartControls {
  /** The labels of the series that are hidden. They stay hidden as the figure grows. */
  hidden: Ref<string[]>
  zoomed: Readonly<Ref<boolean>>
  toggle: (label: string) => void
  resetZoom: () => void
  /** The figure as it is seen: without its hidden series, and over the zoomed range. */
  asSeen: () => Figure
  onKey: (event: KeyboardEvent) => void
  /** The place on the x axis under the pointer, within the plot. */
  xAt: (event: MouseEvent) => number | null
  pixelOf: (x: number) => { left: number; top: number; height: number } | null
  onPress: (event: MouseEvent) => void
  /** The marker or cell under the pointer. */
  pointAt: (event: MouseEvent) => Point | null
  /** Whether a click is only the end of a drag. */
  endsDrag: (event: MouseEvent) => boolean
}

type Range = [min: number, max: number]

/** Makes the zoom that of x alone, and somebody else's: it is reported, and takes effect when the figure's range follows. */
export interface Steering {
  zoomed: boolean
  /** Null asks for the whole. */
  zoom: (range: { from: number; to: number } | null) => void
}

export function useChart(
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
  figure: () => Figure,
  steering: () => Steering | undefined,
): ChartControls {
  const { theme } = useTheme()
  const hidden = ref<string[]>([])
  const zoomed = ref(false)
  /** Counts layouts, for whatever is placed over the plot. */
  const layouts = shallowRef(0)
  let chart: Chart<'scatter', Datum[]> | null = null
  let axes = ''
  let pressed = { x: 0, y: 0 }

  const rangeOf = (axis: 'x' | 'y'): Range => [chart!.scales[axis].min, chart!.scales[axis].max]

  function onZoomComplete(): void {
    zoomed.value = !steering()
    // A drag hides the pointer's moves from the chart, whose tooltip would stay where the drag began.
    chart?.setActiveElements([])
    chart?.tooltip?.setActiveElements([], pressed)
    chart?.render()
  }

  function report(): void {
    const [from, to] = rangeOf('x')
    steering()!.zoom({ from, to })
    // The range may have been refused, as one past the end is.
    void nextTick(draw)
  }

  function configure(): FigureConfig {
    const config = toChartConfig(figure(), theme.value, { ...STYLE, zoomed: zoomed.value })
    config.data.datasets.forEach((dataset, i) => (dataset.hidden = hidden.value.includes(figure().series[i].label)))
    config.plugins!.push({ id: 'layouts', afterLayout: () => void layouts.value++ })
    const mode = steering() ? 'x' : 'xy'
    const onChange = steering() && report
    config.options!.plugins!.zoom = {
      pan: { enabled: true, mode, modifierKey: 'shift', onPan: onChange, onPanComplete: onZoomComplete },
      zoom: {
        drag: { enabled: true, threshold: DRAG_PIXELS, backgroundColor: '#4a90d933' },
        wheel: { enabled: true, modifierKey: 'ctrl' },
        mode,
        onZoom: onChange,
        onZoomComplete,
      },
    }
    return config
  }

  function draw(): void {
    if (!chart) return
    const drawnAxes = JSON.stringify([figure().x, figure().y])
    if (drawnAxes !== axes) zoomed.value = false
    axes = drawnAxes
    const { data, options } = configure()
    if (zoomed.value)
      for (const axis of ['x', 'y'] as const) {
        const [min, max] = rangeOf(axis)
        Object.assign(options!.scales![axis]!, { min, max })
      }
    chart.data = data
    chart.options = options!
    chart.update()
  }

  const resetZoom = (): void => void (steering()?.zoom(null), (zoomed.value = false))
  const isZoomed = computed(() => steering()?.zoomed ?? zoomed.value)

  function onKey(event: KeyboardEvent): void {
    const factors = (x: number): { x: number; y: number } => ({ x, y: steering() ? 1 : x })
    const actions: Record<string, () => void> = {
      '+': () => chart?.zoom(factors(ZOOM_STEP)),
      '=': () => chart?.zoom(factors(ZOOM_STEP)),
      '-': () => chart?.zoom(factors(2 - ZOOM_STEP)),
      ...(isZoomed.value && {
        ArrowLeft: () => chart?.pan({ x: PAN_PIXELS }),
        ArrowRight: () => chart?.pan({ x: -PAN_PIXELS }),
        ArrowUp: () => chart?.pan({ y: PAN_PIXELS }),
        ArrowDown: () => chart?.pan({ y: -PAN_PIXELS }),
      }),
    }
    if (event.ctrlKey || event.metaKey || event.altKey) return
    if (event.key === '0') return resetZoom()
    if (!Object.hasOwn(actions, event.key)) return
    event.preventDefault()
    actions[event.key]()
    zoomed.value = !steering()
  }

  function asSeen(): Figure {
    const { x, y, series } = figure()
    const ranges = zoomed.value && { x: { ...x, range: rangeOf('x') }, y: { ...y, range: rangeOf('y') } }
    return { ...figure(), ...ranges, series: series.filter(({ label }) => !hidden.value.includes(label)) }
  }

  function xAt({ offsetX: x, offsetY: y }: MouseEvent): number | null {
    return chart?.isPointInArea({ x, y }) ? (chart.scales.x.getValueForPixel(x) ?? null) : null
  }

  function pixelOf(x: number): ReturnType<ChartControls['pixelOf']> {
    if (layouts.value === 0 || !chart) return null
    const { top, height } = chart.chartArea
    const left = chart.scales.x.getPixelForValue(x)
    return chart.isPointInArea({ x: left, y: top }) ? { left, top, height } : null
  }

  function pointAt(event: MouseEvent): Point | null {
    if (!chart || xAt(event) === null) return null
    const [nearest] = chart.getElementsAtEventForMode(event, 'nearest', { intersect: false }, false)
    if (!nearest) return null
    const { x, y, point } = chart.data.datasets[nearest.datasetIndex].data[nearest.index]
    const { scales } = chart
    const covers = (axis: 'x' | 'y', place: number, pixel: number): boolean =>
      Math.abs((scales[axis].getValueForPixel(pixel) ?? NaN) - place) <= 0.5
    const hit = figure().valueLabel
      ? covers('x', x, event.offsetX) && covers('y', y, event.offsetY)
      : (nearest.element as PointElement).inRange(event.offsetX, event.offsetY)
    return hit ? point : null
  }

  const endsDrag = ({ x, y }: MouseEvent): boolean => Math.hypot(x - pressed.x, y - pressed.y) > DRAG_PIXELS

  function toggle(label: string): void {
    const others = hidden.value.filter((other) => other !== label)
    hidden.value = others.length < hidden.value.length ? others : [...others, label]
  }

  onMounted(() => {
    axes = JSON.stringify([figure().x, figure().y])
    chart = new Chart(canvas.value!, configure())
    // A canvas does not repaint by itself when its font arrives.
    if (document.fonts.status !== 'loaded') void document.fonts.ready.then(draw)
  })
  watch([figure, theme, hidden, zoomed], draw)
  onBeforeUnmount(() => {
    chart?.destroy()
    chart = null
  })

  const onPress = ({ x, y }: MouseEvent): void => void (pressed = { x, y })
  return { hidden, zoomed: isZoomed, toggle, resetZoom, asSeen, onKey, xAt, pixelOf, onPress, pointAt, endsDrag }
}
