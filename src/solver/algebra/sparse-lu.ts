import { generated } from './generated.ts'
import { type Vector, zeros } from './vector.ts'

/** Up to this many stored entries, the elimination is written out as straight-line code. */
const MAX_UNROLLED_FACTOR = 450
/** Written-out elimination is long, and repays its compilation only after this many uses. */
const USES_BEFORE_UNROLLING = 3000
/** The matrices are I + O(h) and their pivots have no units, so a smaller one means that the step is too long. */
export const SMALLEST_PIVOT = 1e-7

/** Where a sparse matrix keeps its entries, fill included: row by row, in the order of elimination. */
export interface Storage {
  /** By row: its unknown, where its entries begin, and where its diagonal is. */
  unknown: Int32Array
  begin: Int32Array
  diagonal: Int32Array
  /** By entry: the unknown that it multiplies. */
  column: Int32Array
  /** By unknown. */
  rowOf: Int32Array
}

type Substitution = (factors: Vector, b: Vector) => void

/** LU factors of a small matrix, with a fixed order of elimination, which makes them independent of the units of the unknowns. */
export class SparseLu {
  /** b ← A⁻¹·b */
  readonly solve: Substitution
  private readonly storage: Storage
  private readonly work: Vector
  private transposed: Substitution | undefined
  private unrolled: ((entries: Vector) => boolean) | undefined
  private uses = 0

  constructor(storage: Storage) {
    this.storage = storage
    this.work = zeros(storage.unknown.length)
    this.solve = unrollSolve(storage)
  }

  /** Overwrites the entries with the factors, the diagonal inverted. False if the matrix is singular. */
  factor(entries: Vector): boolean {
    if (++this.uses === USES_BEFORE_UNROLLING && entries.length <= MAX_UNROLLED_FACTOR)
      this.unrolled = unrollFactor(this.storage)
    if (this.unrolled) return this.unrolled(entries)
    const { work } = this
    const { begin, diagonal, column, rowOf } = this.storage
    for (let row = 0; row < diagonal.length; row++) {
      const first = begin[row]
      const middle = diagonal[row]
      const last = begin[row + 1]
      for (let p = first; p < last; p++) work[column[p]] = entries[p]
      for (let p = first; p < middle; p++) {
        const above = rowOf[column[p]]
        const multiplier = (entries[p] = work[column[p]] * entries[diagonal[above]])
        if (multiplier === 0) continue
        for (let q = diagonal[above] + 1, end = begin[above + 1]; q < end; q++)
          work[column[q]] -= multiplier * entries[q]
      }
      for (let p = middle; p < last; p++) entries[p] = work[column[p]]
      if (!(Math.abs(entries[middle]) > SMALLEST_PIVOT)) return false
      entries[middle] = 1 / entries[middle]
    }
    return true
  }

  /** b ← A⁻ᵀ·b */
  solveTransposed(factors: Vector, b: Vector): void {
    this.transposed ??= unrollSolveTransposed(this.storage)
    this.transposed(factors, b)
  }
}

/** The newest unknown comes last in each sum, for the pipeline's sake. */
function unrollSolve({ unknown, begin, diagonal, column }: Storage): Substitution {
  let source = ''
  unknown.forEach((own, row) => {
    source += `let x${own}=b[${own}]`
    for (let p = begin[row]; p < diagonal[row]; p++) source += `-f[${p}]*x${column[p]}`
    source += '\n'
  })
  for (let row = unknown.length - 1; row >= 0; row--) {
    source += `b[${unknown[row]}]=x${unknown[row]}=(x${unknown[row]}`
    for (let p = begin[row + 1] - 1; p > diagonal[row]; p--) source += `-f[${p}]*x${column[p]}`
    source += `)*f[${diagonal[row]}]\n`
  }
  return generated('f,b', source)
}

function unrollSolveTransposed({ unknown, begin, diagonal, column }: Storage): Substitution {
  let source = Array.from(unknown, (own) => `let x${own}=b[${own}]\n`).join('')
  unknown.forEach((own, row) => {
    source += `x${own}*=f[${diagonal[row]}]\n`
    for (let p = diagonal[row] + 1; p < begin[row + 1]; p++) source += `x${column[p]}-=f[${p}]*x${own}\n`
  })
  for (let row = unknown.length - 1; row >= 0; row--) {
    source += `b[${unknown[row]}]=x${unknown[row]}\n`
    for (let p = begin[row]; p < diagonal[row]; p++) source += `x${column[p]}-=f[${p}]*x${unknown[row]}\n`
  }
  return generated('f,b', source)
}

/** Each entry is its own value less the products of finished ones, in the order in which the loops subtract them. */
function unrollFactor({ begin, diagonal, column, rowOf }: Storage): (entries: Vector) => boolean {
  let source = ''
  diagonal.forEach((middle, row) => {
    const updates = new Map<number, string>()
    for (let p = begin[row]; p < begin[row + 1]; p++) {
      const value = `(f[${p}]${updates.get(column[p]) ?? ''})`
      const above = rowOf[column[p]]
      source += `const e${p}=f[${p}]=${p < middle ? `${value}*e${diagonal[above]}` : p === middle ? `1/${value}` : value}\n`
      for (let q = diagonal[above] + 1; p < middle && q < begin[above + 1]; q++)
        updates.set(column[q], `${updates.get(column[q]) ?? ''}-e${p}*e${q}`)
    }
    source += `if(!(Math.abs(e${middle})<${1 / SMALLEST_PIVOT}))return false\n`
  })
  return generated('f', `${source}return true`)
}
