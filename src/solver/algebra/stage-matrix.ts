import type { Elimination, Pattern } from './pattern.ts'
import { SparseLu } from './sparse-lu.ts'
import type { Vector } from './vector.ts'

/** The sparse matrix I − h·(A ⊗ J) of an implicit Runge–Kutta step. Vectors hold one stage after another. */
export class StageMatrix {
  readonly entryCount: number
  readonly lu: SparseLu
  private readonly diagonal: Int32Array
  /** By Jacobian entry and stage: the first of the stored entries that it feeds. */
  private readonly target: Int32Array
  private readonly stages: number
  private readonly pattern: Pattern

  constructor(pattern: Pattern, { order, coupled }: Elimination, stages: number) {
    const size = order.length
    this.stages = stages
    this.pattern = pattern
    this.entryCount = coupled.reduce((count, list) => count + list.length, 0) * stages * stages
    const [unknown, diagonal, rowOf] = [0, 1, 2].map(() => new Int32Array(size * stages))
    const begin = new Int32Array(size * stages + 1)
    const column = new Int32Array(this.entryCount)
    let row = 0
    let entry = 0
    for (const state of order)
      for (let i = 0; i < stages; i++) {
        unknown[row] = i * size + state
        rowOf[i * size + state] = row
        diagonal[row] = entry + coupled[state].indexOf(state) * stages + i
        for (const other of coupled[state]) for (let j = 0; j < stages; j++) column[entry++] = j * size + other
        begin[++row] = entry
      }
    this.target = new Int32Array(pattern.rows.length * stages)
    pattern.rows.forEach((state, e) => {
      const block = coupled[state].indexOf(pattern.columns[e]) * stages
      for (let i = 0; i < stages; i++) this.target[e * stages + i] = begin[rowOf[i * size + state]] + block
    })
    this.diagonal = diagonal
    this.lu = new SparseLu({ unknown, begin, diagonal, column, rowOf })
  }

  /** `jacobians` holds each stage's entries, `stride` apart. False if the matrix is singular. */
  factor(factors: Vector, h: number, a: Vector, jacobians: Vector, stride: number): boolean {
    const { stages, target, diagonal } = this
    const { offset, rows } = this.pattern
    factors.fill(0)
    for (let e = 0; e < rows.length; e++)
      for (let j = 0; j < stages; j++) {
        const entry = -h * jacobians[j * stride + offset + e]
        for (let i = 0; i < stages; i++) factors[target[e * stages + i] + j] = entry * a[i * stages + j]
      }
    for (let row = 0; row < diagonal.length; row++) factors[diagonal[row]] += 1
    return this.lu.factor(factors)
  }
}
