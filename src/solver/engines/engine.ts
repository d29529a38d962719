import type { Vector } from '../algebra/vector.ts'
import type { Problem } from '../compile/problem.ts'
import type { Meter } from '../meter.ts'
import type { Settings } from '../options.ts'
import type { Trouble } from '../trouble.ts'
import type { Budget, Level, LevelDetail, SolveHooks } from '../types.ts'

/** How a method ended, when it has a result. */
export interface Outcome {
  status: 'converged' | 'completed' | 'unconverged'
  /** Why it is unconverged, or what to be wary of. */
  cause: Trouble | null
  /** The goal's derivatives by constant. */
  sensitivities?: () => Vector
}

/** What a method works with, and the levels that it has finished. */
export class Journal {
  readonly problem: Problem
  readonly settings: Settings
  readonly meter: Meter
  readonly levels: Level[] = []
  /** The last level's. */
  budget: Budget | null = null
  /** The solution up to a failure, if the run ends with one. */
  partial: (() => LevelDetail) | null = null
  private readonly hooks: SolveHooks

  constructor(problem: Problem, settings: Settings, meter: Meter, hooks: SolveHooks) {
    this.problem = problem
    this.settings = settings
    this.meter = meter
    this.hooks = hooks
  }

  /** Whether anybody will look at solutions and orbits. */
  get wantsDetail(): boolean {
    return this.hooks.onLevel !== undefined || this.hooks.onPartial !== undefined
  }

  begin(method: Level['method']): void {
    Object.assign(this.meter.progress, { level: this.levels.length + 1, method, fraction: 0 })
    this.meter.poll()
  }

  add(level: Omit<Level, 'cumulativeEffort' | 'errorBar'>, budget: Budget | null, detail: () => LevelDetail): void {
    const cumulativeEffort = (this.levels.at(-1)?.cumulativeEffort ?? 0) + level.effort
    const whole = { ...level, cumulativeEffort, errorBar: budget && barOf(budget) }
    this.levels.push(whole)
    this.budget = budget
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
