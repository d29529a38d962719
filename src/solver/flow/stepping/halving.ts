import { type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { ExplicitStepper } from './explicit.ts'
import type { Stepper } from './march.ts'
import { combine } from './polynomials.ts'
import { type NewtonBound, RadauStepper } from './radau.ts'
import { valueWeights } from './tableau.ts'

const EXPLICIT_ORDER = 8

/**
 * Takes a step whole and, if it is `checked`, again in two halves. The solution goes on from the halves, and their
 * distance from the whole is the step's error. Steps are explicit or, if `stiff`, Radau's.
 */
export class HalvingStepper implements Stepper {
  stiff = false
  checked = true
  readonly bound: NewtonBound
  /** Of the last attempt: what x gained, the halves less the whole, and the whole's stage gains if it was stiff. */
  readonly gain: Vector
  readonly error: Vector
  readonly stages: Vector
  private readonly system: System
  private readonly degree: number
  private readonly explicit: ExplicitStepper
  private implicit: RadauStepper | null = null
  /** The length that `stages` is a good guess for. */
  private guessed = NaN
  /** The weights of the whole step's stages at those of each half. */
  private readonly halves: number[][][] = []
  private readonly half: Vector
  private readonly middle: Vector
  private readonly part: Vector

  constructor(system: System, degree: number) {
    const { size } = system
    this.system = system
    this.degree = degree
    this.explicit = new ExplicitStepper(system)
    this.bound = { absolute: zeros(size), relative: 0 }
    ;[this.gain, this.error, this.middle, this.part] = [0, 1, 2, 3].map(() => zeros(size))
    ;[this.stages, this.half] = [0, 1].map(() => zeros(size * (degree + 1)))
  }

  get radau(): RadauStepper {
    return (this.implicit ??= new RadauStepper(this.system, this.degree))
  }

  get order(): number {
    return this.stiff ? 2 * this.degree + 1 : EXPLICIT_ORDER
  }

  /** The equations have changed. */
  restart(): void {
    this.implicit?.forget()
  }

  /** Offers the stage gains of a like step, of length h, as Newton's first guess; or says that there is none. */
  expect(stages: Vector | null, h: number): void {
    if (stages) this.stages.set(stages)
    this.guessed = stages ? h : NaN
  }

  /** Expects the next step to keep the pace of the last, of length h. */
  expectSamePace(h: number): void {
    const { stages, gain } = this
    this.radau.tableau.nodes.forEach((node, i) => {
      for (let k = 0; k < gain.length; k++) stages[i * gain.length + k] = node * gain[k]
    })
    this.guessed = h
  }

  attempt(t: number, h: number, x: Vector, end: Vector): boolean {
    if (!(this.stiff ? this.attemptStiff(t, h, x) : this.attemptExplicit(t, h, x, end))) return false
    let sum = 0
    for (let k = 0; k < x.length; k++) sum += end[k] = x[k] + this.gain[k]
    return sum - sum === 0
  }

  /** A stiff step's own polynomial. */
  interpolate({ start, stages }: { start: Vector; stages: Vector | null }, fraction: number): Vector {
    return combine(valueWeights(this.radau.tableau, fraction), stages!, start.length).map((gain, k) => gain + start[k])
  }

  private attemptExplicit(t: number, h: number, x: Vector, end: Vector): boolean {
    const { explicit, gain, error, middle, part } = this
    if (!explicit.attempt(t, h, x, end)) return false
    explicit.gain(h, this.checked ? error : gain)
    if (!this.checked) return true
    if (!explicit.attempt(t, h / 2, x, middle)) return false
    explicit.gain(h / 2, part)
    if (!explicit.attempt(t + h / 2, h / 2, middle, end)) return false
    explicit.gain(h / 2, gain)
    for (let k = 0; k < x.length; k++) error[k] = (gain[k] += part[k]) - error[k]
    return true
  }

  private attemptStiff(t: number, h: number, x: Vector): boolean {
    const { radau, stages, half, gain, error, middle, bound } = this
    const last = stages.length - x.length
    if (this.guessed !== h && this.guessed > 0) this.stretchGuess(h / this.guessed)
    const solved =
      (this.guessed > 0 && radau.solve(t, h, x, stages, bound, 0)) || radau.solve(t, h, x, stages.fill(0), bound, 0)
    this.guessed = solved ? h : NaN
    if (!solved) return false
    if (!this.checked) return (gain.set(stages.subarray(last)), true)
    if (!radau.solve(t, h / 2, x, this.partOfWhole(0, 0.5, half), bound, 1)) return false
    for (let k = 0; k < x.length; k++) middle[k] = x[k] + (gain[k] = half[last + k])
    this.partOfWhole(0.5, 0.5, half)
    for (let from = 0; from < half.length; from += x.length)
      for (let k = 0; k < x.length; k++) half[from + k] -= gain[k]
    if (!radau.solve(t + h / 2, h / 2, middle, half, bound, 1)) return false
    for (let k = 0; k < x.length; k++) error[k] = (gain[k] += half[last + k]) - stages[last + k]
    return true
  }

  /** A shorter step follows the guess's polynomial. A longer one only keeps its pace, since polynomials soon run wild. */
  private stretchGuess(ratio: number): void {
    const { stages } = this
    if (ratio < 1.1) stages.set(this.partOfWhole(0, ratio, this.half))
    else for (let p = 0; p < stages.length; p++) stages[p] *= ratio
  }

  /** The whole step's polynomial, less x, at the stages of a part of it. */
  private partOfWhole(from: number, length: number, out: Vector): Vector {
    const { stages } = this
    const { tableau } = this.radau
    const { size } = this.system
    const halves =
      length === 0.5
        ? (this.halves[2 * from] ??= tableau.nodes.map((node) => valueWeights(tableau, from + node / 2)))
        : null
    out.fill(0)
    for (let i = 0; i < tableau.stages; i++) {
      const weights = halves?.[i] ?? valueWeights(tableau, from + length * tableau.nodes[i])
      for (let j = 0; j < weights.length; j++)
        for (let k = 0, weight = weights[j]; k < size; k++) out[i * size + k] += weight * stages[j * size + k]
    }
    return out
  }
}
