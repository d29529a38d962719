/** Where the integrator is. Time is counted in periods, so nothing here knows a model's own time unit. */
export interface Instant {
  /** Whole periods since the start. */
  cycle: number
  /** From 0 to 1. */
  phase: number
  /** Which of the system's `pieces` this is, and the time since it began. */
  piece: number
  local: number
  /** Whether each guard is positive. Frozen during a step, so that every step sees a smooth field. */
  above: boolean[]
}

export type Guard = (at: Instant, x: Float64Array) => number

/** A model as plain functions of states of order one, `x = [slow…, fast…, integral]`. */
export interface System {
  /** Writes the slow rates without their factor ε, the fast rates, and last the goal's integrand. */
  field: (at: Instant, x: Float64Array, dx: Float64Array) => void
  /** Lengths of the parts of a period between fixed switches, without the last. Ends would round a narrow pulse. */
  pieces?: number[]
  /** Changes `x` at the beginning of a piece. */
  jump?: (piece: number, x: Float64Array, cycle: number) => void
  /** Changes `x` where a guard has just changed sides. */
  cross?: (guard: number, at: Instant, x: Float64Array) => void
  /** The field switches or has a kink where one of these changes sign. */
  guards?: Guard[]
  /** For features so narrow that a step could pass over them unseen. */
  stepLimit?: (at: Instant, x: Float64Array) => number
  /** Widens the tolerance of a slow state that forgets its errors this many times over the horizon. */
  forgetting?: Record<number, number>
}

export interface Problem {
  system: System
  eps: number
  slow: number[]
  fast: number[]
  onOrbit: boolean
  periods: number
}
