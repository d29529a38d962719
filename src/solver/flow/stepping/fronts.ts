import { type Vector, zeros } from '../../algebra/vector.ts'
import { isMode, type Node, reachable } from '../../compile/graph.ts'
import type { Kernel } from '../../compile/kernel.ts'
import type { System } from '../../compile/system.ts'
import { cubicTurn } from './polynomials.ts'

/** A step over which an argument changes by no more than this near 0 cannot hide its front from any scheme. */
export const VISIBLE_SPAN = 10

const STEEP = new Set<Node['op']>(['tanh', 'atan', 'exp', 'cosh', 'erf'])
/** A growing exponential matters wherever its factor makes it matter, which is taken to be below this argument. */
const LARGEST_EXPONENT = 40
/** A step may overrun its prediction by this factor. */
const SLACK = 1.6
/** If a square goes to 0 and back within a step, a tangent at an end misses by four times its nearest value or more. */
const MOST_BEND = 2.5

/**
 * Shortens the steps through steep fronts and narrow bumps in the states, such as tanh(1e4·u) and exp(−(u/1e-3)²). Those
 * can lie between all the points of a step, but their arguments are smooth and show them coming.
 */
export class FrontWatch {
  readonly count: number
  private readonly kernel: Kernel
  private readonly isExponential: boolean[]
  /** Every argument, then every argument's rate. */
  private readonly start: Vector
  private readonly end: Vector

  constructor(system: System) {
    const { slow, fast } = system.problem
    const steep = reachable([...slow.rates, ...fast.rates], isMode).filter(
      ({ op, uses }) => STEEP.has(op) && uses & system.moving,
    )
    const args = steep.map((node) => node.args[0])
    this.count = steep.length
    this.kernel = system.compile([...args, ...args.map(system.rateOf)])
    this.isExponential = steep.map(({ op }) => op === 'exp')
    this.start = zeros(2 * this.count)
    this.end = zeros(2 * this.count)
  }

  /** The longest step from x over which no argument is expected to change too much. It `continues` the last one checked, or not. */
  longestStep(t: number, x: Vector, span: number, continues: boolean): number {
    const { start, count } = this
    if (continues) for (let p = 0; p < start.length; p++) start[p] = this.end[p]
    else this.kernel.runUnchecked(t, x, 0, start, 0)
    let longest = Infinity
    for (let k = 0; k < count; k++) {
      const length = this.allowance(k, start[count + k], span) / Math.abs(start[count + k])
      if (length < longest) longest = length
    }
    return longest
  }

  /** Whether an argument did change too much, in the step that began at the last `longestStep`. */
  wasTooLong(h: number, reached: number, x: Vector, span: number): boolean {
    const { start, end, count } = this
    this.kernel.runUnchecked(reached, x, 0, end, 0)
    for (let k = 0; k < count; k++) {
      const first = h * start[count + k]
      const last = h * end[count + k]
      const mayTurnFar = first * last < 0 && Math.abs(first - last) > span
      const turn = mayTurnFar ? cubicTurn(start[k], first, end[k], last).value : end[k]
      const nearest = Math.min(Math.abs(start[k]), Math.abs(end[k]), Math.abs(turn))
      const change = end[k] - start[k]
      if (Math.max(Math.abs(first - change), Math.abs(last - change)) > SLACK * span + MOST_BEND * nearest) return true
      if (this.overruns(k, change, span) || this.overruns(k, turn - start[k], span)) return true
    }
    return false
  }

  private overruns(k: number, change: number, span: number): boolean {
    return Math.abs(change) > this.allowance(k, change, span, SLACK)
  }

  /** Far from 0 an argument may change much, but not so much as to reach 0 unannounced. */
  private allowance(k: number, direction: number, span: number, slack = 1): number {
    const argument = this.start[k]
    const distance =
      this.isExponential[k] && argument > 0 ? Math.max(0, argument - LARGEST_EXPONENT) : Math.abs(argument)
    const graded = slack * span * (1 + 0.4 * distance)
    return argument * direction < 0 ? Math.min(graded, slack * span + (slack > 1 ? 0.95 : 0.75) * distance) : graded
  }
}
