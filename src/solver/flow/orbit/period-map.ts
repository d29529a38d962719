import { DenseLu } from '../../algebra/dense.ts'
import { type Complex, eigenvalues } from '../../algebra/eigen.ts'
import { norm, orthonormalise } from '../../algebra/krylov.ts'
import { addScaled, dot, type Vector, zeros } from '../../algebra/vector.ts'

/** Up to this many states the monodromy matrix is formed, at one sweep a column. */
const MAX_DENSE_SIZE = 16
const KRYLOV_TOLERANCE = 1e-13
/** The leading multipliers have been found once a solve with a generic right-hand side is this accurate. */
const SPECTRUM_TOLERANCE = 1e-5

/** Overwrites a vector with its image. */
type Operator = (vector: Vector) => void

/** The monodromy matrix M: what a period does to a small change in the fast states. */
export interface PeriodMap {
  /** b ← (I − M)⁻¹·b */
  solve: Operator
  /** b ← (I − Mᵀ)⁻¹·b */
  solveTransposed: Operator
  /** The Floquet multipliers; of a large system, the leading ones. */
  multipliers(): Complex[]
}

/** `scale` holds the size of each state. */
export function periodMap(apply: Operator, applyTransposed: Operator, scale: Vector): PeriodMap {
  if (scale.length <= MAX_DENSE_SIZE) return denseMap(apply, scale)
  const sizes = scale.map((size) => (size > 1e-150 ? size : Math.max(1e-150, leastPositive(scale))))
  const forward = new Subspace(apply, sizes)
  const backward = new Subspace(
    applyTransposed,
    sizes.map((size) => 1 / size),
  )
  return {
    solve: (b) => forward.solve(b, KRYLOV_TOLERANCE),
    solveTransposed: (b) => backward.solve(b, SPECTRUM_TOLERANCE),
    multipliers() {
      forward.solve(
        sizes.map((size, i) => size * Math.sin(1 + i * i)),
        SPECTRUM_TOLERANCE,
      )
      return forward.ritzValues()
    },
  }
}

function leastPositive(values: Vector): number {
  const positive = values.filter((value) => value > 0)
  return positive.length ? positive.reduce((a, b) => Math.min(a, b)) : 1
}

function denseMap(apply: Operator, scale: Vector): PeriodMap {
  const size = scale.length
  const monodromy = zeros(size * size)
  const complement = zeros(size * size)
  const column = zeros(size)
  for (let j = 0; j < size; j++) {
    column.fill(0)[j] = 1
    apply(column)
    for (let i = 0; i < size; i++) complement[i * size + j] = Number(i === j) - (monodromy[i * size + j] = column[i])
  }
  const factors = new DenseLu(complement, size, scale)
  return {
    solve: (b) => factors.solve(b),
    solveTransposed: (b) => factors.solveTransposed(b),
    multipliers: () => eigenvalues(monodromy, size),
  }
}

/**
 * Solves with I − M by minimising the residual over a subspace that grows as needed and is kept for later solves.
 * A period damps all but a few modes of a large system, so the subspace stays small.
 */
class Subspace {
  private readonly apply: Operator
  private readonly sizes: Vector
  /** An orthonormal basis V, in scaled states, and M·V. */
  private readonly basis: Vector[] = []
  private readonly images: Vector[] = []
  /** An orthonormal basis of (I − M)·V, and what I − M maps onto it. */
  private readonly residuals: Vector[] = []
  private readonly sources: Vector[] = []

  constructor(apply: Operator, sizes: Vector) {
    this.apply = apply
    this.sizes = sizes
  }

  /** x = b + z with (I − M)·z = M·b, which lies among the slow modes already. */
  solve(b: Vector, tolerance: number): void {
    const scaled = b.map((value, i) => value / this.sizes[i])
    const residual = this.image(scaled)
    const target = tolerance * Math.max(norm(residual), 1e-3 * norm(scaled))
    for (let k = 0; norm(residual) > target && (k < this.residuals.length || this.grow(residual)); k++) {
      const amount = dot(residual, this.residuals[k])
      addScaled(residual, -amount, this.residuals[k])
      addScaled(scaled, amount, this.sources[k])
    }
    for (let i = 0; i < b.length; i++) b[i] = scaled[i] * this.sizes[i]
  }

  ritzValues(): Complex[] {
    const { basis, images } = this
    const projected = Float64Array.from(basis.flatMap((row) => images.map((image) => dot(row, image))))
    return eigenvalues(projected, basis.length)
  }

  private image(scaled: Vector): Vector {
    const vector = scaled.map((value, i) => value * this.sizes[i])
    this.apply(vector)
    return vector.map((value, i) => value / this.sizes[i])
  }

  /** Extends the subspace by the residual or, if that is in it already, by the last image. */
  private grow(residual: Vector): boolean {
    if (this.basis.length === residual.length) return false
    let direction = residual.slice()
    if (orthonormalise(direction, this.basis) < 1e-6 * norm(residual)) {
      direction = this.residuals.at(-1)!.slice()
      if (!(orthonormalise(direction, this.basis) > 1e-14)) return false
    }
    const image = this.image(direction)
    const mapped = direction.map((value, i) => value - image[i])
    const source = direction.slice()
    const length = orthonormalise(mapped, this.residuals, (k, amount) => addScaled(source, -amount, this.sources[k]))
    this.basis.push(direction)
    this.images.push(image)
    this.residuals.push(mapped)
    this.sources.push(source.map((value) => value / length))
    return true
  }
}
