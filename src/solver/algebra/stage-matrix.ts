import { BlockLu } from './block-lu.ts'
import { generated } from './generated.ts'
import type { Elimination, Pattern } from './pattern.ts'
import { SparseLu } from './sparse-lu.ts'
import type { Vector } from './vector.ts'

/** Up to this many entries, straight-line code for each is quicker than loops over blocks. */
const MAX_UNROLLED = 450

/** The sparse matrix I − h·(A ⊗ J) of an implicit Runge–Kutta step. Vectors hold one stage after another. */
export interface StageMatrix {
  readonly entryCount: number
  readonly lu: Pick<SparseLu, 'solve' | 'solveTransposed'>
  /** `jacobians` holds each stage's entries, `stride` apart. False if the matrix is singular. */
  factor(factors: Vector, h: number, a: Vector, jacobians: Vector, stride: number): boolean
}

class BlockedMatrix implements StageMatrix {
  readonly entryCount: number
  readonly lu: BlockLu
  private readonly offset: number
  /** By Jacobian entry: its block. */
  private readonly blocks: Int32Array
  private readonly assemble: (...args: [Vector, number, Vector, Vector, number, number, Int32Array, Int32Array]) => void

  constructor({ offset, rows, columns }: Pattern, elimination: Elimination, stages: number) {
    const square = stages * stages
    const within = Array.from({ length: square }, (_, p) => p)
    this.lu = new BlockLu(elimination, stages)
    this.entryCount = this.lu.blockCount * square
    this.offset = offset
    this.blocks = rows.map((row, e) => this.lu.blockOf(row, columns[e]))
    this.assemble = generated(
      'f,h,a,J,w,o,T,D',
      `f.fill(0);${within.map((p) => `const a${p}=-h*a[${p}];`).join('')}
for(let e=0;e<T.length;e++){const t=T[e]*${square};${within
        .slice(0, stages)
        .map((j) => `const g${j}=J[${j}*w+o+e];`)
        .join('')}
${within.map((p) => `f[t+${p}]=a${p}*g${p % stages};`).join('')}}
for(let r=0;r<D.length;r++){const t=D[r]*${square};${within
        .slice(0, stages)
        .map((i) => `f[t+${i * (stages + 1)}]+=1;`)
        .join('')}}`,
    )
  }

  factor(factors: Vector, h: number, a: Vector, jacobians: Vector, stride: number): boolean {
    this.assemble(factors, h, a, jacobians, stride, this.offset, this.blocks, this.lu.diagonal)
    return this.lu.factor(factors)
  }
}

class UnrolledMatrix implements StageMatrix {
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
    const [unknown, diagonal, rowOf] = [0, 1, 2].map(() => new Int32Array(size * stages))
    order.forEach((state, rank) => {
      for (let i = 0; i < stages; i++) unknown[(rowOf[i * size + state] = rank * stages + i)] = i * size + state
    })
    const begin = new Int32Array(size * stages + 1)
    const columns: number[] = []
    unknown.forEach((own, row) => {
      const others = coupled[own % size]
      const entries = others.includes(own % size) ? [] : [own]
      for (const other of others) for (let j = 0; j < stages; j++) entries.push(j * size + other)
      entries.sort((a, b) => rowOf[a] - rowOf[b])
      diagonal[row] = columns.length + entries.indexOf(own)
      for (const entry of entries) columns.push(entry)
      begin[row + 1] = columns.length
    })
    const column = Int32Array.from(columns)
    this.entryCount = column.length
    this.target = new Int32Array(pattern.rows.length * stages)
    pattern.rows.forEach((state, e) => {
      for (let i = 0; i < stages; i++)
        this.target[e * stages + i] = column.indexOf(pattern.columns[e], begin[rowOf[i * size + state]])
    })
    this.diagonal = diagonal
    this.lu = new SparseLu({ unknown, begin, diagonal, column, rowOf })
  }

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

/** Only the matrices of small systems are written out as code, which is what makes them worth keeping. */
const MAX_KEPT = 100
const known = new Map<string, StageMatrix>()

/** A `StageMatrix` holds no values, so one serves all models whose Jacobians have the same pattern. */
export function stageMatrix(pattern: Pattern, elimination: Elimination, stages: number): StageMatrix {
  const size = elimination.order.length
  const blocks = elimination.coupled.reduce((sum, { length }) => sum + Math.max(1, length), 0)
  if (blocks * stages * stages > MAX_UNROLLED) return new BlockedMatrix(pattern, elimination, stages)
  const key = [size, stages, pattern.offset, pattern.rows, pattern.columns].join(' ')
  if (!known.has(key)) {
    if (known.size === MAX_KEPT) known.clear()
    known.set(key, new UnrolledMatrix(pattern, elimination, stages))
  }
  return known.get(key)!
}
