/** Figures of what was solved for: slow states, adjoint, fast orbit and multiplier. */
import type { LevelDetail, ModelSummary, OrbitRecord, PathPoint, Run } from '../../solver/types.ts'
import { pathStates } from '../analysis/states.ts'
import { COLOUR_COUNT } from '../charts/palette.ts'
import { exponentOf, formatNumber, isNumber, typeset } from '../format.ts'
import { orderedStyle } from './colours.ts'
import type { Axis, Figure, Mark, Point, Series } from './types.ts'

export type RunContext = Pick<Run, 'model' | 'diagnostics'>

export const TIME_AXIS: Axis = { label: 'time t', include: [0] }
/** States whose sizes differ by more than this factor are each drawn in a unit of their own. */
const COMMON_SCALE = 100

export function diagnosticMarks({ diagnostics }: RunContext): Mark[] {
  return diagnostics.flatMap(({ time, code }) =>
    isNumber(time) ? [{ axis: 'x' as const, value: time, label: code, tone: 'trouble' as const }] : [],
  )
}

function sizeOf(values: Point['y'][]): number {
  return values.reduce<number>((size, value) => (isNumber(value) ? Math.max(size, Math.abs(value)) : size), 0)
}

function withUnits(series: Series[], sizes: number[]): Series[] {
  const nonzero = sizes.filter((size) => size > 0)
  if (!(Math.max(...nonzero) > COMMON_SCALE * Math.min(...nonzero))) return series
  return series.map((one, i) => ({ ...one, exponent: exponentOf(sizes[i]) }))
}

interface StateLines {
  names: string[]
  /** Indices into `names`; all of them unless given. */
  states?: number[]
  /** Names the axis when there are several. */
  plural: string
  points: (state: number) => Point[]
  /** What decides a state's unit; the values that are drawn unless given. */
  values?: (state: number) => Point['y'][]
}

function stateLines(lines: StateLines): Pick<Figure, 'y' | 'series'> {
  const {
    names,
    states = [...names.keys()],
    plural,
    points,
    values = (state) => points(state).map(({ y }) => y),
  } = lines
  const series: Series[] = states.map((state) => ({
    label: names[state],
    style: 'line',
    ...orderedStyle(state, names.length),

    points: points(state),
  }))
  const y = { label: series.length === 1 ? series[0].label : plural }
  // Many states are mostly one quantity on a grid, where the ratio of their sizes is what there is to see.
  if (names.length > COLOUR_COUNT) return { y, series }
  return { y, series: withUnits(series, states.map(values).map(sizeOf)) }
}

function unitsNote({ series }: Pick<Figure, 'series'>): string {
  const scaled = series.some(({ exponent }) => exponent)
  return scaled ? ' Their sizes differ widely, so each is divided by the power of ten in the legend.' : ''
}

export function alongPath(path: PathPoint[], value: (point: PathPoint) => number | null | undefined): Point[] {
  return path.map((point) => ({ x: point.time, y: value(point) ?? null, marker: point.node }))
}

export function slowFigure(run: RunContext, { path, steps }: LevelDetail, states?: number[]): Figure {
  const names = run.model?.slow ?? []
  const lines = stateLines({
    names,
    states,
    plural: 'slow states',
    points: (i) => alongPath(path, ({ slow }) => slow[i]),
  })
  const what = steps.some(({ kind }) => kind === undefined)
    ? 'The averaged slow states; dots, where there is room, are nodes of the macro mesh.'
    : 'The slow states, as far as they were computed.'
  return {
    id: 'slow-states',
    title: 'Slow states',
    caption: what + unitsNote(lines),
    x: TIME_AXIS,
    ...lines,
    marks: diagnosticMarks(run),
  }
}

export function adjointFigure(run: RunContext, { path }: LevelDetail, states?: number[]): Figure {
  const names = pathStates(run.model).map((name) => `∂goal/∂${name}`)
  const known = path.filter(({ adjoint }) => adjoint !== null)
  const lines = stateLines({
    names,
    states,
    plural: 'adjoint',
    points: (i) => alongPath(known, ({ adjoint }) => adjoint?.[i]),
  })
  return {
    id: 'adjoint',
    title: 'Adjoint',
    caption: `How much the goal changes for a unit change of each of these states at time t.${unitsNote(lines)}`,
    x: TIME_AXIS,
    ...lines,
    marks: diagnosticMarks(run),
  }
}

/** The stored orbit closest to a time. */
export function nearestOrbit({ orbits }: LevelDetail, time: number): OrbitRecord | null {
  const distance = (orbit: OrbitRecord): number => Math.abs(orbit.time - time)
  return orbits.length === 0 ? null : orbits.reduce((best, orbit) => (distance(orbit) < distance(best) ? orbit : best))
}

function atTime({ time }: OrbitRecord): string {
  return `t = ${typeset(formatNumber(time, 4))}`
}

/** The units come from `all` the orbits of the run, so that the figures of any two can be compared. */
export function orbitFigure(model: ModelSummary, orbit: OrbitRecord, all: OrbitRecord[], states?: number[]): Figure {
  const points = (state: number): Point[] => orbit.phases.map((x, i) => ({ x, y: orbit.fast[state][i] }))
  const values = (state: number): number[] => all.flatMap(({ fast }) => fast[state])
  const lines = stateLines({ names: model.fast, states, plural: 'fast states', points, values })
  return {
    id: 'orbit',
    title: `Fast orbit at ${atTime(orbit)}`,
    caption: `The fast states over one period.${unitsNote(lines)}`,
    x: { label: 'time within the period', include: [0, model.period] },
    ...lines,
  }
}

/** Fast state `second` against `first`, for one orbit or several. */
export function phaseFigure(model: ModelSummary, orbits: OrbitRecord[], first = 0, second = 1): Figure {
  const single = orbits.length === 1
  return {
    id: 'phase-portrait',
    title: single ? `Phase portrait at ${atTime(orbits[0])}` : 'Phase portraits',
    caption: `${model.fast[second]} against ${model.fast[first]} over one period, which starts at the dot.`,
    x: { label: model.fast[first] },
    y: { label: model.fast[second] },
    series: orbits.map((orbit, n) => ({
      label: atTime(orbit),
      style: 'line',
      colour: single ? 0 : { ramp: n / (orbits.length - 1) },
      unlisted: single,
      points: orbit.fast[first].map((x, i) => ({ x, y: orbit.fast[second][i], marker: i === 0 })),
    })),
  }
}

export function multiplierFigure(run: RunContext, { path }: LevelDetail): Figure {
  const label = 'largest multiplier |μ|'
  const points = path.flatMap(({ time, multiplier }) => (multiplier === null ? [] : [{ x: time, y: multiplier }]))
  return {
    id: 'multiplier',
    title: 'Largest Floquet multiplier',
    caption: 'The factor by which a disturbance of the fast states shrinks in one period. The orbit is stable below 1.',
    x: TIME_AXIS,
    y: { label, include: [0, 1.15] },
    series: [{ label, style: 'line', colour: 0, points }],
    marks: [{ axis: 'y', value: 1, label: 'limit of stability' }, ...diagnosticMarks(run)],
  }
}
