import { EPSILON, type Vector, zeros } from '../../algebra/vector.ts'

/** The Legendre polynomial of the given degree on [0, 1]. */
export function legendre(degree: number, x: number): number {
  let [previous, current] = [0, 1]
  for (let n = 0; n < degree; n++)
    [previous, current] = [current, ((2 * n + 1) * (2 * x - 1) * current - n * previous) / (n + 1)]
  return current
}

/** The roots strictly inside (0, 1) of a polynomial whose roots are simple and at least 1/200 apart. */
export function interiorRoots(polynomial: (x: number) => number): number[] {
  const cells = 201
  const roots: number[] = []
  for (let cell = 1; cell < cells - 1; cell++) {
    let [left, right] = [cell / cells, (cell + 1) / cells]
    const negative = polynomial(left) < 0
    if (negative === polynomial(right) < 0) continue
    for (let middle = (left + right) / 2; left < middle && middle < right; middle = (left + right) / 2)
      if (polynomial(middle) < 0 === negative) left = middle
      else right = middle
    roots.push(right)
  }
  return roots
}

/** The Lagrange basis on `nodes`, at x. */
export function lagrange(nodes: readonly number[], x: number): number[] {
  return nodes.map((own, i) => {
    let product = 1
    for (let k = 0; k < nodes.length; k++) if (k !== i) product *= (x - nodes[k]) / (own - nodes[k])
    return product
  })
}

/** The derivatives of the Lagrange basis on `nodes`, at x. */
export function lagrangeSlopes(nodes: readonly number[], x: number): number[] {
  return nodes.map((own, i) => {
    let [product, slope] = [1, 0]
    for (let k = 0; k < nodes.length; k++)
      if (k !== i) {
        slope = (slope * (x - nodes[k]) + product) / (own - nodes[k])
        product *= (x - nodes[k]) / (own - nodes[k])
      }
    return slope
  })
}

/** Σ weights[i] · (vector i), of vectors of the given size that lie in a row. */
export function combine(weights: ArrayLike<number>, vectors: Vector, size: number): Vector {
  const sum = zeros(size)
  for (let i = 0; i < weights.length; i++) for (let k = 0; k < size; k++) sum[k] += weights[i] * vectors[i * size + k]
  return sum
}

/** Where in (0, 1) the cubic with these end values and end slopes turns, and its value there. The slopes differ in sign. */
export function cubicTurn(start: number, slope0: number, end: number, slope1: number): { at: number; value: number } {
  const square = 3 * (end - start) - 2 * slope0 - slope1
  const cube = 2 * (start - end) + slope0 + slope1
  let [left, right] = [0, 1]
  for (let i = 0; i < 30; i++) {
    const x = (left + right) / 2
    if (slope0 + x * (2 * square + 3 * x * cube) < 0 === slope0 < 0) left = x
    else right = x
  }
  const at = (left + right) / 2
  return { at, value: start + at * (slope0 + at * (square + at * cube)) }
}

/** A root in (0, 1) of that cubic, which falls from above 0 to below: by Newton's method, and by bisection where that strays. */
export function cubicRoot(start: number, slope0: number, end: number, slope1: number): number {
  const square = 3 * (end - start) - 2 * slope0 - slope1
  const cube = 2 * (start - end) + slope0 + slope1
  let left = 0
  let right = 1
  let x = start > 0 ? start / (start - end) : 0.5
  for (let i = 0; i < 12; i++) {
    const value = start + x * (slope0 + x * (square + x * cube))
    if (value > 0) left = x
    else right = x
    const next = x - value / (slope0 + x * (2 * square + 3 * x * cube))
    if (!(Math.abs(next - x) > 4 * EPSILON * x)) break
    x = next > left && next < right ? next : (left + right) / 2
  }
  return x
}

/** All the turns of that cubic in (0, 1], in order. With end slopes of one sign there may be two. */
export function cubicTurns(
  start: number,
  slope0: number,
  end: number,
  slope1: number,
): { at: number; value: number; isCrest: boolean }[] {
  const square = 3 * (end - start) - 2 * slope0 - slope1
  const cube = 2 * (start - end) + slope0 + slope1
  const discriminant = square * square - 3 * cube * slope0
  if (!(discriminant > 0)) return []
  const larger = -(square + Math.sign(square || 1) * Math.sqrt(discriminant))
  return [slope0 / larger, larger / (3 * cube)]
    .filter((at) => at > 0 && at <= 1 + 1e-9)
    .sort((a, b) => a - b)
    .map((at) => ({
      at: Math.min(1, at),
      value: start + at * (slope0 + at * (square + at * cube)),
      isCrest: square + 3 * cube * at < 0,
    }))
}
