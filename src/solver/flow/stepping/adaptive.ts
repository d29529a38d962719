import { clamp, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import { TIME } from '../../compile/graph.ts'
import type { System } from '../../compile/system.ts'
import { ExplicitStepper } from './explicit.ts'
import { FORCED_STEP, MAX_FORCED_STEPS, stepFailure } from './failure.ts'
import { VISIBLE_SPAN } from './fronts.ts'
import { ImplicitStepper } from './implicit.ts'
import type { Stepper, Walker } from './march.ts'
import { schemeOf, type Tableau } from './tableau.ts'

/** With a state that relaxes this many times in a period, implicit steps are cheaper than explicit ones. */
const IMPLICIT_PAYS = 1000
const STIFF_DEGREE = 4
/** Stiffness is looked at once in this many explicit steps. */
const STIFFNESS_INTERVAL = 200
/** The first step through a transient, in relaxation times. */
const TRANSIENT_STEP = 3
/** As a share of a state's size. */
const RECOIL = 1e-6

/** Walkers come and go; their steppers, which keep nothing between steps, are costly to make. */
const steppers = new WeakMap<System, Map<Tableau, ImplicitStepper[]>>()

/** Chooses steps so that each one's error is a given fraction of the states' sizes. */
export class AdaptiveWalker implements Walker {
  stepper: Stepper
  readonly span = VISIBLE_SPAN
  /** The size of each component; of its change in a period, for slow states and integrals. */
  readonly scale: Vector
  /** The last step's length before it was cut to reach a stop. */
  wanted = 0
  private readonly system: System
  private readonly tolerance: number
  private readonly stepScale: Vector
  private readonly other: Vector
  private explicit: ExplicitStepper | null = null
  /** Takes an implicit step whole, to compare with the two halves that are kept. */
  private whole: ImplicitStepper | null = null
  private readonly longest: number
  private order = 8
  private length: number
  private attempts = 0
  private forced = 0
  private fresh = true

  /** Without a tableau, steps are explicit until the equations prove stiff. */
  constructor(system: System, tolerance: number, scale: Vector, tableau?: Tableau) {
    this.system = system
    this.tolerance = tolerance
    this.scale = scale.slice()
    this.stepScale = zeros(scale.length)
    this.other = zeros(scale.length)
    // The error control does not see a switch's argument, which may oscillate in t.
    this.longest = system.problem.period / (system.stateSwitches.uses & TIME ? 32 : 6)
    this.length = this.longest / 2
    this.stepper = tableau ? this.implicit(tableau) : (this.explicit = new ExplicitStepper(system))
  }

  restart(): void {
    this.fresh = true
  }

  advance(t: number, limit: number, x: Vector, end: Vector): number {
    const { system } = this
    const shortest = Math.max(FORCED_STEP * system.problem.period, 64 * EPSILON * t)
    if (this.fresh && !this.explicit) this.shortenForTransient(t, x)
    this.fresh = false
    for (let rejected = false; ; rejected = true) {
      if (this.explicit && ++this.attempts % STIFFNESS_INTERVAL === 0) this.watchStiffness(t, x)
      const room = limit - t
      this.wanted = this.length
      const { length } = this
      const reached = room <= 1.05 * length ? limit : t + Math.min(length, room / 2)
      const h = reached - t
      system.scope.fault = null
      const error = this.attempt(t, h, x, end) ? this.error(h, x, end) / this.tolerance : NaN
      const factor = Number.isNaN(error) ? 0.25 : clamp(0.85 * error ** (-1 / this.order), 0.1, rejected ? 1 : 5)
      if (error <= 1) {
        // A step that was cut short says little about how long the next may be.
        this.length = clamp(factor > 1 ? Math.max(this.length, h * factor) : h * factor, shortest, this.longest)
        if (h > 2 * shortest) this.forced = 0
        return reached
      }
      this.length = h * factor
      if (h > 2 * shortest) continue
      if (this.explicit && this.watchStiffness(t, x)) continue
      if (!(error < Infinity) || ++this.forced > MAX_FORCED_STEPS || this.recoils(t, x, end))
        throw stepFailure(system, x)
      this.length = shortest
      return reached
    }
  }

  /** Whether an explicit step was thrown back against a state's rate, as by a stage that fell next to a pole. */
  private recoils(t: number, x: Vector, end: Vector): boolean {
    const rates = zeros(x.length)
    if (!this.explicit || !this.system.values.run(t, x, 0, rates, 0)) return false
    return rates.some((rate, i) => Math.sign(rate) * (x[i] - end[i]) > RECOIL * (Math.abs(x[i]) + this.scale[i]))
  }

  private implicit(tableau: Tableau): Stepper {
    const pairs = steppers.get(this.system) ?? new Map<Tableau, ImplicitStepper[]>()
    const pair = pairs.get(tableau) ?? [1, 2].map((parts) => new ImplicitStepper(this.system, tableau, parts))
    steppers.set(this.system, pairs.set(tableau, pair))
    this.whole = pair[0]
    this.order = tableau.order + 1
    return pair[1]
  }

  /** After an event a stiff state can relax before a step's first stage, where no error estimate would see it. */
  private shortenForTransient(t: number, x: Vector): void {
    const { system, scale } = this
    const values = system.linearisedAt(t, x)
    const rushes = system.floor.some(
      (_, i) => Math.abs(values[i]) * this.length > 2 * Math.max(scale[i], Math.abs(x[i])),
    )
    const resolving = Math.max(TRANSIENT_STEP / system.stiffness(values), FORCED_STEP * system.problem.period)
    if (rushes) this.length = Math.min(this.length, resolving)
  }

  private watchStiffness(t: number, x: Vector): boolean {
    const { system } = this
    if (!(system.stiffness(system.linearisedAt(t, x)) * system.problem.period > IMPLICIT_PAYS)) return false
    this.explicit = null
    this.stepper = this.implicit(schemeOf(STIFF_DEGREE, true))
    return true
  }

  private attempt(t: number, h: number, x: Vector, end: Vector): boolean {
    const { whole, stepper } = this
    if (!(stepper instanceof ImplicitStepper)) return stepper.attempt(t, h, x, end)
    return whole!.attempt(t, h, x, this.other) && stepper.attempt(t, h, x, end, whole!)
  }

  private error(h: number, x: Vector, end: Vector): number {
    const { stepScale, scale, other } = this
    const { fastOffset, size } = this.system
    // The difference of two implicit steps cannot be smaller than the rounding of their results.
    const rounding = this.explicit ? 0 : (8 * EPSILON) / this.tolerance
    for (let i = 0; i < scale.length; i++) {
      const own = i >= fastOffset && i < size ? end[i] : end[i] - x[i]
      stepScale[i] = Math.max(scale[i], Math.abs(own), rounding * Math.abs(end[i]))
    }
    if (this.explicit) return this.explicit.error(h, stepScale)
    let largest = 0
    for (let i = 0; i < scale.length; i++)
      if (stepScale[i] > 0) largest = Math.max(largest, Math.abs(end[i] - other[i]) / stepScale[i])
    return largest
  }
}
