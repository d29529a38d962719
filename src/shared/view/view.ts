/** What the user has chosen to see of one run or several, and what that comes to once its gaps are filled. */
import type { LevelDetail, ModelSummary } from '../../solver/types.ts'
import type { StoredRun } from '../records.ts'

export const MOST_SHOWN = 8
/** With the chosen period, as many as there are colours that stand out. */
export const MOST_PINS = 6
/** A heat map has no room for more rows. */
export const MOST_ELEMENTS = 128
/** Runs whose horizons differ by more than this factor are drawn against the fraction of their horizon. */
export const COMMON_TIME = 5
/** The narrowest range, relative to its end: some hundred doubles wide. */
const NARROWEST = 1e-13
/** Up to so many states are all shown at first. */
const FEW_STATES = 3

export interface Range {
  from: number
  to: number
}

/** Whatever is left out has a default. */
export interface View {
  /** Expressions, or the names of arrays. */
  of?: string[]
  range?: Range
  /** The time whose period and profiles are shown. */
  at?: number
  /** The indices of periods that are laid over that one. */
  pins?: number[]
  /** The axes of the phase portrait. */
  across?: string
  up?: string
}

export interface ShownRun {
  run: StoredRun
  model: ModelSummary
  /** A run without an envelope is drawn from its path. */
  detail: LevelDetail | null
  /** The model time for 1 on the axis. */
  unit: number
}

/** Its times are places on the axis. */
export interface Scene extends Required<Omit<View, 'across' | 'up'>> {
  runs: ShownRun[]
  /** The end of the axis when nothing is zoomed. */
  whole: number
  /** Of `of`, those that are no arrays. */
  scalars: string[]
  /** The index of the period at `at`. Null for several runs, and where there is no period. */
  chosen: number | null
  portrait: [across: string, up: string] | null
}

export function statesOf({ slow, fast, states }: ModelSummary): string[] {
  return states ?? [...slow, ...fast]
}

/** The states, with an array's name in place of its elements. */
export function groupedStates(states: string[]): string[] {
  return [...new Set(states.map((name) => name.replace(/\[\d+\]$/, '')))]
}

/** Empty unless the name is an array's. Those of a long one are evenly spread. */
export function elementsOf(model: ModelSummary, name: string): string[] {
  const all = statesOf(model).filter((state) => state.startsWith(`${name}[`) && state.endsWith(']'))
  if (all.length <= MOST_ELEMENTS) return all
  return Array.from({ length: MOST_ELEMENTS }, (_, i) => all[Math.round((i * (all.length - 1)) / (MOST_ELEMENTS - 1))])
}

export function hasEnvelope({ reach }: StoredRun): boolean {
  return reach !== undefined
}

/** As declared, or as they turned out. */
export function slowStatesOf({ run, model }: ShownRun): string[] {
  return [...model.slow, ...(run.drifting ?? [])]
}

/** A fast state or an array; what the goal is of, if that is a name; and a slow state. */
function firstShown(shown: ShownRun): string[] {
  const { model } = shown
  const states = groupedStates(statesOf(model))
  const named = /^(?:final|integral|mean|max|min)\(\s*([\p{L}_][\p{L}\d_]*)\s*\)/u.exec(model.goal.text)?.slice(1) ?? []
  const slow = states.filter((name) => slowStatesOf(shown).includes(name))
  const fast = states.filter((name) => !slow.includes(name))
  const hasSlowGoal = named.some((name) => slow.includes(name))
  const rest = states.length <= FEW_STATES ? states : hasSlowGoal ? [] : slow.slice(0, 1)
  return [...new Set([...fast.slice(0, 1), ...named, ...rest])]
}

/** Moves a range into the whole, and keeps it wide enough to draw. */
export function fitted({ from, to }: Range, whole: number): Range {
  const width = Math.min(whole, Math.max(to - from, NARROWEST * Math.min(whole, Math.max(to, NARROWEST * whole))))
  if (from >= 0 && to <= whole && to - from >= width) return { from, to }
  const start = Math.max(0, Math.min(from, whole - width))
  return { from: start, to: Math.min(whole, start + width) }
}

/** A time on the edge between two periods is taken to end the first, so that the end of a run has one. */
function periodAt(time: number, period: number): number {
  return Math.max(0, Math.ceil((time / period) * (1 - 4 * Number.EPSILON)) - 1)
}

export function sceneOf(compared: { run: StoredRun; detail: LevelDetail | null }[], view: View): Scene {
  const known = compared.flatMap(({ run, detail }) => (run.model ? [{ run, detail, model: run.model }] : []))
  const reaches = known.map(({ run, detail }) => run.reach ?? detail?.path.at(-1)?.time ?? 0)
  const horizons = known.map(({ model }, i) => model.horizon || reaches[i])
  const isRelative = Math.max(...horizons) > COMMON_TIME * Math.min(...horizons)
  const runs = known.map((one, i) => ({ ...one, unit: (isRelative && horizons[i]) || 1 }))
  const whole = Math.max(...runs.map(({ unit }, i) => reaches[i] / unit)) || 1
  const leading = runs.find(({ run }) => hasEnvelope(run))!
  const { model } = leading
  const of = [...new Set(view.of?.length ? view.of : firstShown(leading))].slice(0, MOST_SHOWN)
  const scalars = of.filter((name) => runs.every((one) => elementsOf(one.model, name).length === 0))
  const range = fitted(view.range ?? { from: 0, to: whole }, whole)
  const isPeriodic = runs.length === 1 && model.periodSource !== 'none'
  // Unless a time in view is chosen, it is the end of the last whole period there.
  const lastEdge = isPeriodic ? Math.floor((range.to / model.period) * (1 + 4 * Number.EPSILON)) * model.period : 0
  const fallback = lastEdge - model.period >= range.from ? Math.min(lastEdge, range.to) : range.to
  const at = view.at !== undefined && view.at >= range.from && view.at <= range.to ? view.at : fallback
  const singleStates = statesOf(model).filter((name) => !name.endsWith(']'))
  const moving = [...new Set([...(view.of ? scalars : []), ...singleStates])].filter(
    (name) => !slowStatesOf(leading).includes(name),
  )
  const across = view.across ?? moving[0]
  const up = view.up ?? moving.find((name) => name !== across)
  return {
    runs,
    whole,
    of,
    scalars,
    range,
    at,
    chosen: isPeriodic ? periodAt(at, model.period) : null,
    pins: isPeriodic ? (view.pins ?? [0]).filter((pin) => pin * model.period < whole).slice(0, MOST_PINS) : [],
    portrait: runs.length === 1 && across && up ? [across, up] : null,
  }
}
