import {
  addScaled,
  clamp,
  difference,
  dot,
  grossDot,
  relativeSize,
  type Vector,
  zeros,
} from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import type { Orbit } from '../../../flow/orbit/orbit.ts'
import { Response } from '../../../flow/orbit/sweeps.ts'
import { Transient } from '../../../flow/orbit/transient.ts'
import { Trouble, trying } from '../../../trouble.ts'
import { relaxationTime } from './separation.ts'

/** In relaxation times: the least wait, and the wait after which further periods add only the integrator's own error. */
const LEAST_WAIT = 2
const LONGEST_WAIT = 12
/** The transient is over once the states are this near the orbit, relative to its size. */
const SETTLED = 0.1
/** An error that the integrator repeats every period adds up to twice the change over the last doubling. */
const STEADY_MARGIN = 2.5
const UNSETTLED_MARGIN = 20
/** A longer transient is not run a second time. */
const MAX_REPEATED_PERIODS = 1024

export interface LayerEstimate {
  /** Δ */
  shift: Vector
  /** |Z·Δ|, were there no cancellation between periods and states. */
  gross: number
  /** How far each slow state may move on the way. */
  reach: Vector
  /** A bound on the error of Z·Δ. */
  error: number
  /** Whether the slow states' own motion during the transient could lead the fast ones to another orbit. */
  ambiguous: boolean
}

interface Checkpoint {
  periods: number
  /** ∫f so far, and in the last period. */
  integral: Vector
  latest: Vector
  states: Vector
}

function checkpointAt(transient: Transient, periods: number): Checkpoint {
  transient.cycleTo(periods)
  return { periods, integral: transient.integral.slice(), latest: transient.latest, states: transient.states }
}

/**
 * Δ = ∫₀^∞ (f(t, y, u(t)) − f(t, y, U(t))) dt: what the slow states gain while the fast ones settle. The first
 * periods are integrated; the linearised equations sum all the rest as ∂∫f/∂u·(I − M)⁻¹·(u − U).
 */
export class Layer {
  private readonly transient: Transient
  private readonly transientAt: (offset: Vector) => Transient
  private readonly firstTravel: Vector
  private readonly checkpoints: Checkpoint[]
  /** The transient again, with the slow states frozen where they have got to by its end. */
  private repeated: { own: Checkpoint; moved: Checkpoint | Trouble } | null = null

  /** `accuracy` is the relative error that the integral of f over one period may have. */
  constructor({ averager }: Averaged, y: Vector, u: Vector, scale: Vector, accuracy: number) {
    const none = zeros(y.length)
    this.transientAt = (offset) => {
      const frozen = y.map((value, k) => value + offset[k])
      return new Transient(averager, frozen, u, scale, clamp(accuracy, 1e-12, 1e-6))
    }
    this.transient = this.transientAt(none)
    this.firstTravel = scale.slice(u.length)
    this.checkpoints = [{ periods: 0, integral: none, latest: none, states: u }]
  }

  /**
   * Doubles the number of periods until two successive values of Z·Δ agree to within `allowance`.
   * `sizes` holds the largest size of each fast state on the whole path.
   */
  estimate(orbit: Orbit, adjoint: Vector, allowance: (gross: number) => number, sizes = orbit.peaks): LayerEstimate {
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
      const gross = grossDot(adjoint, moved)
      // Which orbit a nonlinear system ends on is not known until it has settled.
      const enough = error <= allowance(gross) && (settled || orbit.chain.system.linear)
      const waited = settled && periods > Math.max(LONGEST_WAIT * settling, settled.periods)
      if (n >= 2 && (enough || waited || (n === checkpoints.length - 1 && transient.exhausted))) {
        const { effect, ambiguous } = this.effectOfMotion(settled ?? checkpoint, orbit, adjoint, sizes)
        const reach = moved.map((sum, k) => sum + this.firstTravel[k])
        return { shift, gross, reach, error: error + effect, ambiguous }
      }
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
      problem.period * grossDot(adjoint, orbit.activity),
      grossDot(adjoint, this.transient.scale.subarray(size)),
    )
  }

  /** The slow states do not stand still during the transient: this is what the whole of their motion would change. */
  private effectOfMotion(
    own: Checkpoint,
    orbit: Orbit,
    adjoint: Vector,
    sizes: Vector,
  ): { effect: number; ambiguous: boolean } {
    if (own.periods > MAX_REPEATED_PERIODS) return { effect: 0, ambiguous: false }
    if (this.repeated?.own !== own)
      this.repeated = { own, moved: trying(() => checkpointAt(this.transientAt(own.integral), own.periods)) }
    const { moved } = this.repeated
    if (moved instanceof Trouble) return { effect: 0, ambiguous: false }
    const gain = ({ periods, integral, latest }: Checkpoint): number =>
      dot(adjoint, integral) - periods * dot(adjoint, latest)
    const swing = sizes.map((peak, k) =>
      Math.max(peak, Math.abs(this.checkpoints[0].states[k]), orbit.chain.system.floor[k]),
    )
    const apart = relativeSize(difference(moved.states, own.states), swing)
    return { effect: Math.abs(gain(moved) - gain(own)), ambiguous: !orbit.chain.system.linear && apart > 3 * SETTLED }
  }
}

function remainingGain(orbit: Orbit, states: Vector): Vector {
  const sum = difference(states, orbit.start)
  orbit.map.solve(sum)
  const response = new Response(orbit.chain, null)
  orbit.sweeps.forward(sum, null, response)
  return response.integral
}

export function orbitInDoubt(): Trouble {
  return new Trouble(
    'weak-separation',
    'The slow states move so far while the fast ones settle that this decides which orbit they settle on. ' +
      'Start the fast states nearer the orbit that is meant, or resolve every period (method resolved).',
  )
}
