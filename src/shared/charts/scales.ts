import type { Scale, ScaleOptions } from 'chart.js'
import type { Axis, Coordinate, Figure, Series } from '../figures/types.ts'
import { formatNumber, typeset } from '../format.ts'
import { FOOT_AXIS, footHeight, shortened, type Datum } from './datasets.ts'
import type { Palette } from './palette.ts'
import { linearTicks, logTicks, type Tick } from './ticks.ts'

type Direction = 'x' | 'y'
type Limits = [min: number, max: number]

/** Of the range, at each end. */
const MARGIN = 0.05
const TICK_SPACING: Record<Direction, number> = { x: 58, y: 36 }
const LONGEST_CATEGORY = 30
/** In pixels: room for a title and ticks such as −1.5×10⁻⁴. */
const STACKED_AXIS = 92

/** The places that a series covers along an axis, bars and spans included. */
function reach(series: Series, data: Datum[], direction: Direction): number[] {
  if (direction === 'x') return data.flatMap(({ x, point }) => (series.style === 'columns' && point.span) || [x])
  if (series.style === 'band') return data.flatMap(({ y, point }) => [y, ...(point.extremes ?? [])])
  return data.flatMap(({ y, point }) => (point.error ? [y, y - point.error, y + point.error] : [y]))
}

function visiblePlaces(figure: Figure, scale: Scale, direction: Direction): number[] {
  const { chart } = scale
  const stack: number[] = []
  const places = figure.series.flatMap((series, i) => {
    const dataset = chart.data.datasets[i] as { data: Datum[]; yAxisID?: string } | undefined
    if (!dataset || !chart.isDatasetVisible(i) || (direction === 'y' && dataset.yAxisID === FOOT_AXIS)) return []
    if (series.style === 'columns' && direction === 'y')
      dataset.data.forEach(({ y }, n) => (stack[n] = (stack[n] ?? 0) + y))
    return reach(series, dataset.data, direction)
  })
  const marks = (figure.marks ?? []).filter(({ axis }) => axis === direction).map(({ value }) => value)
  const { include = [], log } = figure[direction]
  return [...places, ...stack, ...marks, ...include].filter((place) => Number.isFinite(place) && (place > 0 || !log))
}

function linearLimits(min: number, max: number, { include = [] }: Axis): Limits {
  // Chart.js cannot place values that differ only in their last bits.
  const least = 1e-13 * Math.abs(max)
  const margin = max > min ? Math.max(MARGIN * (max - min), least) : MARGIN * Math.abs(max) || 1
  const pinned = (end: number): boolean => max > min && include.includes(end)
  return [pinned(min) ? min : min - margin, pinned(max) ? max : max + margin]
}

function limitsOf(axis: Axis, places: number[]): Limits {
  if (axis.categories) return [-0.5, axis.categories.length - 0.5]
  if (places.length === 0) return axis.log ? [1, 10] : [0, 1]
  const min = places.reduce((a, b) => Math.min(a, b))
  const max = places.reduce((a, b) => Math.max(a, b))
  if (!axis.log) return linearLimits(min, max, axis)
  const factor = Math.max(10 ** (MARGIN * (Math.log10(max) - Math.log10(min))), max < 2 * min ? 1.5 : 1.1)
  return [min / factor, max * factor]
}

function categoryLabel(category: Coordinate): string {
  return typeof category === 'number' ? typeset(formatNumber(category, 4)) : shortened(category, LONGEST_CATEGORY)
}

function categoryTicks(categories: Coordinate[], { min, max }: Scale, room: number): Tick[] {
  const named = categories.some((category) => typeof category === 'string')
  const narrow = categories.every((category) => categoryLabel(category).length <= 4)
  const stride = Math.ceil((max - min) / (room * (named ? 2.6 : narrow ? 1.5 : 0.9)))
  return categories
    .map((category, value) => ({ value, label: categoryLabel(category) }))
    .filter(({ value }) => value >= min && value <= max && value % stride === 0)
}

function ticksOf(axis: Axis, scale: Scale, direction: Direction): Tick[] {
  const length = direction === 'x' ? scale.maxWidth : scale.maxHeight
  const room = Math.max(3, Math.round(length / TICK_SPACING[direction]))
  if (axis.categories) return categoryTicks(axis.categories, scale, room)
  if (axis.log) return logTicks(scale.min, scale.max, direction === 'x' ? 0.6 * room : room)
  const { origin = 0 } = axis
  const linear = (count: number): Tick[] =>
    linearTicks(scale.min - origin, scale.max - origin, count, axis.whole).map(({ value, label }) => ({
      value: value + origin,
      label,
    }))
  const ticks = linear(room)
  const wide = direction === 'x' && ticks.some(({ label }) => label.length > 5)
  return wide ? linear(Math.max(2, room / 1.7)) : ticks
}

/**
 * Limits and ticks are ours: Chart.js knows nothing of error bars, gives up on ranges under 1e-14, and crowds
 * logarithmic axes.
 */
export function scaleOptions(figure: Figure, direction: Direction, palette: Palette, font: object): ScaleOptions {
  const axis = figure[direction]
  let labels = new Map<number, string>()
  return {
    type: axis.log ? 'logarithmic' : 'linear',
    bounds: 'data',
    // A ranking reads from the top.
    reverse: direction === 'y' && typeof axis.categories?.[0] === 'string',
    title: { display: axis.label !== '', text: axis.label, color: palette.text, font },
    border: { color: palette.muted },
    grid: { color: palette.grid, tickColor: palette.muted, tickLength: 4, drawOnChartArea: !axis.categories },
    ticks: {
      color: palette.muted,
      font,
      padding: 4,
      autoSkip: false,
      maxRotation: typeof axis.categories?.[0] === 'string' ? 50 : 0,
      callback: (value: number | string) => labels.get(Number(value)) ?? '',
    },
    afterFit(scale: Scale) {
      if (direction === 'y' && figure.stacked) scale.width = Math.max(scale.width, STACKED_AXIS)
    },
    afterDataLimits(scale: Scale) {
      const [min, max] = axis.range ?? limitsOf(axis, visiblePlaces(figure, scale, direction))
      const zoomed = scale.getUserBounds()
      const foot = direction === 'y' && !axis.range && !axis.log ? footHeight(figure) : 0
      scale.min = zoomed.minDefined ? zoomed.min : min - ((max - min) * foot) / (1 - foot)
      scale.max = zoomed.maxDefined ? zoomed.max : max
    },
    afterBuildTicks(scale: Scale) {
      const ticks = ticksOf(axis, scale, direction)
      labels = new Map(ticks.map(({ value, label }) => [value, label]))
      scale.ticks = ticks.map(({ value }) => ({ value }))
    },
  } as ScaleOptions
}

/** Stays from 0 to 1 under any zoom. */
export const FOOT_SCALE: ScaleOptions = {
  type: 'linear',
  axis: 'y',
  display: false,
  bounds: 'data',
  afterDataLimits: (scale: Scale) => Object.assign(scale, { min: 0, max: 1 }),
}
