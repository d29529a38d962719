import { type Vector, zeros } from '../algebra/vector.ts'
import type { System } from '../compile/system.ts'

/** As a fraction of the period. */
const LONGEST_LEAP = 1e-7
/** The shares of the way that are left at the points where the pace is looked at. */
const LEFT = [0.75, 0.5, 0.25, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6]

/**
 * No step reaches a threshold at which the rates are infinite, as that of D ≥ 1 with D′ = 1/(1 − D). From where the
 * steps fail, this bounds the time that is left, if it is minute and the pace rises all the way. Otherwise it is null:
 * the singularity comes first.
 */
export function leapToThreshold(system: System, threshold: number, t: number, x: Vector): number | null {
  const { stateSwitches: switches, values, problem } = system
  const k = switches.indices.indexOf(threshold)
  const [rates, reading] = [zeros(values.size), switches.newReading()]
  const read = (states: Vector): { margin: number; pace: number } => {
    switches.read(t, states, reading)
    return { margin: reading[k], pace: reading[switches.count + k] }
  }
  if (k < 0 || !values.run(t, x, 0, rates, 0)) return null
  const first = read(x)
  const leap = -first.margin / first.pace
  if (!(leap >= 0 && leap < LONGEST_LEAP * problem.period)) return null
  const ahead = (left: number): Vector => x.map((value, i) => value + (1 - left) * leap * rates[i])
  let { pace } = first
  for (const left of LEFT) {
    const next = read(ahead(left))
    // So little is left that it rounds to the threshold.
    if (next.margin >= 0) return leap
    if (!(next.pace >= pace)) return null
    pace = next.pace
  }
  return read(ahead(0)).margin >= 1e-3 * first.margin ? leap : null
}
