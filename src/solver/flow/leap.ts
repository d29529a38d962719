import { type Vector, zeros } from '../algebra/vector.ts'
import type { System } from '../compile/system.ts'

/** As a fraction of the period. */
const LONGEST_LEAP = 1e-7
/** The shares of the way that are left at the points where the pace is looked at. */
const LEFT = [0.75, 0.5, 0.25, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6]

/**
 * No step reaches a threshold at which the rates are infinite, as that of D ≥ 1 with D′ = 1/(1 − D). From where the
 * steps fail, this bounds the time that is left, if it is minute and the pace rises all the way. Otherwise it is null:
 * the singularity comes first. `goalAt` gives the goal's margin, then its gradient.
 */
export function leapToGoal(system: System, t: number, x: Vector, goalAt: (x: Vector) => number[]): number | null {
  const paceAt = (states: Vector, rates = zeros(system.values.size)): number => {
    if (!system.values.run(t, states, 0, rates, 0)) return NaN
    const [, ...gradient] = goalAt(states)
    return gradient.reduce((sum, part, k) => sum + part * rates[k], 0)
  }
  const rates = zeros(system.values.size)
  let pace = paceAt(x, rates)
  const [margin] = goalAt(x)
  const leap = -margin / pace
  if (!(leap >= 0 && leap < LONGEST_LEAP * system.problem.period)) return null
  const ahead = (left: number): Vector => x.map((value, k) => value + (1 - left) * leap * rates[k])
  for (const left of LEFT) {
    const states = ahead(left)
    // So little is left that it rounds to the threshold.
    if (goalAt(states)[0] >= 0) return leap
    const next = paceAt(states)
    if (!(next >= pace)) return null
    pace = next
  }
  return goalAt(ahead(0))[0] >= 1e-3 * margin ? leap : null
}
