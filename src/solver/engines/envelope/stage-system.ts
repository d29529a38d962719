import { DenseLu } from '../../algebra/dense.ts'
import { leastResidual } from '../../algebra/krylov.ts'
import { addSparseProduct, transposed } from '../../algebra/pattern.ts'
import type { StageMatrix } from '../../algebra/stage-matrix.ts'
import { addScaled, copyOf, type Vector, zeros } from '../../algebra/vector.ts'
import type { Derivative } from '../../flow/derivative.ts'
import type { BlockScheme } from './scheme.ts'
import type { DenseSlope, Slope, SweptSlope } from './slope.ts'

/** Krylov's method solves for corrections and weights to the first of these accuracies, and for errors and guesses to the second. */
const KRYLOV = { fine: 1e-5, rough: 1e-2 }
/** The factors of a block of up to this many states are kept for the adjoint. */
const KEPT_SIZE = 24

/** A block's equations, linearised: Σ B_ij·δZ_j − N·D′_i·δZ_i = r_i. Vectors hold one stage after another. */
export abstract class StageSystem<S extends Slope = Slope> {
  readonly scheme: BlockScheme
  readonly slopes: S[]
  protected readonly sizes: Vector

  /** `sizes` holds the size of each state. */
  constructor(scheme: BlockScheme, slopes: S[], sizes: Vector) {
    this.scheme = scheme
    this.slopes = slopes
    this.sizes = sizes
  }

  abstract solve(residual: Vector, roughly?: boolean): Vector
  abstract solveTransposed(weights: Vector): Vector

  /** Frees what can be made again. */
  release(): void {
    for (const slope of this.slopes) slope.release()
  }

  /** R·v: what a change at the start has become at the end. */
  carry(change: Vector): Vector {
    const end = this.respond(this.slopes.map((slope) => slope.times(change)))
    addScaled(end, 1, change)
    return end
  }

  /** The same, where a rough answer will do. */
  carryRoughly(change: Vector): Vector {
    return this.carry(change)
  }

  /** What the end gains if D gains so much at each node. */
  respond(sources: Vector[]): Vector {
    return this.scheme.at(1, this.solve(stacked(sources, this.scheme.count), true))
  }

  /** The same for one source at all nodes, where a rough answer will do. */
  respondRoughly(source: Vector): Vector {
    return this.respond(this.slopes.map(() => source))
  }

  /** Carries weights z of the end back to the start, in place. Returns the weight of D at each node. */
  carryBack(weights: Vector): Vector[] {
    const size = weights.length
    const dual = this.solveTransposed(
      stacked(this.scheme.weights(1).map((share) => weights.map((weight) => share * weight))),
    )
    const ofNodes = this.slopes.map((_, j) =>
      dual.subarray(j * size, (j + 1) * size).map((weight) => this.scheme.count * weight),
    )
    ofNodes.forEach((weight, j) => addScaled(weights, 1, this.slopes[j].transposedTimes(weight)))
    return ofNodes
  }
}

export function stacked(stages: Vector[], factor = 1): Vector {
  const size = stages[0].length
  const all = zeros(stages.length * size)
  for (let j = 0; j < stages.length; j++) for (let k = 0; k < size; k++) all[j * size + k] = factor * stages[j][k]
  return all
}

/** (matrix ⊗ I)·stages, or with the matrix transposed. */
export function mixed(matrix: Vector, stages: Vector, transpose = false): Vector {
  const count = Math.sqrt(matrix.length) | 0
  const size = (stages.length / count) | 0
  const all = zeros(stages.length)
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++) {
      const weight = matrix[transpose ? j * count + i : i * count + j]
      for (let k = 0; k < size; k++) all[i * size + k] += weight * stages[j * size + k]
    }
  return all
}

export class DenseStages extends StageSystem<DenseSlope> {
  private known: DenseLu | null = null

  override release(): void {
    if (this.sizes.length > KEPT_SIZE) this.known = null
  }

  private get factors(): DenseLu {
    if (this.known) return this.known
    const { scheme, slopes, sizes } = this
    const [size, stages] = [sizes.length, slopes.length]
    const width = size * stages
    const entries = zeros(width * width)
    // The rows of fast states are N times those of slow ones, and pivots are chosen with that in mind.
    const rowSizes = zeros(width)
    slopes.forEach(({ matrix }, i) => {
      for (let k = 0; k < size; k++) {
        const row = i * size + k
        rowSizes[row] = sizes[k]
        for (let l = 0; l < size; l++)
          rowSizes[row] +=
            Math.abs((entries[row * width + i * size + l] = -scheme.count * matrix[k * size + l])) * sizes[l]
        for (let j = 0; j < stages; j++) entries[row * width + j * size + k] += scheme.matrix[i * stages + j]
      }
    })
    return (this.known = new DenseLu(entries, width, rowSizes))
  }

  solve(residual: Vector): Vector {
    const solution = copyOf(residual)
    this.factors.solve(solution)
    return solution
  }

  solveTransposed(weights: Vector): Vector {
    const solution = copyOf(weights)
    this.factors.solveTransposed(solution)
    return solution
  }
}

/**
 * Solves by Krylov's method. The preconditioner takes a period for one implicit Euler step with the mean of g_x, so that
 * D′ ≈ (I − K)⁻¹·K with K = P·⟨g_x⟩. That is right for slow states and for fast ones alike, and leaves a sparse matrix:
 * (I − (I + N·A) ⊗ K)·δZ = (A ⊗ (I − K))·r, with A = B⁻¹.
 */
export class SweptStages extends StageSystem<SweptSlope> {
  private readonly derivative: Derivative
  private readonly matrix: StageMatrix
  private readonly inverse: Vector
  private readonly mean: Vector
  private readonly length: number
  private readonly factors: Vector

  constructor(scheme: BlockScheme, slopes: SweptSlope[], sizes: Vector, derivative: Derivative) {
    super(scheme, slopes, sizes)
    const stages = slopes.length
    const { tapes } = slopes[stages >> 1]
    const lu = new DenseLu(scheme.matrix.slice(), stages, Float64Array.of(1))
    this.derivative = derivative
    this.matrix = derivative.stageMatrix(stages)
    this.inverse = zeros(stages * stages).map((_, p) => Number(p % (stages + 1) === 0))
    for (let i = 0; i < stages; i++) lu.solveTransposed(this.inverse.subarray(i * stages, (i + 1) * stages))
    this.mean = derivative.meanJacobian(tapes[0])
    this.length = tapes.length * tapes[0].until
    this.factors = zeros(this.matrix.entryCount)
    const coefficients = this.inverse.map((entry, p) => scheme.count * entry + Number(p % (stages + 1) === 0))
    if (!this.matrix.factor(this.factors, this.length, coefficients, this.mean, 0)) this.factors.fill(NaN)
  }

  solve(residual: Vector, roughly = false): Vector {
    return this.iterate(residual, false, roughly ? KRYLOV.rough : KRYLOV.fine)
  }

  solveTransposed(weights: Vector): Vector {
    return this.iterate(weights, true, KRYLOV.fine)
  }

  override respondRoughly(source: Vector): Vector {
    return this.scheme.at(
      1,
      this.precondition(
        stacked(
          this.slopes.map(() => source),
          this.scheme.count,
        ),
        false,
      ),
    )
  }

  override carryRoughly(change: Vector): Vector {
    const pushed = zeros(change.length)
    addSparseProduct(pushed, this.length * this.scheme.count, this.derivative.pattern, this.mean, change)
    const stages = mixed(this.inverse, stacked(this.slopes.map(() => pushed)))
    this.matrix.lu.solve(this.factors, stages)
    const end = this.scheme.at(1, stages)
    addScaled(end, 1, change)
    return end
  }

  private iterate(right: Vector, transpose: boolean, tolerance: number): Vector {
    const { sizes, scheme } = this
    const size = sizes.length
    const scaled = (vector: Vector, power: number): Vector =>
      vector.map((value, p) => (power > 0 === transpose ? value / sizes[p % size] : value * sizes[p % size]))
    const apply = (vector: Vector): Vector => {
      const stages = scaled(vector, 1)
      const image = mixed(scheme.matrix, stages, transpose)
      this.slopes.forEach((slope, j) => {
        const stage = stages.subarray(j * size, (j + 1) * size)
        addScaled(
          image.subarray(j * size, (j + 1) * size),
          -scheme.count,
          transpose ? slope.transposedTimes(stage) : slope.times(stage),
        )
      })
      return scaled(this.precondition(image, transpose), -1)
    }
    return scaled(leastResidual(apply, scaled(this.precondition(right, transpose), -1), tolerance), 1)
  }

  private precondition(vector: Vector, transpose: boolean): Vector {
    const { lu } = this.matrix
    const size = this.sizes.length
    const pattern = transpose ? transposed(this.derivative.pattern) : this.derivative.pattern
    const source = vector.slice()
    if (transpose) lu.solveTransposed(this.factors, source)
    const damped = source.slice()
    for (let from = 0; from < source.length; from += size)
      addSparseProduct(
        damped.subarray(from, from + size),
        -this.length,
        pattern,
        this.mean,
        source.subarray(from, from + size),
      )
    const result = mixed(this.inverse, damped, transpose)
    if (!transpose) lu.solve(this.factors, result)
    return result
  }
}
