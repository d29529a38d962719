import { DOUBLE, type Heap } from '../../algebra/simd/heap.ts'
import { type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { RadauCode } from './radau-code.ts'
import { schemeOf, type Tableau, valueWeights } from './tableau.ts'

const MAX_ITERATIONS = 8
/** The matrix is made anew while corrections shrink by less than this. */
const KEEP_FACTORS_BELOW = 0.03
/** If they shrink by this, the Jacobian hardly changes, and the next step of the same length starts with its factors. */
const HARDLY_CHANGES = 1e-4

/** The error that Newton's method may leave in a state: `absolute`, or `relative` times what the state gains. */
export interface NewtonBound {
  absolute: Vector
  relative: number
}

/** The whole step or a half: the addresses of its gains and its record, and the length that its factors were made for. */
interface Slot {
  gains: number
  record: number
  h: number
  /** Whether those would serve the next step too. */
  serves: boolean
}

/**
 * Radau steps for stiff equations. The unknowns are the gains Z_i = X_i − x, so a state that hardly moves keeps all the
 * digits of its motion: Z_i = h·Σ a_ij·g(t + c_j·h, x + Z_j), and the step gains the last of them.
 */
export class RadauStepper {
  readonly tableau: Tableau
  readonly code: RadauCode
  private readonly system: System
  private readonly heap: Heap
  private readonly whole: Slot
  private readonly half: Slot
  /** Addresses of a double for each state: x, the absolute bound, the first half's gain, and zeros. */
  private readonly at: Record<'start' | 'absolute' | 'gained' | 'nothing', number>
  /** Addresses of the weights of the whole step's stages: at those of each half, and at any others. */
  private readonly weights: number[]
  /** The leading coefficients of the stages' Lagrange polynomials. */
  private readonly leading: number[]
  private relative = 0

  constructor(system: System, degree: number) {
    const { heap } = system.scope
    const code = (this.code = new RadauCode(system, (this.tableau = schemeOf(degree, true))))
    const [start, absolute, gained, nothing] = [0, 1, 2, 3].map(() => heap.reserve(system.size * DOUBLE))
    this.system = system
    this.heap = heap
    this.at = { start, absolute, gained, nothing }
    ;[this.whole, this.half] = [0, 1].map(() => ({
      gains: heap.reserve(code.vectorBytes),
      record: heap.reserve(code.recordBytes),
      h: NaN,
      serves: false,
    }))
    this.weights = [0, 1, 2].map(() => heap.reserve(code.stages ** 2 * DOUBLE))
    const { nodes } = this.tableau
    this.leading = nodes.map((own) =>
      nodes.reduce((part, node) => (node === own ? part : part / (own - node)), 1 / own),
    )
    for (const second of [0, 1]) this.weigh(this.weights[second], second / 2, 1 / 2)
  }

  /** How many numbers the stage gains of a step take. They have a layout of their own. */
  get length(): number {
    return this.code.vectorBytes / DOUBLE
  }

  /** Those of the whole step. */
  copyStages(out: Vector): Vector {
    const doubles = this.heap.enter()
    for (let p = 0, from = this.whole.gains >> 3; p < out.length; p++) out[p] = doubles[from + p]
    return out
  }

  guess(stages: Vector): void {
    this.heap.enter().set(stages, this.whole.gains >> 3)
  }

  /** Guesses that the states gain so much, at an even pace. */
  guessEvenly(gain: Vector): void {
    const { code, tableau } = this
    const doubles = this.heap.enter()
    for (let i = 0; i < code.stages; i++) {
      const node = tableau.nodes[i % tableau.stages]
      for (let k = 0, p = (this.whole.gains >> 3) + code.indexOf(i); k < gain.length; k++, p += 2)
        doubles[p] = node * gain[k]
    }
  }

  /** A shorter step follows the guess's polynomial. A longer one only keeps its pace, since polynomials soon run wild. */
  stretchGuess(ratio: number): void {
    const { gains } = this.whole
    if (ratio >= 1.1) return this.scaleGuess(ratio)
    this.weigh(this.weights[2], 0, ratio)
    this.code.routines.mix(gains, gains, this.weights[2], this.at.nothing)
  }

  /** Guesses that the states stand still. */
  dropGuess(): void {
    const from = this.whole.gains / DOUBLE
    this.heap.enter().fill(0, from, from + this.code.vectorBytes / DOUBLE)
  }

  /** Takes the whole step from its guess, and writes what x gains. False if Newton's method fails. */
  takeWhole(t: number, h: number, x: Vector, { absolute, relative }: NewtonBound, gain: Vector): boolean {
    const { at } = this
    const doubles = this.heap.enter()
    for (let k = 0; k < x.length; k++) {
      doubles[(at.start >> 3) + k] = x[k]
      doubles[(at.absolute >> 3) + k] = absolute[k]
    }
    this.relative = relative
    return this.solve(t, h, this.whole, gain)
  }

  /** Takes the same step again in halves, and writes what x gains in both. */
  takeHalves(t: number, h: number, gain: Vector): boolean {
    const { at, whole, half, code } = this
    this.heap.enter()
    code.routines.mix(half.gains, whole.gains, this.weights[0], at.nothing)
    if (!this.solve(t, h / 2, half, gain)) return false
    const doubles = this.heap.enter()
    for (let k = 0; k < gain.length; k++) doubles[(at.start >> 3) + k] += doubles[(at.gained >> 3) + k] = gain[k]
    code.routines.mix(half.gains, whole.gains, this.weights[1], at.gained)
    if (!this.solve(t + h / 2, h / 2, half, gain)) return false
    for (let k = 0, gained = this.heap.enter(); k < gain.length; k++) gain[k] += gained[(at.gained >> 3) + k]
    return true
  }

  /** The equations have changed, and no factors fit them. */
  forget(): void {
    this.whole.h = this.half.h = NaN
  }

  /** Whether the last whole step's factors would serve another of its length. */
  get isSteady(): boolean {
    return this.whole.serves
  }

  /** A step's own polynomial. */
  interpolate(start: Vector, stages: Vector, fraction: number): Vector {
    const gain = zeros(start.length)
    valueWeights(this.tableau, fraction).forEach((weight, i) => {
      for (let k = 0, p = this.code.indexOf(i); k < gain.length; k++, p += 2) gain[k] += weight * stages[p]
    })
    return gain.map((value, k) => value + start[k])
  }

  private solve(t: number, h: number, slot: Slot, gain: Vector): boolean {
    const { system, code, at } = this
    const { meter } = system
    const { evaluate, linearise, correct } = code.routines
    const reuses = Math.abs(slot.h - h) < 1e-9 * h && slot.serves
    meter.step(system.size)
    meter.spend(code.recordBytes >> 5)
    system.values.lanes.load()
    const doubles = system.linearised.lanes.load()
    for (let iteration = 0, previous = Infinity, fresh = !reuses; iteration < MAX_ITERATIONS; iteration++) {
      meter.work.evaluations += this.tableau.stages
      if (
        !(fresh
          ? linearise(t, h, at.start, slot.gains, slot.record)
          : evaluate(t, h, at.start, slot.gains, slot.record))
      )
        break
      if (fresh) slot.h = h
      const size = correct(h, slot.gains, slot.record, at.absolute, this.relative)
      const rate = size / previous
      if (iteration > 0) slot.serves = rate < (reuses ? KEEP_FACTORS_BELOW : HARDLY_CHANGES)
      // With the factors kept, the next correction is about twice `rate` times this one.
      if (size * (iteration === 0 ? 1 : Math.min(1, 4 * rate)) <= 1) {
        for (let k = 0, p = (slot.gains >> 3) + code.indexOf(this.tableau.stages - 1); k < gain.length; k++, p += 2)
          gain[k] = doubles[p]
        return true
      }
      if (!(size < Infinity) || (iteration > 2 && rate > 1)) break
      fresh = rate > KEEP_FACTORS_BELOW
      previous = size
    }
    slot.h = NaN
    return false
  }

  private scaleGuess(factor: number): void {
    const doubles = this.heap.enter()
    for (let p = this.whole.gains >> 3, end = p + (this.code.vectorBytes >> 3); p < end; p++) doubles[p] *= factor
  }

  /** Writes the weights of the whole step's stages at the stages of a part of it. */
  private weigh(address: number, from: number, length: number): void {
    const { nodes, stages } = this.tableau
    const doubles = this.heap.enter()
    for (let i = 0; i < this.code.stages; i++) {
      const fraction = from + length * nodes[i % stages]
      for (let j = 0; j < stages; j++) {
        let weight = fraction * this.leading[j]
        for (let k = 0; k < stages; k++) if (k !== j) weight *= fraction - nodes[k]
        doubles[(address >> 3) + j * this.code.stages + i] = weight
      }
    }
  }
}
