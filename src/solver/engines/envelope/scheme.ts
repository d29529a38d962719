import { DenseLu } from '../../algebra/dense.ts'
import { eigenvalues } from '../../algebra/eigen.ts'
import { type Vector, zeros } from '../../algebra/vector.ts'
import { combine, lagrange, legendre } from '../../flow/stepping/polynomials.ts'

/**
 * Collocation on the recurrence x_{n+1} = x_n + D(x_n) over N steps. The polynomial X(s) = x₀ + Z(s/N), Z(0) = 0, obeys
 * X(s + 1) − X(s) = D(X(s)) at the right Radau nodes of the sum over 0 … N − 1. In stages: Σ B_ij·Z_j = N·D(x₀ + Z_i).
 */
export class BlockScheme {
  /** N */
  readonly count: number
  /** θ_i = s_i/N; the last is 1 − 1/N. */
  readonly nodes: number[]
  /** B, by rows. */
  readonly matrix: Vector
  private readonly withStart: number[]
  private readonly atEnd: number[]
  private toLegendre: DenseLu | null = null

  constructor(count: number, stages: number) {
    this.count = count
    this.nodes = radauNodes(count, stages)
    this.withStart = [0, ...this.nodes]
    this.atEnd = lagrange(this.withStart, 1).slice(1)
    this.matrix = zeros(stages * stages)
    this.nodes.forEach((node, i) => this.matrix.set(this.slopeWeights(node), i * stages))
  }

  /** The weights of the Z_j in Z(θ). */
  weights(fraction: number): readonly number[] {
    return fraction === 1 ? this.atEnd : lagrange(this.withStart, fraction).slice(1)
  }

  /** Their weights in N·(Z(θ + 1/N) − Z(θ)), by the product rule for differences, which cancels nothing. */
  slopeWeights(fraction: number): number[] {
    const { withStart: nodes } = this
    const next = fraction + 1 / this.count
    return this.nodes.map((own) => {
      let product = 1
      let slope = 0
      let divisor = 1
      for (let k = 0; k < nodes.length; k++)
        if (nodes[k] !== own) {
          slope = slope * (next - nodes[k]) + product
          product *= fraction - nodes[k]
          divisor *= own - nodes[k]
        }
      return slope / divisor
    })
  }

  /** The weights of D at the nodes in the mean of D over the block. */
  get quadrature(): Vector {
    const weights = Float64Array.from(this.weights(1))
    new DenseLu(this.matrix.slice(), weights.length, Float64Array.of(1)).solveTransposed(weights)
    return weights
  }

  /** Z(θ), from the stages in a row. */
  at(fraction: number, stages: Vector): Vector {
    return combine(this.weights(fraction), stages, stages.length / this.nodes.length)
  }

  /** The four highest Legendre coefficients of the polynomial through the stages, the highest first; none below the quadratic. */
  highestCoefficients(stages: Vector): Vector[] {
    const { length } = this.nodes
    return [1, 2, 3, 4]
      .filter((back) => length - back >= 2)
      .map((back) => combine(this.legendreWeights(length - back), stages, stages.length / length))
  }

  /** The weights of values at the nodes in each Legendre coefficient of the polynomial through them. */
  legendreWeights(degree: number): Vector {
    const { nodes } = this
    const values = (): Vector =>
      zeros(nodes.length ** 2).map((_, p) => legendre(p % nodes.length, nodes[Math.floor(p / nodes.length)]))
    const weights = zeros(nodes.length)
    weights[degree] = 1
    ;(this.toLegendre ??= new DenseLu(values(), nodes.length, Float64Array.of(1))).solveTransposed(weights)
    return weights
  }
}

/** The eigenvalues of the Jacobi matrix of Chebyshev's discrete polynomials, whose last entry is set to make 1 − h one. */
function radauNodes(count: number, stages: number): number[] {
  const h = 1 / count
  const [middle, last] = [(1 - h) / 2, 1 - h]
  const matrix = zeros(stages * stages)
  let ratio = Infinity
  for (let k = 0; k < stages; k++) {
    const beta = k === 0 ? 0 : (k * k * (1 - (k * h) ** 2)) / (4 * (4 * k * k - 1))
    matrix[k * stages + k] = k < stages - 1 ? middle : last - beta / ratio
    if (k > 0) matrix[k * stages + k - 1] = matrix[(k - 1) * stages + k] = Math.sqrt(beta)
    ratio = last - middle - beta / ratio
  }
  const nodes = eigenvalues(matrix, stages).map(({ re }) => re)
  return nodes.sort((a, b) => a - b).with(-1, last)
}
