import { type StageMatrix, stageMatrix } from '../../algebra/stage-matrix.ts'
import { type Vector, zeros } from '../../algebra/vector.ts'
import type { Stages } from '../../compile/kernel.ts'
import type { System } from '../../compile/system.ts'
import { type StageSums, stageSums } from './stage-code.ts'
import { schemeOf, type Tableau } from './tableau.ts'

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

/**
 * Radau steps for stiff equations. The unknowns are the gains Z_i = X_i − x, so a state that hardly moves keeps all the
 * digits of its motion: Z_i = h·Σ a_ij·g(t + c_j·h, x + Z_j), and the step gains the last of them.
 */
export class RadauStepper {
  readonly tableau: Tableau
  readonly matrix: StageMatrix
  private readonly system: System
  private readonly step: Stages
  private readonly linearised: Vector
  private readonly rates: Vector
  private readonly kept: { h: number; factors: Vector; serves: boolean }[]
  private readonly correction: Vector
  private readonly origin: Vector
  /** For rates that lie as `linearised` gives them, and as `values` does. */
  private readonly sums: [StageSums, StageSums]

  constructor(system: System, degree: number) {
    const { size, jacobian, elimination, linearised } = system
    const tableau = (this.tableau = schemeOf(degree, true))
    this.system = system
    this.matrix = stageMatrix(jacobian, elimination, tableau.stages)
    this.step = { t: 0, h: 0, stages: zeros(tableau.stages * size) }
    this.linearised = zeros(tableau.stages * linearised.size)
    this.rates = zeros(tableau.stages * size)
    this.kept = [0, 1].map(() => ({ h: NaN, factors: zeros(this.matrix.entryCount), serves: false }))
    this.correction = zeros(tableau.stages * size)
    this.origin = zeros(size)
    this.sums = [stageSums(tableau, size, linearised.size), stageSums(tableau, size, size)]
  }

  /** Improves the guess in `gains` by Newton's method. False if that fails. `slot` names the factors that may serve again. */
  solve(t: number, h: number, x: Vector, gains: Vector, bound: NewtonBound, slot: 0 | 1): boolean {
    const { system, correction, tableau } = this
    const kept = this.kept[slot]
    const reuses = Math.abs(kept.h - h) < 1e-9 * h && kept.serves
    system.meter.step(system.size)
    for (let iteration = 0, previous = Infinity, fresh = !reuses; iteration < MAX_ITERATIONS; iteration++) {
      if (fresh) kept.h = this.linearise(t, h, x, gains, this.linearised, kept.factors) ? h : NaN
      if (
        fresh ? Number.isNaN(kept.h) : !system.values.runStages(this.place(t, h, x, gains), tableau.nodes, this.rates)
      )
        break
      this.sums[fresh ? 0 : 1].residual(h, this.origin, gains, fresh ? this.linearised : this.rates, correction)
      this.matrix.lu.solve(kept.factors, correction)
      const size = this.correct(gains, bound)
      const rate = size / previous
      if (iteration > 0) kept.serves = rate < (reuses ? KEEP_FACTORS_BELOW : HARDLY_CHANGES)
      // With the factors kept, the next correction is about twice `rate` times this one.
      if (size * (iteration === 0 ? 1 : Math.min(1, 4 * rate)) <= 1) return true
      if (!(size < Infinity) || (iteration > 2 && rate > 1)) break
      fresh = rate > KEEP_FACTORS_BELOW
      previous = size
    }
    kept.h = NaN
    return false
  }

  /** The equations have changed, and no factors fit them. */
  forget(): void {
    for (const kept of this.kept) kept.h = NaN
  }

  /** Whether the last whole step's factors would serve another of its length. */
  get isSteady(): boolean {
    return this.kept[0].serves
  }

  /** Evaluates g and g_x at the stages, and factors I − h·(A ⊗ g_x). */
  linearise(t: number, h: number, x: Vector, gains: Vector, linearised: Vector, factors: Vector): boolean {
    const { system, tableau } = this
    system.meter.spend(factors.length)
    return (
      system.linearised.runStages(this.place(t, h, x, gains), tableau.nodes, linearised) &&
      this.matrix.factor(factors, h, tableau.matrix, linearised, system.linearised.size)
    )
  }

  /** The stages of a step, valid until the next call. */
  place(t: number, h: number, x: Vector, gains: Vector): Stages {
    const { step } = this
    const { stages } = step
    const { size } = this.system
    step.t = t
    step.h = h
    for (let from = 0; from < stages.length; from += size)
      for (let k = 0; k < size; k++) stages[from + k] = x[k] + gains[from + k]
    return step
  }

  /** Adds the correction, and returns its size over the bound. */
  private correct(gains: Vector, { absolute, relative }: NewtonBound): number {
    const { correction } = this
    const { size } = this.system
    let largest = 0
    for (let k = 0; k < size; k++) {
      let change = 0
      let gain = 0
      for (let p = k; p < gains.length; p += size) {
        change = Math.max(change, Math.abs(correction[p]))
        gain = Math.max(gain, Math.abs((gains[p] += correction[p])))
      }
      if (change !== 0) largest = Math.max(largest, change / (absolute[k] + relative * gain))
    }
    return largest
  }
}
