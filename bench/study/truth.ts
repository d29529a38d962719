import type { Case } from './draw.ts'
import { integrate } from './reference/integrate.ts'

export interface Truth {
  value: number
  /** The distance to a pass at 30 times the tolerance, plus a floor. */
  uncertainty: number
}

export const TOLERANCES = { fine: 1e-13, coarse: 3e-12 }
/** Two passes can agree by luck, so no truth is taken to be better than this. */
export const FLOOR = 5e-13

export function goalValue({ problem, goal, period }: Case, tolerance: number): number {
  if (goal.kind === 'time') {
    const { stoppedAt } = integrate(problem, tolerance, (_at, x) => goal.value(x))
    if (stoppedAt === null) throw new Error(`The reference does not reach ${goal.text}.`)
    return stoppedAt * period
  }
  const { x } = integrate(problem, tolerance)
  if (goal.kind === 'final') return goal.value(x)
  const integral = x[x.length - 1] / problem.eps
  return goal.kind === 'mean' ? integral / problem.periods : integral * period
}

export function computeTruth(drawn: Case): Truth {
  const value = goalValue(drawn, TOLERANCES.fine)
  const uncertainty = Math.abs(value - goalValue(drawn, TOLERANCES.coarse)) + FLOOR * Math.abs(value)
  return { value, uncertainty }
}
