import { generated } from './generated.ts'
import type { Elimination, Pattern } from './pattern.ts'
import { type Vector, zeros } from './vector.ts'

/** Up to this many stored entries, the substitutions are written out as straight-line code. */
const MAX_UNROLLED_ENTRIES = 700
/** The matrix is I + O(h) and its pivots have no units, so a smaller one means that the step is too long. */
const SMALLEST_PIVOT = 1e-7

type Substitution = (factors: Vector, b: Vector) => void

/**
 * The sparse matrix I − h·(A ⊗ J) of an implicit Runge–Kutta step, and its LU factors. Vectors hold one stage after
 * another. The order of elimination is fixed by the pattern, which makes the factors independent of the states' units.
 */
export class StageMatrix {
  readonly entryCount: number
  readonly solve: Substitution
  /** By row, in the order of elimination: its unknown, where its entries begin, and where its diagonal is. */
  private readonly unknown: Int32Array
  private readonly begin: Int32Array
  private readonly diagonal: Int32Array
  /** By stored entry: the unknown that it multiplies. */
  private readonly column: Int32Array
  private readonly rowOf: Int32Array
  /** By Jacobian entry and stage: the first of the stored entries that it feeds. */
  private readonly target: Int32Array
  private readonly work: Vector
  private readonly stages: number
  private readonly pattern: Pattern

  constructor(pattern: Pattern, { order, coupled }: Elimination, stages: number) {
    const size = order.length
    this.stages = stages
    this.pattern = pattern
    this.entryCount = coupled.reduce((count, list) => count + list.length, 0) * stages * stages
    this.unknown = new Int32Array(size * stages)
    this.begin = new Int32Array(size * stages + 1)
    this.diagonal = new Int32Array(size * stages)
    this.rowOf = new Int32Array(size * stages)
    this.column = new Int32Array(this.entryCount)
    this.work = zeros(size * stages)
    let row = 0
    let entry = 0
    for (const state of order)
      for (let i = 0; i < stages; i++) {
        this.unknown[row] = i * size + state
        this.rowOf[i * size + state] = row
        this.diagonal[row] = entry + coupled[state].indexOf(state) * stages + i
        for (const other of coupled[state]) for (let j = 0; j < stages; j++) this.column[entry++] = j * size + other
        this.begin[++row] = entry
      }
    this.target = new Int32Array(pattern.rows.length * stages)
    pattern.rows.forEach((state, e) => {
      const block = coupled[state].indexOf(pattern.columns[e]) * stages
      for (let i = 0; i < stages; i++) this.target[e * stages + i] = this.begin[this.rowOf[i * size + state]] + block
    })
    this.solve = this.entryCount <= MAX_UNROLLED_ENTRIES ? this.unrolled() : (factors, b) => this.substitute(factors, b)
  }

  /** `jacobians` holds each stage's entries, `stride` apart. The diagonal is stored inverted. False if singular. */
  factor(factors: Vector, h: number, a: Vector, jacobians: Vector, stride: number): boolean {
    const { stages, target, begin, diagonal, column, rowOf, work } = this
    const { offset, rows } = this.pattern
    factors.fill(0)
    for (let e = 0; e < rows.length; e++)
      for (let j = 0; j < stages; j++) {
        const entry = -h * jacobians[j * stride + offset + e]
        for (let i = 0; i < stages; i++) factors[target[e * stages + i] + j] = entry * a[i * stages + j]
      }
    for (let row = 0; row < diagonal.length; row++) {
      factors[diagonal[row]] += 1
      for (let p = begin[row]; p < begin[row + 1]; p++) work[column[p]] = factors[p]
      for (let p = begin[row]; p < diagonal[row]; p++) {
        const above = rowOf[column[p]]
        const multiplier = (factors[p] = work[column[p]] * factors[diagonal[above]])
        if (multiplier !== 0)
          for (let q = diagonal[above] + 1; q < begin[above + 1]; q++) work[column[q]] -= multiplier * factors[q]
      }
      for (let p = diagonal[row]; p < begin[row + 1]; p++) factors[p] = work[column[p]]
      if (!(Math.abs(factors[diagonal[row]]) > SMALLEST_PIVOT)) return false
      factors[diagonal[row]] = 1 / factors[diagonal[row]]
    }
    return true
  }

  solveTransposed(factors: Vector, b: Vector): void {
    const { unknown, begin, diagonal, column } = this
    for (let row = 0; row < unknown.length; row++) {
      const value = (b[unknown[row]] *= factors[diagonal[row]])
      for (let p = diagonal[row] + 1; p < begin[row + 1]; p++) b[column[p]] -= factors[p] * value
    }
    for (let row = unknown.length - 1; row > 0; row--) {
      const value = b[unknown[row]]
      for (let p = begin[row]; p < diagonal[row]; p++) b[column[p]] -= factors[p] * value
    }
  }

  private substitute(factors: Vector, b: Vector): void {
    const { unknown, begin, diagonal, column } = this
    for (let row = 1; row < unknown.length; row++) {
      let value = b[unknown[row]]
      for (let p = begin[row]; p < diagonal[row]; p++) value -= factors[p] * b[column[p]]
      b[unknown[row]] = value
    }
    for (let row = unknown.length - 1; row >= 0; row--) {
      let value = b[unknown[row]]
      for (let p = diagonal[row] + 1; p < begin[row + 1]; p++) value -= factors[p] * b[column[p]]
      b[unknown[row]] = value * factors[diagonal[row]]
    }
  }

  /** `substitute`, with its loops written out. The newest unknown comes last in each sum, for the pipeline's sake. */
  private unrolled(): Substitution {
    const { unknown, begin, diagonal, column } = this
    let source = ''
    for (let row = 0; row < unknown.length; row++) {
      source += `let x${unknown[row]}=b[${unknown[row]}]`
      for (let p = begin[row]; p < diagonal[row]; p++) source += `-f[${p}]*x${column[p]}`
      source += '\n'
    }
    for (let row = unknown.length - 1; row >= 0; row--) {
      source += `b[${unknown[row]}]=x${unknown[row]}=(x${unknown[row]}`
      for (let p = begin[row + 1] - 1; p > diagonal[row]; p--) source += `-f[${p}]*x${column[p]}`
      source += `)*f[${diagonal[row]}]\n`
    }
    return generated('f,b', source)
  }
}
