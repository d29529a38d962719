import { DOUBLE, Heap } from './simd/heap.ts'
import { PANEL, updateTrailing } from './simd/update.ts'
import type { Vector } from './vector.ts'

/** A row replaces the diagonal one only if its entry is this many times larger. */
const PIVOT_ADVANTAGE = 4
/** From this size on, vector instructions repay the copying. */
const LEAST_IN_PANELS = 20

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
    if (size < LEAST_IN_PANELS) this.eliminate(entries, size, 0, size, rowScale)
    else this.eliminateInPanels(rowScale)
  }

  /** Overwrites b with A⁻¹b. A singular matrix gives values that are not finite. */
  solve(b: Vector): void {
    const { entries, size } = this
    for (let k = 0; k < size; k++) swap(b, k, this.swaps[k])
    for (let i = 1; i < size; i++) b[i] -= this.rowTimes(b, i, 0, i)
    for (let i = size - 1; i >= 0; i--) b[i] = (b[i] - this.rowTimes(b, i, i + 1, size)) / entries[i * size + i]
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

  /** In two sums, which do not wait for each other. */
  private rowTimes(b: Vector, i: number, from: number, to: number): number {
    const { entries } = this
    const row = i * this.size
    let even = 0
    let odd = 0
    let j = from
    for (; j + 1 < to; j += 2) {
      even += entries[row + j] * b[j]
      odd += entries[row + j + 1] * b[j + 1]
    }
    return j < to ? even + odd + entries[row + j] * b[j] : even + odd
  }

  /** Eliminates some columns of a matrix whose rows lie `stride` apart. Of the columns after them, only their own rows are updated. */
  private eliminate(a: Vector, stride: number, from: number, to: number, rowScale: number[]): void {
    const { size } = this
    for (let k = from; k < to; k++) {
      const pivot = this.pivotRow(a, stride, k, rowScale)
      this.swaps.push(pivot)
      swap(rowScale, k, pivot)
      if (pivot !== k) for (let j = 0; j < size; j++) swap(a, k * stride + j, pivot * stride + j)
      for (let i = k + 1; i < size; i++) {
        if (a[i * stride + k] === 0) continue
        const factor = (a[i * stride + k] /= a[k * stride + k])
        for (let j = k + 1; j < to; j++) a[i * stride + j] -= factor * a[k * stride + j]
      }
    }
    for (let i = from + 1; i < to; i++)
      for (let k = from; k < i; k++)
        for (let j = to, factor = a[i * stride + k]; j < size; j++) a[i * stride + j] -= factor * a[k * stride + j]
  }

  private eliminateInPanels(rowScale: number[]): void {
    const { entries, size } = this
    const stride = size + (size % 2)
    const a = Heap.scratch(size * stride).fill(0)
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) a[i * stride + j] = entries[i * size + j]
    for (let k = 0; k < size; k += PANEL) {
      this.eliminate(a, stride, k, Math.min(size, k + PANEL), rowScale)
      const corner = a.byteOffset + (k * stride + k) * DOUBLE
      updateTrailing(corner, stride * DOUBLE, (stride - k) * DOUBLE, (size - k) * stride * DOUBLE)
    }
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) entries[i * size + j] = a[i * stride + j]
  }

  private pivotRow(a: Vector, stride: number, k: number, rowScale: number[]): number {
    let best = k
    let bestSize = a[k * stride + k] === 0 ? 0 : (PIVOT_ADVANTAGE * Math.abs(a[k * stride + k])) / rowScale[k]
    for (let i = k + 1; i < this.size; i++) {
      if (a[i * stride + k] === 0) continue
      const candidate = rowScale[i] > 0 ? Math.abs(a[i * stride + k]) / rowScale[i] : Number.MIN_VALUE
      if (candidate > bestSize) {
        best = i
        bestSize = candidate
      }
    }
    return best
  }
}

export function swap(values: Vector | number[], a: number, b: number): void {
  const kept = values[a]
  values[a] = values[b]
  values[b] = kept
}
