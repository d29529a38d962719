import { type Complex, eigenvalues, modulus } from '../../algebra/eigen.ts'
import { ritzValues } from '../../algebra/krylov.ts'
import { addProduct, addScaled, addTransposedProduct, type Vector, zeros } from '../../algebra/vector.ts'
import { conserve, type Invariant } from '../../compile/invariants.ts'
import type { Derivative } from '../../flow/derivative.ts'
import type { Kept } from '../../flow/kept.ts'
import type { Tape } from '../../flow/tape.ts'

/** Arnoldi's method is stopped after each of these numbers of steps; a Ritz value that moves less in between is trusted. */
const ARNOLDI: [number, number] = [12, 16]
const SETTLED_RITZ = 1e-4

/** D′ = M − I at one point, with M the monodromy matrix. */
export interface Slope {
  times(vector: Vector): Vector
  transposedTimes(vector: Vector): Vector
  /** The Floquet multipliers less 1. Of a large system, only those that stand apart from the rest. */
  readonly spectrum: Complex[]
  /** Frees what can be made again. */
  release(): void
}

export class DenseSlope implements Slope {
  /** By rows. */
  readonly matrix: Vector
  private known: Complex[] | undefined

  constructor(matrix: Vector) {
    this.matrix = matrix
  }

  /** Carries a direction for each state that is `read` by anything through the tapes, all at once. */
  static along(tapes: Tape[], derivative: Derivative, read: number[], invariants: Invariant[]): DenseSlope {
    const size = tapes[0].gain.length
    const tangents = read.map((k) => ({ change: zeros(size).fill(1, k, k + 1), gain: zeros(size) }))
    for (const tape of tapes) derivative.forward(tape, tangents)
    const matrix = zeros(size * size)
    tangents.forEach(({ gain }, j) =>
      conserve(invariants, gain).forEach((value, i) => (matrix[i * size + read[j]] = value)),
    )
    return new DenseSlope(matrix)
  }

  static between(slopes: DenseSlope[], weights: number[]): DenseSlope {
    const matrix = zeros(slopes[0].matrix.length)
    slopes.forEach((slope, j) => addScaled(matrix, weights[j], slope.matrix))
    return new DenseSlope(matrix)
  }

  get spectrum(): Complex[] {
    return (this.known ??= eigenvalues(this.matrix, Math.sqrt(this.matrix.length)))
  }

  times(vector: Vector): Vector {
    const product = zeros(vector.length)
    addProduct(product, 1, this.matrix, vector)
    return product
  }

  transposedTimes(vector: Vector): Vector {
    const product = zeros(vector.length)
    addTransposedProduct(product, 1, this.matrix, vector)
    return product
  }

  release(): void {}
}

/** For many states: each product is a sweep over the tapes, and no matrix is formed. */
export class SweptSlope implements Slope {
  readonly tapes: Tape[]
  private readonly derivative: Derivative
  private readonly sizes: Vector
  private readonly kept: Kept
  private known: Complex[] | undefined

  constructor(tapes: Tape[], derivative: Derivative, sizes: Vector) {
    this.tapes = tapes
    this.derivative = derivative
    this.kept = derivative.keep()
    this.sizes = sizes
  }

  get spectrum(): Complex[] {
    const { sizes } = this
    if (!this.known) {
      const scaled = (vector: Vector): Vector =>
        this.times(vector.map((value, k) => value * sizes[k])).map((value, k) => value / sizes[k])
      const [early, late] = ritzValues(scaled, sizes.length, ARNOLDI)
      this.known = late.filter((value) =>
        early.some(({ re, im }) => Math.hypot(re - value.re, im - value.im) <= SETTLED_RITZ * modulus(value)),
      )
    }
    return this.known
  }

  times(vector: Vector): Vector {
    const tangent = { change: vector.slice(), gain: zeros(vector.length) }
    for (const tape of this.tapes) this.derivative.forward(tape, [tangent], this.kept)
    return tangent.gain
  }

  transposedTimes(vector: Vector): Vector {
    const adjoint = { weights: vector.slice(), gain: zeros(vector.length), gradient: null }
    for (const tape of this.tapes.toReversed()) this.derivative.backward(tape, [adjoint], this.kept)
    return adjoint.gain
  }

  release(): void {
    this.kept.clear()
  }
}

/** ln|μ| for μ = 1 + λ, with its digits where λ is minute. */
export function growthOf({ re, im }: Complex): number {
  return Math.log1p(Math.max(-1, 2 * re + re * re + im * im)) / 2
}
