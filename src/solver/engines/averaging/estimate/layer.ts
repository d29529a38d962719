import {
  addScaled,
  clamp,
  difference,
  dot,
  absoluteDot,
  relativeSize,
  type Vector,
  zeros,
} from '../../../algebra/vector.ts'
import type { Averaged } from '../averaged.ts'
import type { Orbit } from '../../../flow/orbit/orbit.ts'
import { Response } from '../../../flow/orbit/sweeps.ts'
import { Transient } from '../../../flow/orbit/transient.ts'
import { relaxationTime } from './separation.ts'

/** In relaxation times: the least wait, and the wait after which further periods add only the integrator's own error. */
const LEAST_WAIT = 2
const LONGEST_WAIT = 12
/** The transient is over once the states are this near the orbit, relative to its size. */
const SETTLED = 0.1
/** An error that the integrator repeats every period adds up to twice the change over the last doubling. */
const STEADY_MARGIN = 2.5
const UNSETTLED_MARGIN = 20

interface Checkpoint {
  periods: number
  /** ∫f so far. */
  integral: Vector
  states: Vector
}

function checkpointAt(transient: Transient, periods: number): Checkpoint {
  transient.cycleTo(periods)
  return { periods, integral: transient.integral.slice(), states: transient.states }
}

/**
 * Δ = ∫₀^∞ (f(t, y, u(t)) − f(t, y, U(t))) dt: what the slow states gain while the fast ones settle. The first
 * periods are integrated; the linearised equations sum all the rest as ∂∫f/∂u·(I − M)⁻¹·(u − U).
 */
export class Layer {
  private readonly transient: Transient
  private readonly checkpoints: Checkpoint[]

  /** `accuracy` is the relative error that the integral of f over one period may have. */
  constructor({ averager }: Averaged, y: Vector, u: Vector, scale: Vector, accuracy: number) {
    this.transient = new Transient(averager, y, u, scale, clamp(accuracy, 1e-12, 1e-6))
    this.checkpoints = [{ periods: 0, integral: zeros(y.length), states: u }]
  }

  /** Doubles the number of periods until two successive values of Z·Δ agree to within `allowance`, and returns Δ. */
  shift(orbit: Orbit, adjoint: Vector, allowance: (absolute: number) => number): Vector {
    const { transient, checkpoints } = this
    const { period } = orbit.chain.system.problem
    const settling = relaxationTime(orbit.checkStability(), period) / period
    const excess = ({ periods, integral }: Checkpoint): Vector =>
      integral.map((sum, k) => sum - periods * period * orbit.mean[k])
    const travelled = zeros(adjoint.length)
    let [previous, previousChange] = [NaN, 0]
    let settled: Checkpoint | null = null
    for (let n = 0; ; n++) {
      const checkpoint = (checkpoints[n] ??= checkpointAt(transient, 2 ** (n - 1)))
      const { periods, states } = checkpoint
      const shift = excess(checkpoint)
      if (n > 0) addScaled(travelled, 1, difference(shift, excess(checkpoints[n - 1])).map(Math.abs))
      const tail = remainingGain(orbit, states)
      addScaled(shift, 1, tail)
      const change = Math.abs(dot(adjoint, shift) - previous)
      const distance = this.distance(orbit, states)
      // Until the transient has died down, successive values can agree and still be far from their limit.
      if (!settled && periods >= LEAST_WAIT * settling && distance <= SETTLED) settled = checkpoint
      const decay = Math.exp(-periods / (2 * settling))
      const error = settled
        ? Math.max(change * Math.max(STEADY_MARGIN, 4 * decay), previousChange * decay)
        : change + UNSETTLED_MARGIN * Math.min(1, distance) * this.travel(orbit, adjoint) * Math.max(settling, periods)
      const moved = travelled.map((sum, k) => sum + Math.abs(tail[k]))
      const absolute = absoluteDot(adjoint, moved)
      // Which orbit a nonlinear system ends on is not known until it has settled.
      const enough = error <= allowance(absolute) && (settled || orbit.chain.system.linear)
      const waited = settled && periods > Math.max(LONGEST_WAIT * settling, settled.periods)
      if (n >= 2 && (enough || waited || (n === checkpoints.length - 1 && transient.exhausted))) return shift
      previous = dot(adjoint, shift)
      previousChange = change || 0
    }
  }

  private distance(orbit: Orbit, states: Vector): number {
    const { floor } = orbit.chain.system
    // A state that dies away altogether is judged by the size that it began with.
    const [{ states: first }] = this.checkpoints
    const sizes = orbit.peaks.map((peak, k) =>
      Math.max(peak, floor[k], peak < 1e-6 * Math.abs(first[k]) ? 0.1 * Math.abs(first[k]) : 0),
    )
    return relativeSize(difference(states, orbit.start), sizes)
  }

  /** The most that f adds to the goal in a period, on the orbit or off it. */
  private travel(orbit: Orbit, adjoint: Vector): number {
    const { size, problem } = orbit.chain.system
    return Math.max(
      problem.period * absoluteDot(adjoint, orbit.activity),
      absoluteDot(adjoint, this.transient.scale.subarray(size)),
    )
  }
}

function remainingGain(orbit: Orbit, states: Vector): Vector {
  const sum = difference(states, orbit.start)
  orbit.map.solve(sum)
  const response = new Response(orbit.chain, null)
  orbit.sweeps.forward(sum, null, response)
  return response.integral
}
