import { addScaled, difference, indexOfLargest, relativeSize, type Vector, zeros } from '../../algebra/vector.ts'
import { AdaptiveWalker } from '../stepping/adaptive.ts'
import { Cycler } from '../stepping/cycler.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Averager, Resolution } from './averager.ts'
import { neverSettles, type Orbit } from './orbit.ts'

const SETTLING_TOLERANCE = 1e-7
/** The states have settled once they are this near a stable orbit, relative to its size, and still approaching it. */
const SETTLED = 0.02
/** The most evaluations, times the number of states, that cycling may cost. */
const CYCLING_BUDGET = 4e7

/** The fast states' own motion from given start values, with the slow states frozen. */
export class Transient {
  periods = 0
  /** The sum of ∫f over the periods so far. */
  readonly integral: Vector
  private readonly averager: Averager
  private readonly y: Vector
  private readonly x: Vector
  private readonly cycler: Cycler
  private evaluations = 0

  /** `scale` holds the sizes of the fast states and of ∫f over a period. */
  constructor(averager: Averager, y: Vector, u: Vector, scale: Vector, tolerance: number) {
    const { system } = averager
    this.averager = averager
    this.y = y
    this.x = zeros(system.values.size)
    this.x.set(u)
    this.integral = zeros(system.outputCount)
    this.cycler = new Cycler(system, new AdaptiveWalker(system, tolerance, scale))
  }

  get states(): Vector {
    return this.x.slice(0, this.averager.system.size)
  }

  /** The sizes in the last period. */
  get scale(): Vector {
    return this.cycler.seen
  }

  /** Whether as many periods again would be too costly. */
  get exhausted(): boolean {
    return 2 * this.evaluations * (this.x.length + 2) > CYCLING_BUDGET
  }

  /** Goes on until so many periods have passed. */
  cycleTo(periods: number): void {
    const { size, meter, problem } = this.averager.system
    const schedule = this.averager.freeze(this.y)
    const integral = this.x.subarray(size)
    const before = meter.work.evaluations
    for (; this.periods < periods; this.periods++) {
      integral.fill(0)
      const trouble = trying(() => this.cycler.cycle(this.x, schedule))
      if (trouble instanceof Trouble) throw trouble.when(this.periods * problem.period + this.cycler.marcher.time)
      addScaled(this.integral, 1, integral)
    }
    this.evaluations += meter.work.evaluations - before
  }
}

/**
 * The orbit on which the fast states settle from u. A nonlinear system can have several, and Newton's method may find
 * any, so the states are cycled until they are plainly approaching the one that it finds.
 */
export function settle(
  averager: Averager,
  y: Vector,
  u: Vector,
  scale: Vector,
  resolve: (u: Vector, scale: Vector) => Resolution,
): Orbit {
  const { system } = averager
  if (system.linear) return averager.orbitFrom(y, resolve(u, scale), u)
  const transient = new Transient(averager, y, u, scale, SETTLING_TOLERANCE)
  const distance = (states: Vector, orbit: Orbit): number =>
    relativeSize(
      difference(states, orbit.start),
      // A state that dies away altogether is judged by the size that it began with.
      orbit.peaks.map((peak, k) => Math.max(peak, system.floor[k], peak < 1e-6 * scale[k] ? 0.1 * scale[k] : 0)),
    )
  let unstable: Trouble | null = null
  for (let periods = 2; ; periods *= 2) {
    const earlier = transient.states
    const escape = trying(() => transient.cycleTo(periods))
    if (escape instanceof Trouble) throw escape.code === 'blow-up' && unstable ? unstable : escape
    const { states } = transient
    const orbit = trying(() => averager.orbitFrom(y, resolve(states, transient.scale), states))
    const multiplier = orbit instanceof Trouble ? orbit : trying(() => orbit.checkStability())
    if (!(orbit instanceof Trouble) && typeof multiplier === 'number') {
      const [before, now] = [distance(earlier, orbit), distance(states, orbit)]
      if (now < 1e-3 || (now < SETTLED && now < before)) return orbit
      // So slow an approach cannot be waited for; it counts if it keeps the pace that the multiplier sets.
      if (
        transient.exhausted &&
        now < before * Math.max(1, 3 * multiplier ** (periods / 2)) &&
        multiplier ** periods > 1e-3
      )
        return orbit
    } else if (multiplier instanceof Trouble && multiplier.code === 'unstable-orbit') unstable = multiplier
    if (!transient.exhausted) continue
    if (unstable) throw unstable
    const change = difference(states, earlier).map((value, k) => Math.abs(value) / (transient.scale[k] || 1))
    throw multiplier instanceof Trouble && multiplier.code !== 'no-periodic-orbit'
      ? multiplier
      : neverSettles(system.names[indexOfLargest(change)])
  }
}
