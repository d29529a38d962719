import { type Vector, zeros } from '../../algebra/vector.ts'
import { Branches } from '../../compile/branches.ts'
import { isMode, type Node, reachable } from '../../compile/graph.ts'
import { Enclosure, EVERYTHING } from '../../compile/interval.ts'
import type { Kernel } from '../../compile/kernel.ts'
import type { System } from '../../compile/system.ts'

/** The rates are compared at these distances from a denominator's root, as fractions of the step. */
const NEAR = 1e-9
const FAR = 1e-6

/**
 * Catches steps that leap over a pole. With c′ = −c/(K + c) and a small K, a long step runs straight through c = −K,
 * where the true solution stops at 0, and nothing in its stages shows it.
 */
export class PoleWatch {
  readonly count: number
  private readonly system: System
  private readonly terms: Node[]
  private readonly branches: Branches
  private readonly denominators: Kernel
  private readonly before: Vector
  private readonly after: Vector

  constructor(system: System) {
    const quotients = reachable(system.rates, isMode).filter(
      ({ op, args }) => op === 'div' && (args[1].uses & system.moving) !== 0,
    )
    this.system = system
    const denominators = [...new Set(quotients.map(({ args }) => args[1]))]
    const { constants, model } = system.problem
    const ranges = new Enclosure(denominators).over(({ op, value }) =>
      op === 'constant' && value < model.constants.length ? [constants[value], constants[value]] : EVERYTHING,
    )
    // Most, such as 1 + eˣ, keep their sign whatever the states do.
    this.terms = denominators.filter((_, k) => !(ranges[k][0] >= 0 || ranges[k][1] <= 0))
    this.branches = new Branches(system.rates)
    this.denominators = system.compile(this.terms)
    this.count = this.denominators.size
    this.before = zeros(this.count)
    this.after = zeros(this.count)
  }

  /** The step `continues` the last one checked, or not. */
  isCrossed(t: number, x: Vector, reached: number, end: Vector, continues: boolean): boolean {
    const { before, after } = this
    if (continues) for (let k = 0; k < before.length; k++) before[k] = after[k]
    else this.denominators.runUnchecked(t, x, 0, before, 0)
    this.denominators.runUnchecked(reached, end, 0, after, 0)
    for (let k = 0; k < this.count; k++) if (before[k] * after[k] < 0 && this.isPole(k, t, x, reached, end)) return true
    return false
  }

  /** A root of a denominator need not be a pole: x/(1 − exp(−x)) is smooth. */
  private isPole(k: number, t: number, x: Vector, reached: number, end: Vector): boolean {
    if (!this.branches.inUse(this.system.scope.modes).has(this.terms[k])) return false
    const along = (kernel: Kernel, fraction: number): Vector => {
      const values = zeros(kernel.size)
      const states = x.map((value, i) => value + fraction * (end[i] - value))
      kernel.runUnchecked(t + fraction * (reached - t), states, 0, values, 0)
      return values
    }
    let [left, right] = [0, 1]
    while (right - left > NEAR / 16) {
      const middle = (left + right) / 2
      if (along(this.denominators, middle)[k] * this.before[k] > 0) left = middle
      else right = middle
    }
    const [near, far, start] = [left - NEAR, left - FAR, 0].map((fraction) => along(this.system.values, fraction))
    return near.some((rate, i) => i < this.system.size && Math.abs(rate) > 30 * (Math.abs(far[i]) + Math.abs(start[i])))
  }
}
