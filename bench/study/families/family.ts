import type { Random } from '../random.ts'
import type { System } from '../reference/system.ts'

export const TURN = 2 * Math.PI

/**
 * One drawn model, written twice: as text for the solver and as plain functions for the reference.
 * The text may use `theta` (2πt/period), `phase` (0 to 1) and `pace` (ε/period).
 */
export interface Draft extends System {
  parameters: Record<string, number>
  slow: Record<string, number>
  /** A velocity such as `u'` is given per period. */
  fast: Record<string, number>
  /** What a state's start value is multiplied by in the text. */
  units?: Record<string, string>
  /** The fast start values of `field`, where a closed form has removed some of the text's states. */
  reducedFast?: number[]
  equations: string[]
  /** For `integral` and `mean`. `field` writes its value last. */
  integrand: string
  /** For `final` and `time`; the first slow state unless given. It must move well away from its start value. */
  observable?: { text: string; value: (x: Float64Array) => number }
}

export interface Family {
  name: string
  /** Above 1e-5 where a period is costly for the reference. */
  smallestEps?: number
  draw: (random: Random, onOrbit: boolean) => Draft
}
