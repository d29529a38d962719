import type { Vector } from '../algebra/vector.ts'
import type { Problem } from '../compile/problem.ts'
import type { Meter } from '../meter.ts'
import type { Settings } from '../options.ts'
import { brief, Trouble } from '../trouble.ts'
import type { Budget, Estimate, Level, LevelDetail, SolveHooks } from '../types.ts'

/** Even on request, no pass through every period is begun that would take days. */
const MAX_RESOLVED_PERIODS = 1e10

/** Adds its levels to the journal as it finishes them. It throws the trouble that leaves it with no result. */
export type Engine = (journal: Journal) => Outcome

/** How an engine ended, when it has a result. */
export interface Outcome {
  status: 'converged' | 'completed' | 'unconverged'
  /** Why it is unconverged, or what to be wary of. */
  cause: Trouble | null
  warnings: Trouble[]
  /** By goal: its derivatives by constant, if they were asked for and found. */
  sensitivities: (Vector | null)[]
  /** The time at which an open horizon ended. */
  horizon?: number
}

/** A goal's result on one level, and the parts of its bar if it has one. */
export interface Result {
  result: number
  budget: Budget | null
}

export const NO_ESTIMATE: Estimate = {
  macro: 0,
  micro: 0,
  microAdjoint: 0,
  averaging: 0,
  layer: 0,
  drift: 0,
  ripple: 0,
  total: 0,
  absolute: 0,
}

/** What an engine works with, and the levels that it has finished. */
export class Journal {
  readonly problem: Problem
  readonly settings: Settings
  readonly meter: Meter
  readonly levels: Level[]
  /** The last level's, by goal. */
  results: Result[] = []
  /** The solution up to a failure, and what was seen on the way, if the run ends with one. */
  partial: { detail(): LevelDetail; warnings(): Trouble[] } | null = null
  private readonly hooks: SolveHooks

  constructor(problem: Problem, settings: Settings, meter: Meter, hooks: SolveHooks = {}, levels: Level[] = []) {
    this.problem = problem
    this.settings = settings
    this.meter = meter
    this.hooks = hooks
    this.levels = levels
  }

  /** Whether anybody will look at solutions and orbits. */
  get wantsDetail(): boolean {
    return this.hooks.onLevel !== undefined || this.hooks.onPartial !== undefined
  }

  begin(method: Level['method']): void {
    Object.assign(this.meter.progress, { level: this.levels.length + 1, method, fraction: 0 })
    this.meter.poll()
  }

  /** The level describes the first of the results. */
  add(level: Omit<Level, 'cumulativeEffort' | 'errorBar'>, results: Result[], detail: () => LevelDetail): void {
    const cumulativeEffort = (this.levels.at(-1)?.cumulativeEffort ?? 0) + level.effort
    const whole = { ...level, cumulativeEffort, errorBar: results[0].budget && barOf(results[0].budget) }
    this.levels.push(whole)
    this.results = results
    this.partial = null
    this.hooks.onLevel?.(whole, detail())
  }
}

export function barOf({ macro, micro, averaging, rounding }: Budget): number {
  return macro + micro + averaging + rounding
}

export function resultOf({ value, estimate }: Pick<Level, 'value' | 'estimate'>): number {
  return value + (estimate?.total ?? 0)
}

/** The states of a level's path: the slow ones, and those that are declared as neither slow nor fast. */
export function plottedStates({ model, slow }: Problem): number[] {
  return [...model.slow.keys(), ...model.fast.flatMap(({ undivided }, k) => (undivided ? [slow.rates.length + k] : []))]
}

export function checkResolvable({ horizon, period, quantities }: Problem): void {
  const periods = horizon / period
  if (periods <= MAX_RESOLVED_PERIODS || periods === Infinity || quantities.every(({ at }) => at === 'threshold'))
    return
  throw new Trouble(
    'limit-reached',
    `The horizon's ${brief(periods)} periods are too many to resolve. Shorten the horizon, or use another method.`,
  )
}
