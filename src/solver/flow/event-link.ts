import { addSparseProduct, type Pattern, transposed } from '../algebra/pattern.ts'
import { addScaled, dot, type Vector, zeros } from '../algebra/vector.ts'
import type { System } from '../compile/system.ts'
import { stepFailure } from './stepping/failure.ts'
import type { Event } from './stepping/schedule.ts'
import type { Coupling, EventDerivatives } from './coupling.ts'

/**
 * An event on an orbit, linearised. A perturbation moves it by δs = −(σ_u·δu + σ_y·δy)/σ̇, and so
 *   δu⁺ = (I + E_u)(δu⁻ + g⁻·δs) + E_y·δy − g⁺·δs,      δ∫f = (f⁻ − f⁺)·δs.
 */
export class EventLink {
  event: Event = { kind: 'kick', index: 0 }
  t = 0
  /** The number of steps before it. */
  position = 0
  /** u⁻ */
  readonly states: Vector
  readonly modesBefore: Vector
  modesAfter: Vector
  /** f⁻ − f⁺ */
  readonly outputJump: Vector
  /** ∫f up to the event, once the orbit's ripple has been computed. */
  readonly integral: Vector
  /** From the last adjoint sweep: the weight of δs. */
  timingWeight = 0
  private readonly system: System
  /** g⁻ and f⁻; g⁺ and f⁺. */
  private readonly before: Vector
  private readonly after: Vector
  private readonly scratch: Vector
  private derivatives!: EventDerivatives
  private entries = zeros(0)
  /** −1/σ̇ */
  private delay = 0

  constructor(system: System) {
    this.system = system
    this.states = zeros(system.size)
    this.scratch = zeros(system.size)
    this.modesBefore = this.modesAfter = zeros(system.scope.modes.length)
    this.outputJump = zeros(system.outputCount)
    this.integral = zeros(system.outputCount)
    this.before = zeros(system.values.size)
    this.after = zeros(system.values.size)
  }

  linearise(coupling: Coupling): void {
    const { system, t, states, scratch, before, after, event } = this
    const derivatives = (this.derivatives = coupling.ofEvent(event))
    if (this.entries.length < derivatives.kernel.size) this.entries = zeros(derivatives.kernel.size)
    system.scope.modes.set(this.modesBefore)
    derivatives.kernel.run(t, states, 0, this.entries, 0)
    let finite = system.values.run(t, states, 0, before, 0)
    scratch.fill(0)
    if (event.kind === 'kick') finite &&= system.kicks[event.index].run(t, states, 0, scratch, 0)
    addScaled(scratch, 1, states)
    system.scope.modes.set(this.modesAfter)
    finite &&= system.values.run(t, scratch, 0, after, 0)
    const { timingByTime, timingByState, timingByDrive } = derivatives
    const movable = timingByState.rows.length + timingByDrive.rows.length > 0
    // Rates that have no value just at a fixed event, as log(t) at 0, do no harm: nothing multiplies them.
    if (!finite && movable) throw stepFailure(system, states)
    if (!finite) after.set(before.fill(0))
    for (let k = 0; k < system.outputCount; k++) this.outputJump[k] = before[system.size + k] - after[system.size + k]
    const speed = (timingByTime.rows.length ? this.entries[timingByTime.offset] : 0) + this.row(timingByState, before)
    this.delay = speed === 0 ? 0 : -1 / speed
  }

  /** Carries δu across the event and returns δs. */
  forward(change: Vector, drive: Vector | null): number {
    const { timingByState, timingByDrive, amountByState, amountByDrive } = this.derivatives
    const { scratch, entries } = this
    const shift = this.delay * (this.row(timingByState, change) + (drive ? this.row(timingByDrive, drive) : 0))
    if (this.event.kind === 'kick') {
      scratch.set(change)
      addScaled(scratch, shift, this.before)
      addSparseProduct(change, 1, amountByState, entries, scratch)
      if (drive) addSparseProduct(change, 1, amountByDrive, entries, drive)
    }
    if (shift !== 0) for (let k = 0; k < change.length; k++) change[k] += shift * (this.before[k] - this.after[k])
    return shift
  }

  /** The transpose of `forward`: carries λ back, with weights on ∫f, and adds to the gradient by the drive. */
  backward(adjoint: Vector, outputWeights: Vector | null, gradient: Vector | null): void {
    const { timingByState, timingByDrive, amountByState, amountByDrive } = this.derivatives
    const { scratch, entries } = this
    scratch.set(adjoint)
    addSparseProduct(adjoint, 1, transposed(amountByState), entries, scratch)
    if (gradient) addSparseProduct(gradient, 1, transposed(amountByDrive), entries, scratch)
    const outputs = outputWeights ? dot(outputWeights, this.outputJump) : 0
    this.timingWeight = dot(adjoint, this.before) - dot(scratch, this.after) + outputs
    this.addRow(adjoint, this.delay * this.timingWeight, timingByState)
    if (gradient) this.addRow(gradient, this.delay * this.timingWeight, timingByDrive)
  }

  private row({ offset, columns }: Pattern, vector: Vector): number {
    let sum = 0
    for (let e = 0; e < columns.length; e++) sum += this.entries[offset + e] * vector[columns[e]]
    return sum
  }

  private addRow(target: Vector, factor: number, { offset, columns }: Pattern): void {
    for (let e = 0; e < columns.length; e++) target[columns[e]] += factor * this.entries[offset + e]
  }
}
