import { DenseLu } from '../../../algebra/dense.ts'
import { addScaled, addTransposedProduct, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Tableau } from '../../../flow/stepping/tableau.ts'

/** One macro step of the linear equation e′ = F′·e + r, and of its adjoint Z′ = −F′ᵀ·Z. */
export class LinearStep {
  private readonly tableau: Tableau
  private readonly length: number
  private readonly jacobians: Vector[]
  private readonly size: number
  private readonly factors: DenseLu

  /** `jacobians` holds F′ at each stage, and `scale` the size of each slow state. */
  constructor(tableau: Tableau, length: number, jacobians: Vector[], scale: Vector) {
    const { stages, matrix: a } = tableau
    const size = scale.length
    const total = stages * size
    const entries = zeros(total * total)
    for (let i = 0; i < stages; i++)
      for (let j = 0; j < stages; j++)
        for (let p = 0; p < size; p++)
          for (let q = 0; q < size; q++)
            entries[(i * size + p) * total + j * size + q] =
              Number(i === j && p === q) - length * a[i * stages + j] * jacobians[j][p * size + q]
    this.tableau = tableau
    this.length = length
    this.jacobians = jacobians
    this.size = size
    this.factors = new DenseLu(entries, total, scale)
  }

  /** e at the stages, one after another, from e at the start and r at the stages. */
  forward(start: Vector, sources: Vector[]): Vector {
    const stages = zeros(this.tableau.stages * this.size)
    for (let p = 0; p < stages.length; p++) stages[p] = start[p % this.size]
    return this.solve(stages, sources)
  }

  /** Overwrites b with (I − K·A⊗F′)⁻¹·(b + K·A·r). */
  solve(b: Vector, sources: Vector[]): Vector {
    const { stages, matrix: a } = this.tableau
    for (let i = 0; i < stages; i++)
      for (let j = 0; j < stages; j++)
        for (let k = 0; k < this.size; k++) b[i * this.size + k] += this.length * a[i * stages + j] * sources[j][k]
    this.factors.solve(b)
    return b
  }

  /**
   * From Z at the step's end: Z at its start, and the weights W for which a source changes Z·e by K·Σ b_j·W_j·r_j.
   * With ν = (I − K·A⊗F′)⁻ᵀ·(K·b_i·F′ᵀ·Z), they are Z + Σ ν_i and W_j = Z + Σ a_ij·ν_i / b_j.
   */
  backward(end: Vector): { start: Vector; weights: Vector[] } {
    const { stages, matrix: a, weights: b, nodes } = this.tableau
    const { size } = this
    const dual = zeros(stages * size)
    // Where the last stage is the step's end, ν = (I − K·A⊗F′)⁻ᵀ·(0, …, 0, Z) serves, and stiff terms do not cancel.
    const direct = nodes[stages - 1] === 1
    if (direct) dual.set(end, (stages - 1) * size)
    else
      for (let i = 0; i < stages; i++)
        addTransposedProduct(dual.subarray(i * size, (i + 1) * size), this.length * b[i], this.jacobians[i], end)
    this.factors.solveTransposed(dual)
    const gather = (share: (i: number) => number): Vector => {
      const sum = direct ? zeros(size) : end.slice()
      for (let i = 0; i < stages; i++) addScaled(sum, share(i), dual, i * size)
      return sum
    }
    return { start: gather(() => 1), weights: nodes.map((_, j) => gather((i) => a[i * stages + j] / b[j])) }
  }
}
