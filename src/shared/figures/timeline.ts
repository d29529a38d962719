/** The figures of a view that run along time: expressions, arrays and their errors. */
import type { Sight, SightSeries } from '../../solver/types.ts'
import { briefLabels } from '../analysis/labels.ts'
import { pathStates } from '../analysis/states.ts'
import { NEUTRAL } from '../charts/palette.ts'
import { exponentOf, formatBar, formatExact, isNumber, typeset } from '../format.ts'
import { type Sights, slotOf } from '../view/looks.ts'
import { elementsOf, hasEnvelope, type Scene, type ShownRun } from '../view/view.ts'
import { runStyles } from './colours.ts'
import { alongPath, diagnosticMarks } from './solution.ts'
import type { Axis, Figure, Point, Series } from './types.ts'

/** A range that is narrower than this share of its start is labelled from a round time before it. */
const NARROW = 0.01
/** An error of this share of a plot's height is some pixels, and so can be seen. */
const VISIBLE = 0.01
const HEAT_MAP = { columns: 160, cells: 8000 }
const EVENTS: Record<Sight['events'][number]['kind'], { label: string; colour: number }> = {
  jump: { label: 'jumps', colour: 6 },
  switch: { label: 'switches', colour: 4 },
  change: { label: 'events change', colour: 4 },
}
const WINDOW_COLOUR = 3

function timeAxis({ range: { from, to }, runs }: Scene): Axis {
  const isRelative = runs.some(({ unit }) => unit !== 1)
  const axis: Axis = { label: isRelative ? 't / horizon' : 'time t', range: [from, to] }
  if (to - from >= NARROW * from) return axis
  // Within a period, the ticks are its phases.
  const { period, periodSource } = runs[0].model
  const isWithin = !isRelative && periodSource !== 'none' && to - from <= period && to - from >= NARROW ** 2 * period
  const step = isWithin ? period : 10 ** (exponentOf(to - from) + 1)
  const origin = Number((Math.floor((from / step) * (1 + 4 * Number.EPSILON)) * step).toPrecision(15))
  return origin > 0 ? { ...axis, origin, label: `${axis.label} − ${typeset(formatExact(origin))}` } : axis
}

/** With a neighbour on each side, which carries a line to the edge. */
function inRange(points: Point[], { range }: Scene): Point[] {
  const xAt = (i: number): number => Number((points[i] ?? { x: NaN }).x)
  return points.filter(
    (_, i) => !(xAt(i + 1) <= range.from && xAt(i) < range.from) && !(xAt(i - 1) >= range.to && xAt(i) > range.to),
  )
}

function pointsOf({ time }: Sight, { values, errors, lows, highs }: SightSeries, unit: number): Point[] {
  return time.map((at, i) => {
    const [error, lowest, highest] = [errors[i], lows?.[i], highs?.[i]]
    return {
      x: at / unit,
      y: values[i],
      ...(isNumber(error) && { error }),
      ...(isNumber(lowest) && isNumber(highest) && { extremes: [lowest, highest] }),
    }
  })
}

function lineOf(scene: Scene, shown: ShownRun, sights: Sights, name: string): Point[] {
  const { run, model, detail, unit } = shown
  if (!hasEnvelope(run)) {
    const index = pathStates(model).indexOf(name)
    const path = index < 0 ? [] : alongPath(detail?.path ?? [], ({ slow }) => slow[index])
    const scaled = path.map(({ x, y }) => ({ x: Number(x) / unit, y }))
    return inRange(scaled, scene)
  }
  const sight = sights.get(slotOf(shown, 'path'))?.sight
  const series = sight?.series.find((one) => one.name === name)
  return series ? inRange(pointsOf(sight!, series, unit), scene) : []
}

function stripsOf({ range }: Scene, { marched, windows, events }: Sight): Series[] {
  const strip = (label: string, colour: number, points: Point[]): Series[] =>
    points.length > 0 ? [{ label, style: 'strip', colour, points }] : []
  const spans = (list: [number, number][]): Point[] =>
    list
      .filter(([from, to]) => from < range.to && to > range.from)
      .map(([from, to]) => ({ x: from, y: null, span: [Math.max(from, range.from), Math.min(to, range.to)] }))
  const inView = events.filter(({ time }) => time >= range.from && time <= range.to)
  return [
    ...strip('marched by the run', NEUTRAL, spans(marched)),
    ...windows.flatMap(({ goal, from, to }) => strip(`window of ${goal}`, WINDOW_COLOUR, spans([[from, to]]))),
    ...Object.entries(EVENTS).flatMap(([kind, { label, colour }]) =>
      strip(
        label,
        colour,
        inView.flatMap((event) => (event.kind === kind ? [{ x: event.time, y: null }] : [])),
      ),
    ),
  ]
}

function largest(values: (number | null | undefined)[]): number {
  return values.reduce<number>((most, value) => (isNumber(value) ? Math.max(most, value) : most), -Infinity)
}

function errorNote(points: Point[]): string {
  const error = largest(points.map(({ error }) => error))
  if (!(error >= 0)) return ''
  const values = points.flatMap(({ y, extremes }) => extremes ?? (isNumber(y) ? [y] : []))
  const height = largest(values) + largest(values.map((value) => -value))
  const warning = height > 0 && error > VISIBLE * height ? ', which is enough to show at this scale' : ''
  return ` Values may be off by ${typeset(formatBar(error))}${warning}.`
}

function unfinishedNote(sights: (Sight | undefined)[]): string {
  return sights.some((sight) => sight?.complete === false) ? ' Not all periods have been marched yet.' : ''
}

const stackOf = ({ of, scalars }: Scene): Figure['stacked'] => ({ colourBar: of.length > scalars.length })

function marksOf({ runs }: Scene): Figure['marks'] {
  return runs.flatMap(({ run, unit }) => diagnosticMarks(run).map((mark) => ({ ...mark, value: mark.value / unit })))
}

/** A line's label and look: its run's among several, else its own. */
export function styleOf(scene: Scene, name: string, index: number): Pick<Series, 'label' | 'colour' | 'variant'> {
  const runs = scene.runs.map(({ run }) => run)
  if (runs.length === 1) return { label: name, colour: scene.of.indexOf(name) % NEUTRAL }
  return { label: briefLabels(runs)[index], ...runStyles(runs)[index] }
}

function pathFigure(scene: Scene, sights: Sights, name: string): Figure {
  const lines = scene.runs
    .map((shown, i): Series => ({
      ...styleOf(scene, name, i),
      style: 'band',
      points: lineOf(scene, shown, sights, name),
    }))
    .filter(({ points }) => points.length > 0)
  const seen = scene.runs.map((shown) => sights.get(slotOf(shown, 'path'))?.sight)
  const isFar = seen.some((sight) => sight?.kind === 'periods')
  const what = isFar
    ? 'The band runs from each period’s lowest value to its highest, and the line is its mean.'
    : 'The waveform.'
  const older = scene.runs.some(({ run }) => !hasEnvelope(run))
    ? ' A run without an envelope shows its slow states alone, as stored, and with no such estimate.'
    : ''
  const strips = scene.runs.length === 1 && name === scene.scalars[0] && seen[0] ? stripsOf(scene, seen[0]) : []
  return {
    id: `over-time-${scene.of.indexOf(name) + 1}`,
    title: `${name} over time`,
    caption: what + errorNote(lines.flatMap(({ points }) => points)) + older + unfinishedNote(seen),
    x: timeAxis(scene),
    y: { label: name },
    series: [...lines, ...strips],
    marks: marksOf(scene),
    stacked: stackOf(scene),
  }
}

export const indexOf = (element: string): number => Number(/(\d+)\]$/.exec(element)![1])

/** Linear between the sight's points. Null beyond its ends, but for the half period that a mean stands for. */
function resampled({ time }: Sight, values: (number | null)[], times: number[], reach: number): (number | null)[] {
  let n = 0
  return times.map((at) => {
    while (n < time.length - 2 && time[n + 1] <= at) n++
    const [before, after = before] = [values[n], values[n + 1]]
    if (at < time[0] - reach || at > time.at(-1)! + reach || !isNumber(before)) return null
    const share = Math.max(0, Math.min(1, (at - time[n]) / (time[n + 1] - time[n]) || 0))
    return isNumber(after) ? before + share * (after - before) : null
  })
}

function heatMapFigure(scene: Scene, sights: Sights, name: string, r: number): Figure {
  const shown = scene.runs[r]
  const { from, to } = scene.range
  const sight = sights.get(slotOf(shown, 'array', name))?.sight
  const rows = elementsOf(shown.model, name).map(indexOf)
  const columns = Math.min(HEAT_MAP.columns, Math.floor(HEAT_MAP.cells / rows.length))
  const edge = (i: number): number => from + ((to - from) * i) / columns
  const middles = Array.from({ length: columns }, (_, i) => edge(i + 0.5))
  const isFar = sight?.kind === 'periods'
  const times = middles.map((middle) => middle * shown.unit)
  const reach = isFar ? Math.max(shown.model.period, times[1] - times[0]) : 0
  const points = (sight?.series ?? []).flatMap((series) =>
    resampled(sight!, series.values, times, reach).flatMap((value, i): Point[] =>
      value === null ? [] : [{ x: middles[i], y: indexOf(series.name), span: [edge(i), edge(i + 1)], value }],
    ),
  )
  const error = largest(sight?.series.map(({ errors }) => largest(errors)) ?? [])
  const isThinned = rows.at(-1)! - rows[0] >= rows.length
  const notes = [
    isFar ? 'The mean over a period of each element.' : 'The value of each element.',
    ...(isThinned ? [`These are ${rows.length} of them, evenly spread.`] : []),
    ...(error >= 0 ? [`Values may be off by ${typeset(formatBar(error))}.`] : []),
  ]
  return {
    id: `heat-map-${scene.of.indexOf(name) + 1}-${r + 1}`,
    title: `${name} over index and time${scene.runs.length > 1 ? `: ${styleOf(scene, name, r).label}` : ''}`,
    caption: notes.join(' ') + unfinishedNote([sight]),
    x: timeAxis(scene),
    y: { label: 'index i', categories: rows },
    valueLabel: `${name}[i]`,
    series: [{ label: `${name}[i]`, style: 'cells', colour: 0, points }],
    marks: marksOf(scene),
    stacked: stackOf(scene),
  }
}

/** At each time, the largest of the errors, over the largest size of the series. */
function relativeErrors({ time }: Sight, series: SightSeries[], unit: number): Point[] {
  const sizes = series.flatMap(({ values, lows = [], highs = [] }) => [...values, ...lows, ...highs])
  const size = largest(sizes.map((value) => value && Math.abs(value)))
  return time.map((at, i) => {
    const error = largest(series.map(({ errors }) => errors[i])) / size
    return { x: at / unit, y: isNumber(error) ? Math.max(error, Number.EPSILON) : null }
  })
}

export function errorFigure(scene: Scene, sights: Sights): Figure {
  const names = scene.runs.length === 1 ? scene.of : scene.of.slice(0, 1)
  const series = names.flatMap((name) =>
    scene.runs.flatMap((shown, i): Series[] => {
      const isScalar = scene.scalars.includes(name)
      const sight = sights.get(isScalar ? slotOf(shown, 'path') : slotOf(shown, 'array', name))?.sight
      const own = sight?.series.filter((one) => !isScalar || one.name === name) ?? []
      if (own.length === 0) return []
      const points = inRange(relativeErrors(sight!, own, shown.unit), scene)
      return [{ ...styleOf(scene, name, i), style: 'line', points }]
    }),
  )
  return {
    id: 'path-errors',
    title: scene.runs.length === 1 ? 'Estimated error' : `Estimated error of ${names[0]}`,
    caption:
      'How far the values may be off, over their largest size in view. A run meets its target for its goals alone, so this may be larger; twoscale trace meets it everywhere.',
    x: timeAxis(scene),
    y: { label: 'relative error', log: true },
    series,
    stacked: stackOf(scene),
  }
}

/** One for each expression, and for each array of each run. */
export function timelineFigures(scene: Scene, sights: Sights): Figure[] {
  return scene.of.flatMap((name) =>
    scene.scalars.includes(name)
      ? [pathFigure(scene, sights, name)]
      : scene.runs.flatMap(({ run, model }, r) =>
          hasEnvelope(run) && elementsOf(model, name).length > 0 ? [heatMapFigure(scene, sights, name, r)] : [],
        ),
  )
}
