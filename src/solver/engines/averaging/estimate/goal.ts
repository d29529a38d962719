import { dot, type Vector } from '../../../algebra/vector.ts'
import type { Averaged } from '../averaged.ts'
import { type Ripple, rippleOf } from './ripple.ts'
import { Trouble } from '../../../trouble.ts'
import { type WeightedStep } from './samples.ts'

const POINTS_PER_PIECE = 6

/** The goal at the end of the discrete solution, where the adjoint starts. */
export class Terminal {
  readonly value: number
  /** Z(T): ∇h, or −∇h/(∇h·F) for a `time` goal. */
  readonly adjoint: Vector
  private readonly timed: boolean
  private readonly averaged: Averaged
  private readonly ripple: Ripple
  private table: { phase: number; lead: number }[] | undefined

  constructor(averaged: Averaged, last: WeightedStep) {
    const { switches } = averaged
    const { mean } = last.samples.at(-1)!
    const { value, gradient } = switches.evaluate(averaged.goal, mean.y)
    this.averaged = averaged
    this.timed = averaged.threshold >= 0
    const factor = this.timed ? -1 / dot(gradient, mean.rate) : 1
    if (this.timed && !(factor < 0 && factor > -Infinity)) throw grazes().when(last.step.end)
    this.value = this.timed ? last.step.end + factor * value : value
    this.adjoint = gradient.map((part) => factor * part)
    // Inside a step the ripple is of lower order than its mean, so it is taken from a finer orbit still.
    switches.set.adopt(last.step.modes)
    const { resolution } = last.step
    const finer = { ...resolution, mesh: resolution.mesh.halved(), fine: true }
    this.ripple = rippleOf(averaged.averager.follow(mean.y, finer, mean))
  }

  /** The goal with its ripple, given the goal without. */
  withRipple(smooth: number): number {
    const { horizon, period } = this.averaged.problem
    return this.timed ? this.firstCrossing(smooth) : smooth + this.rippleAt(horizon % period)
  }

  private rippleAt(phase: number): number {
    return dot(this.adjoint, this.ripple.at(phase))
  }

  /** The first root of t − Z·w(t mod P) = smooth. */
  private firstCrossing(smooth: number): number {
    const { period } = this.averaged.problem
    const lead = (phase: number): number => phase - this.rippleAt(phase)
    this.table ??= tabulate(this.ripple.nodes, lead)
    const { table } = this
    const highest = table.reduce((best, entry) => Math.max(best, entry.lead), period)
    const periods = Math.ceil((smooth - highest) / period)
    const wanted = Math.min(highest, smooth - periods * period)
    const index = table.findIndex((entry) => entry.lead >= wanted)
    if (index <= 0) return (periods + (index < 0 ? 1 : 0)) * period
    let [left, right] = [table[index - 1].phase, table[index].phase]
    for (let i = 0; i < 44; i++) {
      const middle = (left + right) / 2
      if (lead(middle) >= wanted) right = middle
      else left = middle
    }
    return periods * period + right
  }
}

/** A function at points between the nodes, with its local maxima located among them. */
function tabulate(nodes: number[], lead: (phase: number) => number): { phase: number; lead: number }[] {
  const phases = nodes
    .slice(1)
    .flatMap((end, i) =>
      Array.from({ length: POINTS_PER_PIECE }, (_, p) => nodes[i] + ((end - nodes[i]) * p) / POINTS_PER_PIECE),
    )
  const table = [...phases, nodes.at(-1)!].map((phase) => ({ phase, lead: lead(phase) }))
  for (let i = 1; i < table.length - 1; i++) {
    if (!(table[i].lead > table[i - 1].lead && table[i].lead > table[i + 1].lead)) continue
    let [left, right] = [table[i - 1].phase, table[i + 1].phase]
    for (let cut = 0; cut < 36; cut++) {
      const third = (right - left) / 3
      if (lead(left + third) < lead(right - third)) left += third
      else right -= third
    }
    if (lead(left) > table[i].lead) table[i] = { phase: left, lead: lead(left) }
  }
  return table
}

export function grazes(): Trouble {
  return new Trouble(
    'weak-separation',
    "What averaging leaves out decides whether and when the goal's threshold is reached. Use the method envelope.",
  )
}
