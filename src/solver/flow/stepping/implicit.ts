import { type StageMatrix, stageMatrix } from '../../algebra/stage-matrix.ts'
import { type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import type { Stepper } from './march.ts'
import { type StageSums, stageSums } from './stage-code.ts'
import type { Tableau } from './tableau.ts'

const MAX_ITERATIONS = 12
/** After a correction smaller than this the Jacobian is as good as unchanged. */
const KEEP_FACTORS_BELOW = 1e-6
/** A correction this small that no longer shrinks is rounding noise. */
const NOISE = 1e-9

/** A graded mesh has steps of several lengths. */
const RECENT_FACTORS = 6

const EMPTY = zeros(0)

/** One solved step: what linearised and adjoint sweeps need of it. */
export class Step {
  t = NaN
  h = NaN
  readonly start: Vector
  /** X, one stage after another. */
  readonly stages: Vector
  /** Of I − h·(A ⊗ g_x). */
  factors = EMPTY

  constructor(size: number, stages: number) {
    this.start = zeros(size)
    this.stages = zeros(size * stages)
  }
}

/** Solved steps, in order. */
export interface Guide {
  tableau: Tableau
  steps: Step[]
}

/** Writes a step's polynomial, at a fraction of the step, to out[to…]. */
export function interpolateStep(
  { nodes }: Tableau,
  { start, stages }: Step,
  fraction: number,
  out: Vector,
  to: number,
): void {
  const size = start.length
  for (let k = 0; k < size; k++) out[to + k] = start[k]
  for (let i = 0; i < nodes.length; i++) {
    let weight = fraction / nodes[i]
    for (let j = 0; j < nodes.length; j++) if (j !== i) weight *= (fraction - nodes[j]) / (nodes[i] - nodes[j])
    for (let k = 0; k < size; k++) out[to + k] += weight * (stages[i * size + k] - start[k])
  }
}

/** Factors, with what they were made from: equal steps of equations with a constant Jacobian share them. */
interface Factored {
  h: number
  linearised: Vector
  factors: Vector
}

/**
 * Takes steps of any tableau by Newton's method, each in `parts` equal parts. Steps stay in `steps` once `keep` is
 * called. Where x is longer than the system, its tail receives the integrals of the outputs.
 */
export class ImplicitStepper implements Stepper {
  readonly system: System
  readonly tableau: Tableau
  readonly parts: number
  readonly matrix: StageMatrix
  readonly sums: StageSums
  readonly steps: Step[] = []
  keptSteps = 0
  private readonly factored: Factored[] = []
  private keptFactors = 0
  private usedFactors = 0
  private readonly linearised: Vector
  private readonly correction: Vector
  private readonly outputs: Vector

  constructor(system: System, tableau: Tableau, parts: number) {
    this.system = system
    this.tableau = tableau
    this.parts = parts
    this.matrix = stageMatrix(system.jacobian, system.elimination, tableau.stages)
    this.sums = stageSums(tableau, system.size, system.linearised.size)
    this.linearised = zeros(tableau.stages * system.linearised.size)
    this.correction = zeros(tableau.stages * system.size)
    this.outputs = zeros(tableau.stages * system.outputCount)
  }

  /** A `guide` has solved the same stretch, and its steps give Newton's method its first guess. */
  attempt(t: number, h: number, x: Vector, end: Vector, guide?: Guide): boolean {
    const { system, parts, steps } = this
    this.usedFactors = this.keptFactors
    for (let i = 0; i < x.length; i++) end[i] = x[i]
    for (let part = 0; part < parts; part++) {
      const step = (steps[this.keptSteps + part] ??= new Step(system.size, this.tableau.stages))
      system.meter.step(system.size)
      const length = h / parts
      const from = t + part * length
      const guessed = !system.linear && this.guess(step, from, length, end, guide)
      if (
        !(guessed && this.solve(step, from, length, end)) &&
        !this.solve(this.flatten(step, end), from, length, end)
      ) {
        step.t = NaN
        return false
      }
      if (!this.finish(step, end)) return false
    }
    return true
  }

  keep(): void {
    this.keptSteps += this.parts
    this.keptFactors = this.usedFactors
  }

  forget(): void {
    this.keptSteps = this.keptFactors = 0
  }

  /** False if there is no better guess than constant states. */
  private guess(step: Step, t: number, h: number, x: Vector, guide: Guide | undefined): boolean {
    const { size } = this.system
    const { start, stages } = step
    if (guide) {
      this.tableau.nodes.forEach((node, i) => {
        const time = t + node * h
        const known = guide.steps.findLast((other) => other.t <= time) ?? guide.steps[0]
        interpolateStep(guide.tableau, known, (time - known.t) / known.h, stages, i * size)
      })
      return true
    }
    // The step that held this place in the last march will do, if it covered the same stretch. So will the one just
    // before, at low order, where steps are short.
    const adjacent = this.tableau.order <= 2 && Math.abs(step.t + step.h - t) < 0.3 * h
    if (!((adjacent ? 0 : Math.abs(step.t - t)) + Math.abs(step.h - h) < 0.3 * h)) return false
    for (let k = 0; k < size; k++) for (let p = k; p < stages.length; p += size) stages[p] += x[k] - start[k]
    return true
  }

  private flatten(step: Step, x: Vector): Step {
    this.sums.spread(x, step.stages)
    return step
  }

  private solve(step: Step, t: number, h: number, x: Vector): boolean {
    const { size, linear, tolerance } = this.system
    for (let k = 0; k < size; k++) step.start[k] = x[k]
    step.t = t
    step.h = h
    const factorsBefore = this.usedFactors
    for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      if (!this.system.linearised.runStages(step, this.tableau.nodes, this.linearised)) break
      if (previous > KEEP_FACTORS_BELOW && !this.factor(step, factorsBefore)) break
      this.correct(step)
      if (linear) return true
      const change = this.sizeOfCorrection(step)
      // What is left is about change·rate; a first, exact Newton step leaves about change².
      const rate = iteration === 0 ? 1e3 * change : change / previous
      if (change * Math.min(1, 2 * rate) <= tolerance || (change < NOISE && rate > 0.5)) return true
      if (!(change < Infinity) || (iteration > 3 && rate > 1)) break
      previous = change
    }
    this.usedFactors = factorsBefore
    return false
  }

  private factor(step: Step, free: number): boolean {
    const { linearised, matrix, factored } = this
    this.usedFactors = free
    for (let n = free - 1; n >= Math.max(0, free - RECENT_FACTORS); n--)
      if (this.matches(factored[n], step.h)) {
        step.factors = factored[n].factors
        return true
      }
    const slot = (factored[this.usedFactors++] ??= {
      h: NaN,
      linearised: zeros(linearised.length),
      factors: zeros(matrix.entryCount),
    })
    step.factors = slot.factors
    if (this.matches(slot, step.h)) return true
    slot.linearised.set(linearised)
    const regular = matrix.factor(slot.factors, step.h, this.tableau.matrix, linearised, this.system.linearised.size)
    slot.h = regular ? step.h : NaN
    return regular
  }

  private matches(known: Factored, h: number): boolean {
    if (!(Math.abs(known.h - h) <= 2e-13 * h)) return false
    const { linearised } = this
    const stride = this.system.linearised.size
    for (let from = 0; from < linearised.length; from += stride)
      for (let p = from + this.system.size; p < from + stride; p++)
        if (known.linearised[p] !== linearised[p]) return false
    return true
  }

  /** One Newton step on x + h·Σ a_ij·g_j − X_i = 0. */
  private correct({ h, start, stages, factors }: Step): void {
    const { correction } = this
    this.sums.residual(h, start, stages, this.linearised, correction)
    this.matrix.lu.solve(factors, correction)
    for (let p = 0; p < stages.length; p++) stages[p] += correction[p]
  }

  private sizeOfCorrection({ start, stages }: Step): number {
    const { size, floor } = this.system
    let largest = 0
    for (let k = 0; k < size; k++) {
      let scale = Math.max(floor[k], Math.abs(start[k]))
      let change = 0
      for (let p = k; p < stages.length; p += size) {
        scale = Math.max(scale, Math.abs(stages[p]))
        change = Math.max(change, Math.abs(this.correction[p]))
      }
      if (change !== 0) largest = Math.max(largest, change / (scale + change))
    }
    return largest
  }

  /** Moves x to the step's end. */
  private finish(step: Step, x: Vector): boolean {
    const { size, outputs: kernel } = this.system
    const { nodes, weights } = this.tableau
    if (!this.sums.advance(step.start, step.stages, x)) return false
    if (x.length === size) return true
    if (!kernel.runStages(step, nodes, this.outputs)) return false
    for (let i = 0; i < nodes.length; i++)
      for (let k = 0; k < kernel.size; k++) x[size + k] += step.h * weights[i] * this.outputs[i * kernel.size + k]
    return true
  }
}
