import { EPSILON } from '../algebra/vector.ts'
import type { Problem } from '../compile/problem.ts'

/** Where a run ends: in the period with this index, at this phase. */
export interface End {
  index: number
  phase: number
  /** How far the rounding of the horizon leaves that phase in doubt. */
  blur: number
}

/** Null for an open horizon. One that only rounding parts from a whole number of periods is meant to be one. */
export function endOf({ horizon, period }: Problem): End | null {
  if (horizon === Infinity) return null
  const periods = horizon / period
  const whole = Math.round(periods)
  if (whole > 0 && Math.abs(periods - whole) <= 4 * EPSILON * periods)
    return { index: whole - 1, phase: period, blur: 0 }
  const index = Math.floor(periods)
  return { index, phase: horizon - index * period, blur: index > 0 ? 2 * EPSILON * horizon : 0 }
}

/** The periods from the start of one to the horizon. */
export function periodsLeft(end: End | null, index: number, period: number): number {
  return end ? end.index - index + end.phase / period : Infinity
}
