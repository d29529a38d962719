import type { Vector } from './vector.ts'

/** A row replaces the diagonal one only if its entry is this many times larger. */
const PIVOT_ADVANTAGE = 4

/**
 * LU factors of a matrix stored by rows, made in place. Pivots are compared relative to `scale`, the size of each
 * row's unknown (repeated if shorter than the matrix), so that the choice does not depend on the states' units.
 */
export class DenseLu {
  private readonly entries: Vector
  private readonly size: number
  private readonly swaps: number[] = []

  constructor(entries: Vector, size: number, scale: Vector) {
    this.entries = entries
    this.size = size
    const rowScale: number[] = []
    for (let i = 0; i < size; i++) rowScale.push(scale[i % scale.length])
    for (let k = 0; k < size; k++) {
      this.swapRows(k, this.pivotRow(k, rowScale), rowScale)
      for (let i = k + 1; i < size; i++) {
        if (entries[i * size + k] === 0) continue
        const factor = (entries[i * size + k] /= entries[k * size + k])
        for (let j = k + 1; j < size; j++) entries[i * size + j] -= factor * entries[k * size + j]
      }
    }
  }

  /** Overwrites b with A⁻¹b. A singular matrix gives values that are not finite. */
  solve(b: Vector): void {
    const { entries, size } = this
    for (let k = 0; k < size; k++) swap(b, k, this.swaps[k])
    for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) b[i] -= entries[i * size + j] * b[j]
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) b[i] -= entries[i * size + j] * b[j]
      b[i] /= entries[i * size + i]
    }
  }

  /** Overwrites b with A⁻ᵀb. */
  solveTransposed(b: Vector): void {
    const { entries, size } = this
    for (let i = 0; i < size; i++) {
      b[i] /= entries[i * size + i]
      for (let j = i + 1; j < size; j++) b[j] -= entries[i * size + j] * b[i]
    }
    for (let i = size - 1; i > 0; i--) for (let j = 0; j < i; j++) b[j] -= entries[i * size + j] * b[i]
    for (let k = size - 1; k >= 0; k--) swap(b, k, this.swaps[k])
  }

  private pivotRow(k: number, rowScale: number[]): number {
    const { entries, size } = this
    let best = k
    let bestSize = entries[k * size + k] === 0 ? 0 : (PIVOT_ADVANTAGE * Math.abs(entries[k * size + k])) / rowScale[k]
    for (let i = k + 1; i < size; i++) {
      if (entries[i * size + k] === 0) continue
      const candidate = rowScale[i] > 0 ? Math.abs(entries[i * size + k]) / rowScale[i] : Number.MIN_VALUE
      if (candidate > bestSize) [best, bestSize] = [i, candidate]
    }
    return best
  }

  private swapRows(a: number, b: number, rowScale: number[]): void {
    this.swaps.push(b)
    if (a === b) return
    for (let j = 0; j < this.size; j++) swap(this.entries, a * this.size + j, b * this.size + j)
    swap(rowScale, a, b)
  }
}

export function swap(values: Vector | number[], a: number, b: number): void {
  const kept = values[a]
  values[a] = values[b]
  values[b] = kept
}
