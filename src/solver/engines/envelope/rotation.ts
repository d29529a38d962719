import { DenseLu } from '../../algebra/dense.ts'
import { type Complex, modulus } from '../../algebra/eigen.ts'
import { absoluteDot, dot, relativeSize, type Vector, zeros } from '../../algebra/vector.ts'
import { type DenseSlope, growthOf } from './slope.ts'

/** Inverse iteration is shifted off the eigenvalue by this share of it, and gains about as many digits in each round. */
const [SHIFT, ROUNDS] = [1e-9, 3]

/** The mode of a pair of complex multipliers 1 + λ. Its part of a change of the states is Re(c·v), and c turns with 1 + λ. */
export class Rotation {
  /** λ */
  readonly value: Complex
  /** The right and the left eigenvector, each as its real and its imaginary part. */
  private readonly right: [Vector, Vector]
  private readonly left: [Vector, Vector]
  private readonly overlap: Complex

  constructor({ matrix }: DenseSlope, value: Complex, sizes: Vector) {
    const size = sizes.length
    const entries = zeros(4 * size * size)
    const set = (row: number, column: number, entry: number): number => (entries[2 * size * row + column] = entry)
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        set(size + i, size + j, set(i, j, matrix[i * size + j] - (i === j ? value.re + SHIFT * modulus(value) : 0)))
      set(size + i, i, -set(i, size + i, value.im))
    }
    const factors = new DenseLu(entries, 2 * size, sizes)
    const eigenvector = (scale: Vector, solve: (vector: Vector) => void): [Vector, Vector] => {
      let vector: Vector = zeros(2 * size).map((_, p) => scale[p % size] * Math.cos(p * p))
      for (let round = 0; round < ROUNDS; round++) {
        solve(vector)
        const length = relativeSize(vector, scale)
        vector = vector.map((part) => part / length)
      }
      return [vector.subarray(0, size), vector.subarray(size)]
    }
    const [a, b] = (this.right = eigenvector(sizes, (vector) => factors.solve(vector)))
    const [p, q] = (this.left = eigenvector(
      sizes.map((each) => 1 / each),
      (vector) => factors.solveTransposed(vector),
    ))
    this.value = value
    this.overlap = { re: (dot(p, a) + dot(q, b)) / 2, im: (dot(p, b) - dot(q, a)) / 2 }
  }

  /** −ln|1 + λ| */
  get damping(): number {
    return -growthOf(this.value)
  }

  /** The c of a change of the states. */
  coordinateOf(change: Vector): Complex {
    return quotient({ re: dot(this.left[0], change), im: -dot(this.left[1], change) }, this.overlap)
  }

  /** The c of states that gain so much in a period. */
  coordinateGaining(gain: Vector): Complex {
    return quotient(this.coordinateOf(gain), this.value)
  }

  /** The largest |c| of a change that is no larger than this in each state. */
  reachOf(bounds: Vector): number {
    return Math.hypot(...this.left.map((part) => absoluteDot(part, bounds))) / modulus(this.overlap)
  }

  /** Re(c·v) */
  changeAt({ re, im }: Complex): Vector {
    return this.right[0].map((part, k) => re * part - im * this.right[1][k])
  }
}

function quotient(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square }
}
