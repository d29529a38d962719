import { type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { ExplicitLanes } from './explicit-lanes.ts'
import type { Stepper } from './march.ts'
import { type NewtonBound, RadauStepper } from './radau.ts'

const EXPLICIT_ORDER = 8

/**
 * Takes a step whole and, if it is `checked`, again in two halves. The solution goes on from the halves, and their
 * distance from the whole is the step's error. Steps are explicit or, if `stiff`, Radau's.
 */
export class HalvingStepper implements Stepper {
  stiff = false
  checked = true
  readonly bound: NewtonBound
  /** Of the last attempt: what x gained, and the halves less the whole. */
  readonly gain: Vector
  readonly error: Vector
  private readonly system: System
  private readonly degree: number
  private explicit: ExplicitLanes | null = null
  private implicit: RadauStepper | null = null
  /** The length that Radau's stages are a good guess for. */
  private guessed = NaN
  private readonly middle: Vector
  private readonly part: Vector

  constructor(system: System, degree: number) {
    const { size } = system
    this.system = system
    this.degree = degree
    this.bound = { absolute: zeros(size), relative: 0 }
    ;[this.gain, this.error, this.middle, this.part] = [0, 1, 2, 3].map(() => zeros(size))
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
    if (stages) this.radau.guess(stages)
    this.guessed = stages ? h : NaN
  }

  /** Expects the next step to keep the pace of the last, of length h. */
  expectSamePace(h: number): void {
    this.radau.guessEvenly(this.gain)
    this.guessed = h
  }

  attempt(t: number, h: number, x: Vector, end: Vector): boolean {
    const { gain, error } = this
    if (!(this.stiff ? this.attemptStiff(t, h, x) : this.attemptExplicit(t, h, x))) return false
    let sum = 0
    for (let k = 0; k < x.length; k++) sum += end[k] = x[k] + gain[k]
    if (this.checked) for (let k = 0; k < x.length; k++) error[k] = gain[k] - error[k]
    return sum - sum === 0
  }

  /** These two leave the whole step's gain in `error` if it is checked. */
  private attemptExplicit(t: number, h: number, x: Vector): boolean {
    const { gain, error, middle, part } = this
    const explicit = (this.explicit ??= new ExplicitLanes(this.system))
    if (!this.checked) return explicit.attempt(t, h, x, gain, null)
    if (!explicit.attempt(t, h, x, error, part)) return false
    for (let k = 0; k < x.length; k++) middle[k] = x[k] + part[k]
    if (!explicit.attempt(t + h / 2, h / 2, middle, gain, null)) return false
    for (let k = 0; k < x.length; k++) gain[k] += part[k]
    return true
  }

  private attemptStiff(t: number, h: number, x: Vector): boolean {
    const { radau, bound, checked } = this
    const whole = checked ? this.error : this.gain
    if (this.guessed !== h && this.guessed > 0) radau.stretchGuess(h / this.guessed)
    let solved = this.guessed > 0 && radau.takeWhole(t, h, x, bound, whole)
    if (!solved) {
      radau.dropGuess()
      solved = radau.takeWhole(t, h, x, bound, whole)
    }
    this.guessed = solved ? h : NaN
    return solved && (!checked || radau.takeHalves(t, h, this.gain))
  }
}
