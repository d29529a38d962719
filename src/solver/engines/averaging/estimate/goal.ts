import { addProduct, addScaled, dot, EPSILON, grossDot, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import { type Ripple, rippleOf } from './ripple.ts'
import { Trouble, trying } from '../../../trouble.ts'
import { grazes } from './approach.ts'
import { fineOrbit, type WeightedStep } from './samples.ts'

const POINTS_PER_PIECE = 6

/** The goal at the end of the discrete solution, where the adjoint starts. */
export class Terminal {
  readonly value: number
  /** Z(T): ∇h, or −∇h/(∇h·F) for a `time` goal. */
  readonly adjoint: Vector
  /** What multiplies ∇h in Z(T). */
  readonly factor: number
  readonly timed: boolean
  private readonly averaged: Averaged
  private readonly last: WeightedStep
  private readonly level: number
  private readonly ripple: Ripple
  private table: { phase: number; lead: number }[] | undefined
  /** How far Z·w may be off. */
  readonly rippleError: number

  constructor(averaged: Averaged, last: WeightedStep) {
    const { problem, switches } = averaged
    const { mean } = last.samples.at(-1)!
    const { value, gradient } = switches.evaluate(problem.goal, mean.y)
    this.averaged = averaged
    this.last = last
    this.timed = problem.goalSwitch >= 0
    this.level = value
    this.factor = this.timed ? -1 / dot(gradient, mean.rate) : 1
    if (this.timed && !(this.factor < 0 && this.factor > -Infinity)) throw grazes().when(last.step.end)
    this.value = this.timed ? last.step.end + this.factor * value : value
    this.adjoint = gradient.map((part) => this.factor * part)
    // Inside a step the ripple is of lower order than its mean, so it is checked against a finer one still.
    const rough = rippleOf(fineOrbit(averaged, last.step, 1, mean.y, mean), mean.y)
    const { resolution } = last.step
    const finer = { ...resolution, mesh: resolution.mesh.halved(), fine: true }
    this.ripple = rippleOf(averaged.averager.follow(mean.y, finer, mean), mean.y)
    const end = problem.horizon % problem.period
    const phases = this.timed ? rough.nodes.slice(1).map((node, i) => 0.7 * node + 0.3 * rough.nodes[i]) : [end]
    const differences = phases.map((phase) => Math.abs(dot(this.adjoint, rough.at(phase)) - this.rippleAt(phase)))
    // The horizon's own rounding leaves the phase in doubt.
    const blur = this.timed ? 0 : Math.min(problem.period, EPSILON * problem.horizon)
    this.rippleError = differences.reduce((a, b) => Math.max(a, b)) + 4 * blur * grossDot(this.adjoint, mean.activity)
  }

  /** The goal with its ripple, given the goal without. */
  withRipple(smooth: number): number {
    const { horizon, period } = this.averaged.problem
    return this.timed ? this.firstCrossing(smooth) : smooth + this.rippleAt(horizon % period)
  }

  /** How far `withRipple` can move if its argument is off by `error`. A first crossing can move by a whole period. */
  spread(smooth: number, error: number): number {
    if (!this.timed || !Number.isFinite(error)) return error
    const [earliest, middle, latest] = [-error, 0, error].map((shift) => this.firstCrossing(smooth + shift))
    return Math.max(error, latest - middle, middle - earliest)
  }

  /** What the adjoint, being linear, misses of the effect of these errors in the final slow states. */
  curvature(errors: Vector[], withRipple: boolean): number {
    const { problem, switches } = this.averaged
    const { mean, drift } = this.last.samples.at(-1)!
    const error = zeros(mean.y.length)
    for (const part of errors) addScaled(error, 1, part)
    const ripple = withRipple ? grossDot(this.adjoint, drift.ripple) : 0
    const delay = this.timed ? dot(this.adjoint, error) : 0
    if (withRipple) addScaled(error, 1, this.timed ? drift.ripple : this.ripple.at(problem.horizon % problem.period))
    addScaled(error, delay, mean.rate)
    const y = mean.y.map((value, k) => value + error[k])
    const moved = trying(() => switches.evaluate(problem.goal, y).value)
    if (moved instanceof Trouble) return Math.abs(this.value) + grossDot(this.adjoint, error)
    const bent = Math.abs(this.factor * (moved - this.level) - dot(this.adjoint, error))
    const rounding = 4 * EPSILON * (Math.abs(this.factor * moved) + grossDot(this.adjoint, y))
    if (!this.timed) return Math.max(0, bent - rounding)
    // The crossing is approached at another speed once it has moved.
    const shift = Math.abs(delay) + ripple
    const [byError, byTime] = [zeros(y.length), zeros(y.length)]
    addProduct(byError, 1, mean.tangent.jacobian, error)
    addProduct(byTime, shift, mean.tangent.jacobian, mean.rate)
    const changes = withRipple ? [byError, byTime, drift.rate] : [byError, byTime]
    return (
      Math.max(0, bent - rounding) +
      shift * changes.reduce((sum, change) => sum + Math.abs(dot(this.adjoint, change)), 0)
    )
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
