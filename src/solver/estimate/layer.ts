import { addScaled, clamp, difference, dot, grossDot, relativeSize, type Vector, zeros } from '../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import type { Orbit } from '../micro/orbit.ts'
import { Response } from '../micro/sweeps.ts'
import { Transient } from '../micro/transient.ts'
import { relaxationTime } from './separation.ts'

/** After this many relaxation times, further periods add only the integrator's own error. */
const LONGEST_WAIT = 12
const LEAST_WAIT = 2
const UNSETTLED_MARGIN = 20

export interface LayerEstimate {
  /** Δ */
  shift: Vector
  /** |Z·Δ|, were there no cancellation between periods and states. */
  gross: number
  /** How far each slow state may move on the way. */
  reach: Vector
  /** A bound on the error of Z·Δ. */
  error: number
}

interface Checkpoint {
  periods: number
  integral: Vector
  states: Vector
}

/**
 * Δ = ∫₀^∞ (f(t, y, u(t)) − f(t, y, U(t))) dt: what the slow states gain while the fast ones settle. The first
 * periods are integrated; the linearised equations sum all the rest as ∂∫f/∂u·(I − M)⁻¹·(u − U).
 */
export class Layer {
  private readonly transient: Transient
  private readonly firstTravel: Vector
  private readonly checkpoints: Checkpoint[] = []

  /** `accuracy` is the relative error that the integral of f over one period may have. */
  constructor(averaged: Averaged, y: Vector, u: Vector, scale: Vector, accuracy: number) {
    this.transient = new Transient(averaged.averager, y, u, scale, clamp(accuracy, 1e-12, 1e-6))
    this.firstTravel = scale.slice(u.length)
    this.checkpoints.push({ periods: 0, integral: zeros(y.length), states: u })
  }

  /** Doubles the number of periods until two successive values of Z·Δ agree to within `allowance`. */
  estimate(orbit: Orbit, adjoint: Vector, allowance: (gross: number) => number): LayerEstimate {
    const { transient, checkpoints } = this
    const { period } = orbit.chain.system.problem
    const settling = relaxationTime(orbit.checkStability(), period) / period
    const excess = ({ periods, integral }: Checkpoint): Vector =>
      integral.map((sum, k) => sum - periods * period * orbit.mean[k])
    const travelled = zeros(adjoint.length)
    let [previous, previousChange] = [NaN, 0]
    for (let n = 0; ; n++) {
      if (n === checkpoints.length) {
        transient.cycleTo(2 ** (n - 1))
        checkpoints.push({ periods: transient.periods, integral: transient.integral.slice(), states: transient.states })
      }
      const { periods, states } = checkpoints[n]
      const shift = excess(checkpoints[n])
      if (n > 0) addScaled(travelled, 1, difference(shift, excess(checkpoints[n - 1])).map(Math.abs))
      const tail = remainingGain(orbit, states)
      addScaled(shift, 1, tail)
      const change = Math.abs(dot(adjoint, shift) - previous)
      // Until the transient has died down, successive values can agree and still be far from their limit.
      const early = periods < LEAST_WAIT * settling
      const decay = Math.exp(-periods / (2 * settling))
      const error = early
        ? change + this.unsettled(orbit, adjoint, states, settling)
        : Math.max(change * Math.max(0.5, 2 * decay), previousChange * decay * decay)
      const moved = travelled.map((distance, k) => distance + Math.abs(tail[k]))
      const reach = moved.map((distance, k) => distance + this.firstTravel[k])
      const estimate = { shift, gross: grossDot(adjoint, moved), reach, error }
      const last = n === checkpoints.length - 1 && transient.exhausted
      if (n >= 2 && (error <= allowance(estimate.gross) || periods > LONGEST_WAIT * settling || last)) return estimate
      previous = dot(adjoint, shift)
      previousChange = change || 0
    }
  }

  /** A rough bound on all that a transient can still do: it changes f in proportion, for a relaxation time. */
  private unsettled(orbit: Orbit, adjoint: Vector, states: Vector, settling: number): number {
    const { size, floor, problem } = orbit.chain.system
    const sizes = orbit.peaks.map((peak, k) => Math.max(peak, floor[k]))
    const distance = Math.min(1, relativeSize(difference(states, orbit.start), sizes))
    const travel = Math.max(
      problem.period * grossDot(adjoint, orbit.activity),
      grossDot(adjoint, this.transient.scale.subarray(size)),
    )
    return UNSETTLED_MARGIN * distance * travel * settling
  }
}

function remainingGain(orbit: Orbit, states: Vector): Vector {
  const sum = difference(states, orbit.start)
  orbit.map.solve(sum)
  const response = new Response(orbit.chain, null)
  orbit.sweeps.forward(sum, null, response)
  return response.integral
}
