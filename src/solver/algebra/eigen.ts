import { swap } from './dense.ts'
import { EPSILON, maxOf, type Vector, zeros } from './vector.ts'

export interface Complex {
  re: number
  im: number
}

const MAX_SWEEPS = 60

export function modulus({ re, im }: Complex): number {
  return Math.sqrt(re * re + im * im)
}

export function spectralRadius(matrix: Vector, size: number): number {
  return maxOf(eigenvalues(matrix, size), modulus)
}

/** The eigenvalues of a real matrix stored by rows, by balancing, Hessenberg form and the double-shift QR method. */
export function eigenvalues(matrix: Vector, size: number): Complex[] {
  if (size === 0) return []
  if (size === 1) return [{ re: matrix[0], im: 0 }]
  if (size === 2) return ofBlock(matrix, 2, 0)
  const found: Complex[] = []
  const { a, n } = withoutIsolated(matrix, size, found)
  balance(a, n)
  reduceToHessenberg(a, n)
  for (let last = n - 1, sweeps = 0; last >= 0;) {
    const first = sweeps > MAX_SWEEPS ? last - 1 : startOfBlock(a, n, last)
    if (first >= last - 1) {
      found.push(...(first === last ? [{ re: a[last * n + last], im: 0 }] : ofBlock(a, n, first)))
      last = first - 1
      sweeps = 0
    } else chaseBulge(a, n, first, last, ++sweeps % 10 === 0)
  }
  return found
}

/** A state that no other reads, or that reads no other, has its diagonal entry as an eigenvalue and defies balancing. */
function withoutIsolated(matrix: Vector, size: number, found: Complex[]): { a: Vector; n: number } {
  let kept = Array.from({ length: size }, (_, i) => i)
  for (let before = -1; kept.length !== before;) {
    const all = kept
    before = all.length
    kept = all.filter((i) => {
      const coupled =
        all.some((j) => j !== i && matrix[i * size + j] !== 0) && all.some((j) => j !== i && matrix[j * size + i] !== 0)
      if (!coupled) found.push({ re: matrix[i * size + i], im: 0 })
      return coupled
    })
  }
  const n = kept.length
  const a = zeros(n * n)
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a[i * n + j] = matrix[kept[i] * size + kept[j]]
  return { a, n }
}

/** The eigenvalues of the 2×2 block whose first row is k. */
function ofBlock(a: Vector, n: number, k: number): Complex[] {
  const [p, q, r, s] = [a[k * n + k], a[k * n + k + 1], a[(k + 1) * n + k], a[(k + 1) * n + k + 1]]
  const mean = (p + s) / 2
  const discriminant = ((p - s) / 2) ** 2 + q * r
  const root = Math.sqrt(Math.abs(discriminant))
  return [root, -root].map((part) => (discriminant >= 0 ? { re: mean + part, im: 0 } : { re: mean, im: part }))
}

/** A diagonal similarity that evens out row and column sums, which removes the states' units. */
function balance(a: Vector, n: number): void {
  for (let pass = 0, changed = true; changed && pass < 30; pass++) {
    changed = false
    for (let i = 0; i < n; i++) {
      let row = 0
      let column = 0
      for (let j = 0; j < n; j++)
        if (j !== i) {
          row += Math.abs(a[i * n + j])
          column += Math.abs(a[j * n + i])
        }
      const factor = 2 ** Math.round(Math.log2(row / column) / 2)
      if (!(factor > 0 && factor < Infinity) || (factor <= 2 && factor >= 0.5)) continue
      changed = true
      for (let j = 0; j < n; j++)
        if (j !== i) {
          a[i * n + j] /= factor
          a[j * n + i] *= factor
        }
    }
  }
}

function reduceToHessenberg(a: Vector, n: number): void {
  for (let k = 1; k < n - 1; k++) {
    let pivot = k
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k - 1]) > Math.abs(a[pivot * n + k - 1])) pivot = i
    if (a[pivot * n + k - 1] === 0) continue
    for (let j = 0; j < n; j++) swap(a, k * n + j, pivot * n + j)
    for (let i = 0; i < n; i++) swap(a, i * n + k, i * n + pivot)
    for (let i = k + 1; i < n; i++) {
      const factor = a[i * n + k - 1] / a[k * n + k - 1]
      if (factor === 0) continue
      a[i * n + k - 1] = 0
      for (let j = k; j < n; j++) a[i * n + j] -= factor * a[k * n + j]
      for (let j = 0; j < n; j++) a[j * n + k] += factor * a[j * n + i]
    }
  }
}

/** The first row of the trailing block that no negligible subdiagonal entry splits. */
function startOfBlock(a: Vector, n: number, last: number): number {
  for (let k = last; k > 0; k--) {
    const neighbours = Math.abs(a[k * n + k]) + Math.abs(a[(k - 1) * n + k - 1])
    if (!(Math.abs(a[k * n + k - 1]) > 16 * EPSILON * neighbours)) return k
  }
  return 0
}

/** One implicit QR sweep with the trailing 2×2 block's eigenvalues as shifts, or arbitrary ones to break a cycle. */
function chaseBulge(a: Vector, n: number, first: number, last: number, arbitrary: boolean): void {
  const at = (i: number, j: number): number => a[i * n + j]
  const nudge = Math.abs(at(last, last - 1)) + Math.abs(at(last - 1, last - 2))
  const trace = arbitrary ? 2 * at(last, last) + 1.5 * nudge : at(last - 1, last - 1) + at(last, last)
  const determinant = arbitrary
    ? (trace / 2) ** 2 + nudge ** 2 / 2
    : at(last - 1, last - 1) * at(last, last) - at(last - 1, last) * at(last, last - 1)
  const [corner, below] = [at(first, first), at(first + 1, first)]
  let x = corner * (corner - trace) + at(first, first + 1) * below + determinant
  let y = below * (corner + at(first + 1, first + 1) - trace)
  let z = below * at(first + 2, first + 1)
  for (let k = first; k < last; k++) {
    const third = Math.min(k + 2, last)
    if (k > first) {
      x = a[k * n + k - 1]
      y = a[(k + 1) * n + k - 1]
      z = k + 2 <= last ? a[(k + 2) * n + k - 1] : 0
    }
    const scale = Math.abs(x) + Math.abs(y) + Math.abs(z)
    if (scale === 0) continue
    x /= scale
    y /= scale
    z /= scale
    const length = Math.sqrt(x * x + y * y + z * z) * (x < 0 ? -1 : 1)
    // The reflection I − β·v·vᵀ with v = (1, y, z) maps the bulge onto its first entry.
    const beta = (x + length) / length
    y /= x + length
    z /= x + length
    const column = Math.max(first, k - 1)
    reflect(a, k * n + column, last - column + 1, 1, n, (third - k) * n, beta, y, z)
    reflect(a, first * n + k, Math.min(k + 3, last) - first + 1, n, 1, third - k, beta, y, z)
  }
}

/** Reflects `count` triples of entries, `stride` apart. The second and third of each lie so far after the first. */
function reflect(
  a: Vector,
  from: number,
  count: number,
  stride: number,
  second: number,
  third: number,
  beta: number,
  y: number,
  z: number,
): void {
  for (let p = from, end = from + count * stride; p < end; p += stride) {
    const amount = beta * (a[p] + y * a[p + second] + z * a[p + third])
    a[p] -= amount
    a[p + second] -= amount * y
    a[p + third] -= amount * z
  }
}
