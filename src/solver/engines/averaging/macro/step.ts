import {
  addProduct,
  addScaled,
  difference,
  raisePeaks,
  relativeSize,
  type Vector,
  zeros,
} from '../../../algebra/vector.ts'
import { type Averager, type Mean, type Resolution, shifted } from '../../../flow/orbit/averager.ts'
import { combine } from '../../../flow/stepping/polynomials.ts'
import { lobatto, schemeOf, slopeWeights, type Tableau, valueWeights } from '../../../flow/stepping/tableau.ts'
import { Trouble } from '../../../trouble.ts'
import { LinearStep } from './linear.ts'

const MAX_ITERATIONS = 10
/** Taking F as linear over a relative distance x is assumed to err by up to this many times x². */
const CURVATURE = 30
/** A step over which a slow state relaxes this many times takes the damping scheme. */
const STIFF_STEP = 10
/** Below this, a correction that no longer shrinks is the noise of F, which the estimator sees in the residual. */
const NOISE = 1e-4

export interface NewtonLimits {
  tolerance: number
  /** The largest size that each slow state is known to reach. */
  sizes: Vector
}

/** A node of the macro mesh. */
export interface MacroNode {
  time: number
  y: Vector
  mean: Mean
  /** The largest modulus of a Floquet multiplier. */
  multiplier: number
}

/** One step of the averaged equations, eq. (3.8): a polynomial Y(t). */
export class MacroStep {
  readonly from: MacroNode
  readonly end: number
  readonly tableau: Tableau
  readonly resolution: Resolution
  /** Y − Y(start) at each stage. */
  readonly gains: Vector
  /** At each stage, as of Newton's last iteration. */
  readonly means: Mean[] = []
  /** The discrete F at each stage. */
  rates: Vector[] = []
  /** All modes; those of the slow switches count. */
  readonly modes: Vector
  /** The slow switch whose event ends the step; −1 if there is none. */
  event = -1
  /** Shared by a step and its unchanged copies on later levels, which reuse its orbits. */
  identity: object = {}
  private tolerance = Infinity

  constructor(from: MacroNode, end: number, resolution: Resolution, modes: Vector) {
    const size = from.y.length
    let stiffness = 0
    for (let k = 0; k < size; k++) stiffness = Math.max(stiffness, -from.mean.tangent.jacobian[k * size + k])
    this.from = from
    this.end = end
    this.tableau = schemeOf(resolution.degree, stiffness * (end - from.time) > STIFF_STEP)
    this.resolution = resolution
    this.gains = zeros(this.tableau.stages * size)
    this.modes = modes.slice()
  }

  get start(): number {
    return this.from.time
  }

  get length(): number {
    return this.end - this.from.time
  }

  /** Its points interlace the step's own and include both ends, and its order is higher by four. */
  get estimatorScheme(): Tableau {
    return lobatto(this.tableau.stages + 3)
  }

  /** Y at a fraction of the step. */
  at(fraction: number): Vector {
    const { y } = this.from
    const value = combine(
      fraction === 1 ? this.tableau.update : valueWeights(this.tableau, fraction),
      this.gains,
      y.length,
    )
    addScaled(value, 1, y)
    return value
  }

  /** Y′ at a fraction of the step. */
  slopeAt(fraction: number): Vector {
    const weights = slopeWeights(this.tableau, fraction).map((weight) => weight / this.length)
    return combine(weights, this.gains, this.from.y.length)
  }

  /** The stage whose orbit is the best start for one at this fraction. */
  nearestMean(fraction: number): Mean {
    const distances = this.tableau.nodes.map((node) => Math.abs(node - fraction))
    return this.means[distances.indexOf(Math.min(...distances))]
  }

  /** The size of each slow state's change over the step, with a little of the state's own. */
  scale(): Vector {
    const { y } = this.from
    const scale = y.map((value) => 1e-3 * Math.abs(value))
    this.gains.forEach((gain, p) => (scale[p % y.length] = Math.max(scale[p % y.length], Math.abs(gain))))
    return scale
  }

  /** Whether `other` is the same step of an earlier level, and so near that its orbits serve to within `tolerance`. */
  isUnchangedFrom(other: MacroStep, tolerance: number): boolean {
    const { mesh, degree } = other.resolution
    const same = other.end === this.end && mesh === this.resolution.mesh && degree === this.resolution.degree
    if (!same || other.tableau !== this.tableau || other.event >= 0 || other.tolerance > 10 * tolerance) return false
    return CURVATURE * relativeSize(difference(this.from.y, other.from.y), other.noisyScale()) ** 2 <= tolerance
  }

  /** Newton's method with the exact F′: from an earlier solution if there is one, and on an unchanged step's orbits if it has one. */
  solve(
    averager: Averager,
    { tolerance, sizes }: NewtonLimits,
    earlier: ((time: number) => Vector) | null,
    unchanged?: MacroStep,
  ): this {
    const { from, tableau, gains, means, resolution } = this
    const size = from.y.length
    this.tolerance = unchanged?.tolerance ?? tolerance
    this.identity = unchanged?.identity ?? this.identity
    if (unchanged) gains.set(unchanged.gains)
    else this.predict(earlier)
    for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      for (let i = 0; i < tableau.stages; i++) {
        const y = from.y.map((value, k) => value + gains[i * size + k])
        const anchor = means[i] ?? means[i - 1] ?? from.mean
        means[i] = unchanged
          ? shifted(unchanged.means[i], y)
          : averager.meanOf(averager.follow(y, resolution, anchor), y, anchor)
      }
      const jacobians = means.map(({ tangent }) => tangent.jacobian)
      const correction = new LinearStep(tableau, this.length, jacobians, this.scale()).solve(
        gains.map((gain) => -gain),
        means.map(({ rate }) => rate),
      )
      addScaled(gains, 1, correction)
      const scale = this.noisyScale()
      raisePeaks(scale, correction)
      const change = relativeSize(correction, scale)
      const rate = iteration === 0 ? CURVATURE * change : change / previous
      if (
        change * Math.min(1, 2 * rate) <= tolerance ||
        (iteration > 0 && rate > 0.5 && this.isNoise(correction, sizes))
      ) {
        this.rates = means.map(({ rate, tangent }, i) => {
          const updated = rate.slice()
          addProduct(updated, 1, tangent.jacobian, correction.subarray(i * size, (i + 1) * size))
          return updated
        })
        return this
      }
      if (!(change < Infinity) || (iteration > 1 && rate > 0.9)) break
      previous = change
    }
    throw new Trouble('blow-up', 'The slow states change too abruptly to follow.')
  }

  /** `scale`, but no smaller than the noise in a rate that is the mean of large terms of both signs. */
  noisyScale(): Vector {
    return this.scale().map((size, k) => Math.max(size, 1e-6 * this.length * this.means[0].activity[k]))
  }

  private isNoise(correction: Vector, sizes: Vector): boolean {
    const scale = this.noisyScale().map((size, k) => Math.max(size, 1e-3 * sizes[k]))
    return relativeSize(correction, scale) < NOISE
  }

  private predict(earlier: ((time: number) => Vector) | null): void {
    const { from, tableau, gains } = this
    if (earlier) {
      const start = earlier(this.start)
      tableau.nodes.forEach((node, i) =>
        earlier(this.start + node * this.length).forEach(
          (value, k) => (gains[i * start.length + k] = value - start[k]),
        ),
      )
      return
    }
    // One Newton step from Y = Y(start), which needs no new orbit.
    const { rate, tangent } = from.mean
    const scale = rate.map((value, k) => Math.abs(value) * this.length + Math.abs(from.y[k]))
    const jacobians = tableau.nodes.map(() => tangent.jacobian)
    new LinearStep(tableau, this.length, jacobians, scale).solve(
      gains,
      tableau.nodes.map(() => rate),
    )
  }
}
