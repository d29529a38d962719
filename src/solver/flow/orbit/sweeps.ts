import { addSparseProduct, type Pattern, transposed } from '../../algebra/pattern.ts'
import { addScaled, dot, type Vector, zeros } from '../../algebra/vector.ts'
import type { Chain, ChainEvent, StepLink } from './chain.ts'

/** δy along a chain. */
export interface Drive {
  /** One stage after another. */
  inStep(link: StepLink): Vector
  atEvent(event: ChainEvent): Vector
}

export interface ForwardVisitor {
  /** δu at the step's start, and δX at its stages. */
  step(link: StepLink, change: Vector, stages: Vector): void
  /** Called with δu⁻ before the event, and with δs after it. */
  beforeEvent?(event: ChainEvent, change: Vector): void
  afterEvent?(event: ChainEvent, shift: number): void
}

/** Called with λ at the step's end, and with the weight that a source added to g at each stage would have. */
export type BackwardVisitor = (n: number, adjoint: Vector, sourceWeights: Vector) => void

/** The derivative of a chain and its transpose, eqs. (4.13) and (4.14). Both reuse the factors of the steps' matrices. */
export class Sweeps {
  private readonly chain: Chain
  private readonly stages: Vector
  private readonly sources: Vector
  /** One state's source at each stage. */
  private readonly column: Vector

  constructor(chain: Chain) {
    this.chain = chain
    this.stages = zeros(chain.tableau.stages * chain.system.size)
    this.sources = zeros(this.stages.length)
    this.column = zeros(chain.tableau.stages)
  }

  /** Carries δu through the period: (I − h·A⊗g_u)·δX = δu + h·(A ⊗ g_y)·δy in each step. */
  forward(change: Vector, drive: Drive | null = null, visitor: ForwardVisitor | null = null): void {
    const { chain, stages } = this
    const { spread, advance } = chain.stepper.sums
    const { solve } = chain.stepper.matrix.lu
    const size = change.length
    chain.system.meter.step(size, chain.stepCount)
    for (let n = 0, e = 0; ; n++) {
      for (; e < chain.events.length && chain.events[e].position === n; e++) {
        const event = chain.events[e]
        visitor?.beforeEvent?.(event, change)
        const shift = event.link.forward(change, drive && drive.atEvent(event))
        visitor?.afterEvent?.(event, shift)
      }
      if (n === chain.stepCount) return
      const link = chain.steps[n]
      spread(change, stages)
      if (drive) this.addDrive(link, drive.inStep(link))
      solve(link.step.factors, stages)
      visitor?.step(link, change, stages)
      advance(change, stages, change)
    }
  }

  /** Carries λ back through the period, for the functional λ·u(P) + outputWeights·∫f. */
  backward(adjoint: Vector, outputWeights: Vector | null, gradient: Vector | null, visitor?: BackwardVisitor): void {
    const { chain } = this
    chain.system.meter.step(adjoint.length, chain.stepCount)
    for (let n = chain.stepCount, e = chain.events.length - 1; ;) {
      for (; e >= 0 && chain.events[e].position === n; e--) {
        const { link } = chain.events[e]
        link.backward(adjoint, outputWeights ? dot(outputWeights, link.outputJump) : 0, gradient)
      }
      if (--n < 0) return
      const link = chain.steps[n]
      this.solveDual(link, adjoint, outputWeights)
      if (gradient || visitor) this.weighSources(link)
      if (gradient) this.addGradient(link, outputWeights, gradient)
      visitor?.(n, adjoint, this.sources)
      const { update } = chain.tableau
      for (let k = 0; k < adjoint.length; k++) {
        let sum = 0
        for (let i = 0; i < update.length; i++) sum += this.stages[i * adjoint.length + k] - update[i] * adjoint[k]
        adjoint[k] += sum
      }
    }
  }

  private addDrive({ step, coupled }: StepLink, drives: Vector): void {
    const { stages, chain, column } = this
    const { rateByDrive, kernel, driveCount } = chain.coupling
    const { offset, rows, columns } = rateByDrive
    for (let e = 0; e < rows.length; e++) {
      for (let j = 0; j < column.length; j++)
        column[j] = coupled[j * kernel.size + offset + e] * drives[j * driveCount + columns[e]]
      chain.stepper.sums.addSources(step.h, rows[e], column, stages)
    }
  }

  /** ν = (I − h·A⊗g_u)⁻ᵀ·(d_i·λ + h·b_i·f_uᵀ·W) */
  private solveDual({ step, coupled }: StepLink, adjoint: Vector, outputWeights: Vector | null): void {
    const { stages, chain } = this
    const { update, weights } = chain.tableau
    const { outputByState, kernel } = chain.coupling
    const { offset, rows, columns } = outputByState
    const size = adjoint.length
    for (let i = 0; i < update.length; i++) {
      for (let k = 0; k < size; k++) stages[i * size + k] = update[i] * adjoint[k]
      for (let e = 0; outputWeights && e < rows.length; e++)
        stages[i * size + columns[e]] +=
          step.h * weights[i] * coupled[i * kernel.size + offset + e] * outputWeights[rows[e]]
    }
    chain.stepper.matrix.lu.solveTransposed(step.factors, stages)
  }

  /** h·Σ_i a_ij·ν_i */
  private weighSources({ step }: StepLink): void {
    const { matrix: a, stages: count } = this.chain.tableau
    const { size } = this.chain.system
    for (let j = 0; j < count; j++)
      for (let k = 0; k < size; k++) {
        let sum = 0
        for (let i = 0; i < count; i++) sum += a[i * count + j] * this.stages[i * size + k]
        this.sources[j * size + k] = step.h * sum
      }
  }

  private addGradient({ step, coupled }: StepLink, outputWeights: Vector | null, gradient: Vector): void {
    const { rateByDrive, outputByDrive, kernel } = this.chain.coupling
    const { size } = this.chain.system
    this.chain.tableau.weights.forEach((weight, j) => {
      const sources = this.sources.subarray(j * size, (j + 1) * size)
      addSparseProduct(gradient, 1, transposed(rateByDrive), coupled, sources, j * kernel.size)
      if (outputWeights)
        addSparseProduct(gradient, step.h * weight, transposed(outputByDrive), coupled, outputWeights, j * kernel.size)
    })
  }
}

/** The same δy all through the period. */
export function constantDrive(drive: Vector, stages: number): Drive {
  const repeated = zeros(stages * drive.length)
  for (let i = 0; i < stages; i++) repeated.set(drive, i * drive.length)
  return { inStep: () => repeated, atEvent: () => drive }
}

/** Adds up δ∫f = ∫(f_u·δu + f_y·δy) + Σ(f⁻ − f⁺)·δs during a forward sweep, and notes how large δu gets. */
export class Response implements ForwardVisitor {
  readonly integral: Vector
  readonly peaks: Vector
  /** δf at each stage of the last step. */
  private readonly changes: Vector
  private readonly chain: Chain
  private readonly drive: Drive | null

  constructor(chain: Chain, drive: Drive | null) {
    this.chain = chain
    this.drive = drive
    this.integral = zeros(chain.system.outputCount)
    this.peaks = zeros(chain.system.size)
    this.changes = zeros(chain.tableau.stages * chain.system.outputCount)
  }

  step(link: StepLink, _change: Vector, stages: Vector): void {
    const { changes, integral, peaks } = this
    const { outputByState, outputByDrive, driveCount } = this.chain.coupling
    const { weights } = this.chain.tableau
    const size = peaks.length
    const count = integral.length
    for (let p = 0; p < changes.length; p++) changes[p] = 0
    this.addChanges(outputByState, link.coupled, stages, size)
    if (this.drive) this.addChanges(outputByDrive, link.coupled, this.drive.inStep(link), driveCount)
    for (let k = 0; k < count; k++) {
      let sum = 0
      for (let i = 0; i < weights.length; i++) sum += weights[i] * changes[i * count + k]
      integral[k] += link.step.h * sum
    }
    // One stage a step is enough for a size.
    for (let k = 0; k < size; k++) peaks[k] = Math.max(peaks[k], Math.abs(stages[k]))
  }

  afterEvent(event: ChainEvent, shift: number): void {
    addScaled(this.integral, shift, event.link.outputJump)
  }

  private addChanges({ offset, rows, columns }: Pattern, coupled: Vector, causes: Vector, size: number): void {
    const { changes } = this
    const count = this.integral.length
    const stride = this.chain.coupling.kernel.size
    for (let e = 0; e < rows.length; e++)
      for (let p = rows[e], q = offset + e, r = columns[e]; p < changes.length; p += count, q += stride, r += size)
        changes[p] += coupled[q] * causes[r]
  }
}
