import { dot, grossDot, type Vector } from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import { cubicTurn } from '../../../flow/stepping/polynomials.ts'
import { Trouble } from '../../../trouble.ts'
import type { StateErrors, WeightedStep } from './samples.ts'

/** The true slow states are taken to be within this many times their first-order correction of the averaged ones. */
const MARGIN = 1.5

/** How near the averaged solution comes to a `time` goal before it crosses, if it ever does. */
export interface Approach {
  /** The least distance from the threshold. */
  gap: number
  /** The first time at which layer, drift or ripple may take the true solution across; null if there is none. */
  doubt: number | null
}

/** `layerReach` bounds how far each slow state moves while the fast states settle. */
export function approachOf(
  { problem, switches }: Averaged,
  steps: WeightedStep[],
  errors: StateErrors,
  layerReach: Vector,
): Approach {
  const crosses = steps.at(-1)!.step.event === problem.goalSwitch
  const approach: Approach = { gap: Infinity, doubt: null }
  let previous = null as { time: number; value: number; slope: number } | null
  for (const [n, { samples }] of steps.entries())
    for (const [j, { mean, drift, time }] of samples.entries()) {
      const { value, gradient } = switches.evaluate(problem.goal, mean.y)
      const slope = dot(gradient, mean.rate)
      const span = time - (previous?.time ?? 0)
      const turned = previous !== null && previous.slope > 0 && slope < 0
      const peak = turned ? cubicTurn(previous!.value, span * previous!.slope, value, span * slope).value : value
      const corrections = [
        drift.ripple,
        errors.averaging[n][j],
        errors.discretisation[n][j],
        ...(previous ? [] : [layerReach]),
      ]
      const reach = MARGIN * corrections.reduce((sum, part) => sum + grossDot(gradient, part), 0)
      // On the final rise to a crossing, the corrections only move the crossing, as the estimate says.
      const isFinalRise = crosses && previous !== null && slope > 0
      if (!isFinalRise && peak + reach >= 0) approach.doubt ??= previous?.time ?? 0
      approach.gap = Math.min(approach.gap, -peak)
      previous = { time, value, slope }
    }
  return approach
}

export function grazes(): Trouble {
  return new Trouble(
    'weak-separation',
    "The averaged solution comes so near the goal's threshold that what averaging leaves out decides whether and when " +
      'it is reached. Move the threshold, or resolve every period (method resolved).',
  )
}
