import { addSparseProduct, type Pattern, transposed } from '../algebra/pattern.ts'
import { addScaled, dot, type Vector, zeros } from '../algebra/vector.ts'
import type { System } from '../compile/system.ts'
import type { Coupling, Sloped } from './coupling.ts'
import { stepFailure } from './stepping/failure.ts'
import type { Happening } from './stepping/march.ts'

/** Some expressions' derivatives at a point. */
interface Evaluated extends Sloped {
  entries: Vector
}

/**
 * An event, linearised. A perturbation moves it by δs = −(σ_x·δx + σ_p·δp)/σ̇. Each of its jumps E adds
 * E_x·(δx + g⁻·δs) + E_t·δs + E_p·δp to δx, and the change of equations adds (g⁻ − g⁺)·δs, and (f⁻ − f⁺)·δs to δ∫f.
 */
export class EventLink {
  readonly happening: Happening
  /** f⁻ − f⁺ */
  readonly outputJump: Vector
  /** From the last adjoint sweep: the weight of δs. */
  timingWeight = 0
  /** g⁻ and f⁻; g⁺ and f⁺. */
  readonly before: Vector
  readonly after: Vector
  private readonly timing: Evaluated
  /** The amounts of each round of jumps. */
  private readonly rounds: Evaluated[]
  /** −1/σ̇ */
  private readonly delay: number

  /** Leaves the modes as they were after the event. */
  constructor(system: System, happening: Happening, coupling: Coupling) {
    const { event, t, states, rounds, modesBefore, modesAfter } = happening
    const { size, scope, values } = system
    const evaluate = ({ kernel, byTime, byState, byDrive }: Sloped, x: Vector): Evaluated => {
      const entries = zeros(kernel.size)
      kernel.run(t, x, 0, entries, 0)
      return { kernel, byTime, byState, byDrive, entries }
    }
    const [before, after] = [(this.before = zeros(values.size)), (this.after = zeros(values.size))]
    this.happening = happening
    scope.modes.set(modesBefore)
    const timing = (this.timing = evaluate(coupling.timingOf(event), states))
    let finite = values.run(t, states, 0, before, 0)
    const x = rounds.length > 0 ? states.slice(0, size) : states
    this.rounds = rounds.map(({ jumps }) => {
      const evaluated = evaluate(coupling.amountsOf(system.jumpsOf(jumps).jumps), x)
      addScaled(x, 1, evaluated.entries)
      return evaluated
    })
    scope.modes.set(modesAfter)
    finite &&= values.run(t, x, 0, after, 0)
    // Rates that have no value just at a fixed event, as log(t) at 0, do no harm: nothing multiplies them.
    if (!finite) after.set(before.fill(0))
    if (!finite && timing.byState.rows.length > 0) throw stepFailure(system, states)
    this.outputJump = zeros(before.length - size)
    for (let k = size; k < before.length; k++) this.outputJump[k - size] = before[k] - after[k]
    const speed =
      (timing.byTime.rows.length ? timing.entries[timing.byTime.offset] : 0) + this.row(timing.byState, before)
    this.delay = speed === 0 ? 0 : -1 / speed
  }

  /** Carries δx across the event and returns δs. What δx gains is added to `gain` too. */
  forward(change: Vector, drive: Vector | null, gain?: Vector): number {
    const { timing, before, after } = this
    const shift = this.delay * (this.row(timing.byState, change) + (drive ? this.row(timing.byDrive, drive) : 0))
    if (shift === 0 && this.rounds.length === 0) return 0
    const gained = zeros(change.length)
    for (const { byState, byTime, byDrive, entries } of this.rounds) {
      const seen = change.map((value, k) => value + gained[k] + shift * before[k])
      addSparseProduct(gained, 1, byState, entries, seen)
      addSparseProduct(gained, shift, byTime, entries, ONE)
      if (drive) addSparseProduct(gained, 1, byDrive, entries, drive)
    }
    for (let k = 0; k < gained.length; k++) gained[k] += shift * (before[k] - after[k])
    addScaled(change, 1, gained)
    if (gain) addScaled(gain, 1, gained)
    return shift
  }

  /** The transpose of `forward`: carries λ back, with a further `weight` on δs, and adds to the gradient by the drive. */
  backward(adjoint: Vector, weight: number, gradient: Vector | null, gain?: Vector): void {
    const { timing, before, after } = this
    const gained = zeros(adjoint.length)
    const onShift = Float64Array.of(weight)
    for (const { byState, byTime, byDrive, entries } of this.rounds.toReversed()) {
      const seen = adjoint.map((value, k) => value + gained[k])
      addSparseProduct(gained, 1, transposed(byState), entries, seen)
      addSparseProduct(onShift, 1, transposed(byTime), entries, seen)
      if (gradient) addSparseProduct(gradient, 1, transposed(byDrive), entries, seen)
    }
    this.timingWeight = onShift[0] + dot(gained, before)
    for (let k = 0; k < gained.length; k++) this.timingWeight += adjoint[k] * (before[k] - after[k])
    addSparseProduct(gained, this.delay * this.timingWeight, transposed(timing.byState), timing.entries, ONE)
    if (gradient)
      addSparseProduct(gradient, this.delay * this.timingWeight, transposed(timing.byDrive), timing.entries, ONE)
    addScaled(adjoint, 1, gained)
    if (gain) addScaled(gain, 1, gained)
  }

  private row({ offset, columns }: Pattern, vector: Vector): number {
    let sum = 0
    for (let e = 0; e < columns.length; e++) sum += this.timing.entries[offset + e] * vector[columns[e]]
    return sum
  }
}

const ONE = Float64Array.of(1)
