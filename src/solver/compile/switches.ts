import { type Vector, zeros } from '../algebra/vector.ts'
import { isMode, type Node, reachable, TIME } from './graph.ts'
import { Kernel, Layout } from './kernel.ts'
import type { Problem } from './problem.ts'
import type { Scope } from './scope.ts'

/** Some of a problem's switches. A reading of them holds every σ, then every dσ/dt. */
export class SwitchSet {
  readonly count: number
  /** Indices into `Problem.switches`. */
  readonly indices: number[]
  readonly arguments: Node[]
  /** What the arguments depend on, as in `Node.uses`. */
  readonly uses: number
  /** Whether an argument holds a sine of t, or the like. */
  readonly oscillates: boolean
  private readonly isFloor: boolean[]
  private readonly scope: Scope
  private readonly modes: Vector
  private readonly kernel: Kernel
  private readonly scratch: Vector

  constructor(problem: Problem, scope: Scope, belongs: (uses: number) => boolean, slope: (argument: Node) => Node) {
    const { switches } = problem
    this.indices = switches.flatMap(({ argument }, index) => (belongs(argument.uses) ? [index] : []))
    this.count = this.indices.length
    this.arguments = this.indices.map((index) => switches[index].argument)
    this.uses = this.arguments.reduce((all, { uses }) => all | uses, 0)
    this.oscillates = reachable(this.arguments, isMode).some(
      ({ op, uses }) => uses & TIME && ['sin', 'cos', 'tan'].includes(op),
    )
    this.isFloor = this.indices.map((index) => switches[index].kind === 'floor')
    this.scope = scope
    this.modes = scope.modes
    this.kernel = new Kernel(scope, new Layout([...this.arguments, ...this.arguments.map(slope)]))
    this.scratch = this.newReading()
  }

  newReading(): Vector {
    return zeros(2 * this.count)
  }

  /** A σ that is not a number belongs to a branch that is not in use, and never triggers. */
  read(t: number, x: Vector, reading: Vector): void {
    if (this.count > 0) this.kernel.runUnchecked(t, x, 0, reading, 0)
  }

  /** The value of σ past which switch k leaves its mode, going up (+1) or down (−1). */
  bound(k: number, direction: number): number {
    const mode = this.modes[this.indices[k]]
    if (this.isFloor[k]) return direction > 0 ? mode + 1 : mode
    return direction > 0 === (mode === 0) ? 0 : direction * Infinity
  }

  flip(k: number, direction: number): void {
    this.modes[this.indices[k]] += direction
  }

  /**
   * Sets the modes from the arguments, which may read other modes in their turn. Given a reading from before an event,
   * only switches whose argument has changed since are set: the others are on their side already, up to rounding.
   */
  settle(t: number, x: Vector, before?: Vector): void {
    const held = before && this.count > 0 ? this.modes.slice() : null
    for (let pass = 0, changed = true; changed && pass < this.count; pass++) {
      changed = false
      this.scope.meter.spend(this.count)
      this.read(t, x, this.scratch)
      for (let k = 0; k < this.count; k++) {
        const argument = this.scratch[k]
        const mode = held && before![k] === argument ? held[this.indices[k]] : this.modeFor(k, argument)
        changed ||= mode !== this.modes[this.indices[k]]
        this.modes[this.indices[k]] = mode
      }
    }
  }

  /**
   * Conditions such as u > a and u ≥ a change on one surface, one after the other. If the equations in between would
   * send the solution back, as in the given reading, the second goes with the first. Returns whether it did.
   */
  flipCompanion(index: number, direction: number, reading: Vector): boolean {
    const k = this.indices.indexOf(index)
    if (k < 0 || this.isFloor[k] || !(direction * reading[this.count + k] < 0)) return false
    const companion = this.indices.find(
      (other, j) =>
        !this.isFloor[j] &&
        areOpposite(this.arguments[k], this.arguments[j]) &&
        this.modes[other] === this.modes[index],
    )
    if (companion !== undefined) this.modes[companion] -= direction
    return companion !== undefined
  }

  private modeFor(k: number, argument: number): number {
    if (!Number.isFinite(argument)) return Number(!this.isFloor[k] && argument > 0)
    return this.isFloor[k] ? Math.floor(argument) : Number(argument >= 0)
  }

  /** Takes this set's modes from a copy of all modes. */
  adopt(modes: Vector): void {
    for (const index of this.indices) this.modes[index] = modes[index]
  }
}

function areOpposite(a: Node, b: Node): boolean {
  if (a.op === 'sub' && b.op === 'sub') return a.args[0] === b.args[1] && a.args[1] === b.args[0]
  return (a.op === 'neg' && a.args[0] === b) || (b.op === 'neg' && b.args[0] === a)
}
