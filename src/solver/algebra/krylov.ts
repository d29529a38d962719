import { type Complex, eigenvalues } from './eigen.ts'
import { addScaled, dot, type Vector, zeros } from './vector.ts'

const MAX_DIMENSION = 80

export type Operator = (vector: Vector) => Vector

export function norm(vector: Vector): number {
  return Math.sqrt(dot(vector, vector))
}

/** Gram–Schmidt, twice. Returns the length that was left. */
export function orthonormalise(
  vector: Vector,
  basis: Vector[],
  onRemove?: (k: number, amount: number) => void,
): number {
  for (let pass = 0; pass < 2; pass++)
    basis.forEach((direction, k) => {
      const amount = dot(vector, direction)
      addScaled(vector, -amount, direction)
      onRemove?.(k, amount)
    })
  const length = norm(vector)
  for (let i = 0; i < vector.length; i++) vector[i] /= length
  return length
}

/** Solves A·x = b by least residuals over a growing Krylov space. Not a number if the tolerance is out of reach. */
export function leastResidual(apply: Operator, b: Vector, tolerance: number): Vector {
  const [x, residual] = [zeros(b.length), b.slice()]
  const target = tolerance * norm(b)
  const [images, sources]: Vector[][] = [[], []]
  for (let direction: Vector = residual; norm(residual) > target; direction = images.at(-1)!) {
    if (images.length === MAX_DIMENSION) return x.fill(NaN)
    const source = direction.slice()
    const image = apply(source)
    const length = orthonormalise(image, images, (k, amount) => addScaled(source, -amount, sources[k]))
    images.push(image)
    sources.push(source.map((value) => value / length))
    const amount = dot(residual, image)
    addScaled(residual, -amount, image)
    addScaled(x, amount, sources.at(-1)!)
  }
  return Number.isFinite(target) ? x : x.fill(NaN)
}

/** The Ritz values of Arnoldi's method after each of two numbers of steps, from a start in no special position. */
export function ritzValues(apply: Operator, size: number, steps: [number, number]): [Complex[], Complex[]] {
  const basis: Vector[] = [zeros(size).map((_, i) => Math.sin(1 + i * i))]
  const columns: number[][] = []
  orthonormalise(basis[0], [])
  for (let left = 1; columns.length < steps[1] && left > 1e-10;) {
    const image = apply(basis.at(-1)!)
    const column = basis.map(() => 0)
    left = orthonormalise(image, basis, (k, amount) => (column[k] += amount))
    columns.push([...column, left])
    basis.push(image)
  }
  const after = (most: number): Complex[] => {
    const n = Math.min(most, columns.length)
    return eigenvalues(
      zeros(n * n).map((_, p) => columns[p % n][Math.floor(p / n)] ?? 0),
      n,
    )
  }
  return columns.length < steps[1] ? [after(Infinity), after(Infinity)] : [after(steps[0]), after(steps[1])]
}
