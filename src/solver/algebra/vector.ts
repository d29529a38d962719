export type Vector = Float64Array

export const EPSILON = Number.EPSILON

/**
 * The engine keeps an array of up to 8 numbers among its objects. A longer one costs ten times as much to make, so those
 * of moderate length are cut from slabs, as Node's buffers are. A slab is freed with the last of them.
 */
const SLAB = { shortest: 9, longest: 256, length: 2048 }
let slab = new ArrayBuffer(0)
let cut = SLAB.length

export function zeros(length: number): Vector {
  if (length < SLAB.shortest || length > SLAB.longest) return new Float64Array(length)
  if (cut + length > SLAB.length) {
    slab = new ArrayBuffer(SLAB.length * Float64Array.BYTES_PER_ELEMENT)
    cut = 0
  }
  cut += length
  return new Float64Array(slab, (cut - length) * Float64Array.BYTES_PER_ELEMENT, length)
}

/** As `slice`, but quicker. */
export function copyOf(vector: Vector): Vector {
  const copy = zeros(vector.length)
  for (let i = 0; i < vector.length; i++) copy[i] = vector[i]
  return copy
}

/** Σ a[i]·b[from + i] over the length of `a`. */
export function dot(a: Vector, b: Vector, from = 0): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[from + i]
  return sum
}

/** Σ |a[i]·b[i]|: what `dot` would give if nothing cancelled. */
export function absoluteDot(a: Vector, b: Vector): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] * b[i])
  return sum
}

/** target += factor · source[from…] */
export function addScaled(target: Vector, factor: number, source: Vector, from = 0): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[from + i]
}

/** target += factor · matrix · vector, for a matrix stored by rows. */
export function addProduct(target: Vector, factor: number, matrix: Vector, vector: Vector): void {
  for (let row = 0; row < target.length; row++) target[row] += factor * dot(vector, matrix, row * vector.length)
}

/** target += factor · matrixᵀ · vector */
export function addTransposedProduct(target: Vector, factor: number, matrix: Vector, vector: Vector): void {
  for (let row = 0; row < vector.length; row++) addScaled(target, factor * vector[row], matrix, row * target.length)
}

export function difference(a: Vector, b: Vector): Vector {
  const result = zeros(a.length)
  for (let i = 0; i < a.length; i++) result[i] = a[i] - b[i]
  return result
}

/** Raises each peak to the size of the matching value. `values` may hold several vectors in a row. */
export function raisePeaks(peaks: Vector, values: Vector): void {
  const size = peaks.length
  for (let from = 0; size > 0 && from < values.length; from += size)
    for (let i = 0; i < size; i++) {
      const magnitude = Math.abs(values[from + i])
      if (magnitude > peaks[i]) peaks[i] = magnitude
    }
}

/** max |values[i]| / scale[i], with 0/0 as 0; NaN if a value is. `values` may hold several vectors in a row. */
export function relativeSize(values: Vector, scale: Vector): number {
  let largest = 0
  for (let i = 0; i < values.length; i++)
    if (values[i] !== 0) largest = Math.max(largest, Math.abs(values[i]) / scale[i % scale.length])
  return largest
}

export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i
  return best
}

export function sumOf<T>(items: readonly T[], term: (item: T, index: number) => number): number {
  let sum = 0
  for (let i = 0; i < items.length; i++) sum += term(items[i], i)
  return sum
}

export function maxOf<T>(items: readonly T[], term: (item: T) => number): number {
  let largest = 0
  for (const item of items) largest = Math.max(largest, term(item))
  return largest
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(highest, Math.max(lowest, value))
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i)
}
