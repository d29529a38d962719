import { type Vector, zeros } from '../../algebra/vector.ts'
import type { Kernel } from '../../compile/kernel.ts'
import type { Trigger } from '../../compile/problem.ts'
import type { System } from '../../compile/system.ts'

/** Watches the conditions of jumps. They read only modes, so they change only at events. */
export class Triggers {
  private readonly all: Trigger[]
  private readonly conditions: Kernel
  private readonly asWritten: Kernel
  private readonly held: Vector
  private readonly now: Vector

  constructor(system: System) {
    this.all = system.problem.triggers
    this.conditions = system.compile(this.all.map(({ condition }) => condition))
    this.asWritten = system.compile(this.all.map(({ asWritten }) => asWritten))
    this.held = zeros(this.all.length)
    this.now = zeros(this.all.length)
  }

  /** Notes what holds at the start of a period. At the start of the run, t > 0 does not yet, though its mode is on. */
  arm(x: Vector, first: boolean): void {
    if (this.all.length > 0) (first ? this.asWritten : this.conditions).runUnchecked(0, x, 0, this.held, 0)
  }

  /** Those whose condition has turned true since it was last looked at. */
  fire(t: number, x: Vector): Trigger[] {
    const { all, held, now } = this
    if (all.length === 0) return []
    this.conditions.runUnchecked(t, x, 0, now, 0)
    const risen = all.filter((_, k) => now[k] !== 0 && held[k] === 0)
    held.set(now)
    return risen
  }
}
