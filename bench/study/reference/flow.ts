import { Extrapolation } from './extrapolation.ts'
import type { Guard, Instant, Problem, System } from './system.ts'

/** A point of the solution, with all that a step from it needs. */
export class Point {
  /** The time since the piece began. */
  local = 0
  readonly x: Float64Array
  /** What rounding has dropped from `x`: a slow state gains a millionth of itself in a step. */
  readonly carry: Float64Array
  readonly dx: Float64Array
  /** Each guard and its rate, signed so that a positive gap is on the side that `above` names. */
  readonly gap: Float64Array
  readonly gapRate: Float64Array

  constructor(size: number, guards: number) {
    this.x = new Float64Array(size)
    this.carry = new Float64Array(size)
    this.dx = new Float64Array(size)
    this.gap = new Float64Array(guards)
    this.gapRate = new Float64Array(guards)
  }
}

const PROBE = 1e-6
const AT_ROOT = 1e-9

/** Steps along the smooth field of one piece, with every guard's side held fixed. */
export class Flow {
  readonly at: Instant
  private readonly guards: Guard[]
  private readonly field: System['field']
  private readonly slowCount: number
  private readonly eps: number
  private readonly stepper: Extrapolation
  private readonly probe: Float64Array
  private pieceStart = 0
  private stepStart = 0

  constructor({ system, eps, slow, fast }: Problem, guards: Guard[], tolerance: number) {
    this.at = { cycle: 0, phase: 0, piece: 0, local: 0, above: guards.map(() => true) }
    this.guards = guards
    this.field = system.field
    this.slowCount = slow.length
    this.eps = eps
    // Errors in the slow states add up over 1/ε periods; those in the fast states die away.
    const weights = [...slow.map((_, i) => eps * (system.forgetting?.[i] ?? 1)), ...fast.map(() => 1), eps]
    const tolerances = Float64Array.from(weights, (weight) => weight * tolerance)
    this.stepper = new Extrapolation((offset, x, dx) => this.rate(this.stepStart + offset, x, dx), tolerances)
    this.probe = new Float64Array(tolerances.length)
  }

  /** Begins a piece at `point`. A jump or a sawtooth may have moved any guard to its other side. */
  enter(point: Point, piece: number, phase: number): void {
    this.at.piece = piece
    this.pieceStart = phase
    point.local = 0
    this.moveTo(0)
    for (let i = 0; i < this.guards.length; i++) this.at.above[i] = this.guards[i](this.at, point.x) >= 0
    this.refresh(point)
  }

  /** Takes the guards' sides anew after a jump at the root of `crossed`, which keeps its side if it stayed there. */
  resume(point: Point, crossed: number): void {
    this.guards.forEach((guard, i) => {
      const value = guard(this.at, point.x)
      if (i !== crossed || Math.abs(value) > AT_ROOT) this.at.above[i] = value >= 0
    })
  }

  /** Fills `to`, which may be `from`. Returns the step's growth, or 0 if it was too long. */
  advance(from: Point, h: number, to: Point): number {
    this.stepStart = from.local
    const growth = this.stepper.step(from.x, from.dx, h)
    for (let i = 0; i < from.x.length; i++) {
      const gain = this.stepper.increment[i] + from.carry[i]
      const sum = from.x[i] + gain
      to.carry[i] = gain - (sum - from.x[i])
      to.x[i] = sum
    }
    to.local = from.local + h
    this.refresh(to)
    return growth
  }

  refresh(point: Point): void {
    const { at, guards, probe } = this
    this.rate(point.local, point.x, point.dx)
    if (guards.length === 0) return
    for (let i = 0; i < guards.length; i++) point.gap[i] = this.gap(i, point.x)
    for (let i = 0; i < probe.length; i++) probe[i] = point.x[i] + PROBE * point.dx[i]
    this.moveTo(at.local + PROBE)
    for (let i = 0; i < guards.length; i++) point.gapRate[i] = (this.gap(i, probe) - point.gap[i]) / PROBE
  }

  moveTo(local: number): void {
    this.at.local = local
    this.at.phase = this.pieceStart + local
  }

  private gap(guard: number, x: Float64Array): number {
    return (this.at.above[guard] ? 1 : -1) * this.guards[guard](this.at, x)
  }

  private rate(local: number, x: Float64Array, dx: Float64Array): void {
    this.moveTo(local)
    this.field(this.at, x, dx)
    for (let i = 0; i < this.slowCount; i++) dx[i] *= this.eps
    dx[dx.length - 1] *= this.eps
  }
}
