import { ELEMENTARY } from '../../algebra/elementary.ts'
import { clamp, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import type { Leg, TapeStep } from '../tape.ts'
import { FORCED_STEP, isAtEdge, MAX_FORCED_STEPS, stepFailure } from './failure.ts'
import { VISIBLE_SPAN } from './fronts.ts'
import { HalvingStepper } from './halving.ts'
import { LocalRates } from './local-rates.ts'
import type { Walker } from './march.ts'

/**
 * In units of the quickest free motion: the longest explicit step, which then follows that motion even where nothing
 * excites it, as the tangent needs; and the shortest for which Radau's are worth their cost.
 */
const REACH = { explicit: 2.5, stiff: 1.5 }
/** With a state that relaxes fewer times than this in a period, stability costs explicit steps too little to matter. */
const STIFF_PERIOD = 40
/** A stiff step keeps its length, and so its factors, unless it could grow by this much. */
const HOLD = 1.4
/** The first step through a transient, in relaxation times. */
const TRANSIENT_STEP = 3
/** For `reach`: in lengths of the guide's leg; as shares of the longest step; and in lengths of the leg so far. */
const LEG = { past: 2, least: 1e-3, unguided: 1 / 32, growth: 4 }
/** Newton's error as a share of the tolerance. In a checked march it must be less than the error of the halves. */
const NEWTON = { checked: 1e-3, plain: 0.03 }
/** No error is trusted below this many times the rounding of the rates. */
const NOISE_MARGIN = 8

/** What a step's error is compared with. */
export interface Accuracy {
  tolerance: number
  /** By state. The distance that it has travelled in the march counts too. */
  scale: Vector
}

/**
 * Chooses the flow's steps. A checked march takes each as long as its error allows, and learns from a guide where they
 * must be short. A plain march repeats the guide's steps, so that its result is smooth in its start.
 */
export class GuidedWalker implements Walker {
  readonly stepper: HalvingStepper
  readonly span = VISIBLE_SPAN
  /** Of the last step: its ideal length, and the rounding error of each state's gain. */
  ideal = 0
  readonly noise: Vector
  /** Whether only forced steps could go on from here. Asked before the first of them, it may end the march instead. */
  onForcing: ((t: number, x: Vector) => void) | null = null
  private readonly system: System
  private readonly alwaysStiff: boolean
  private readonly local: LocalRates
  private readonly scale: Vector
  private readonly longest: number
  private accuracy!: Accuracy
  private travel!: Vector
  private checked = true
  private guide: Leg | null = null
  private from = 0
  /** The guide's step that is being followed. */
  private cursor = 0
  private evaluatedAt = NaN
  private length: number
  private lastLength = NaN
  private forced = 0
  private atEdge = 0

  constructor(system: System, degree: number, alwaysStiff: boolean) {
    this.system = system
    this.alwaysStiff = alwaysStiff
    this.stepper = new HalvingStepper(system, degree)
    this.local = new LocalRates(system)
    this.scale = zeros(system.size)
    this.noise = zeros(system.size)
    // The error control does not see a switch's argument, which may oscillate in t.
    this.longest = system.problem.period / (system.stateSwitches.oscillates ? 16 : 3)
    this.length = this.longest / 2
  }

  /** `travel` is kept up to date by the caller as the march goes on. */
  begin(accuracy: Accuracy, travel: Vector, checked: boolean): void {
    this.accuracy = accuracy
    this.travel = travel
    this.checked = checked
    this.forced = this.atEdge = 0
  }

  /** The leg that begins now is like this one. A plain march checks its steps where it has none to follow. */
  follow(guide: Leg | null): void {
    this.guide = guide?.steps.length ? guide : null
    this.stepper.checked = this.checked || !this.guide
    if (!this.guide) return
    const [{ ideal, stages }] = this.guide.steps
    this.length = ideal
    this.stepper.stiff = stages !== null
  }

  restart(_key: number, t: number): void {
    this.stepper.restart()
    this.from = t
    this.cursor = 0
    this.evaluatedAt = this.lastLength = NaN
  }

  /** The step that was last attempted has been taken. */
  accepted(h: number): void {
    this.lastLength = h
  }

  advance(t: number, limit: number, x: Vector, end: Vector): number {
    const { stepper, guide } = this
    while (
      guide &&
      this.cursor < guide.steps.length - 1 &&
      this.nodeAfter(this.cursor) <= t + 1e-6 * guide.steps[this.cursor].h
    )
      this.cursor++
    if (t !== this.evaluatedAt) {
      // A plain explicit step has no use for the Jacobian.
      if (stepper.checked || guide!.steps[this.cursor].stages) this.local.evaluate(t, x)
      if (stepper.stiff && this.lastLength > 0) stepper.expectSamePace(this.lastLength)
      else stepper.expect(null, NaN)
      this.evaluatedAt = t
    }
    return stepper.checked ? this.control(t, limit, x, end) : this.repeat(t, limit, x, end)
  }

  /** The first part of a step that was taken before, to the accuracy of the last march. */
  retake({ t, h, start, stages, ideal }: TapeStep, length: number, end: Vector): TapeStep {
    const { stepper } = this
    stepper.checked = true
    stepper.stiff = stages !== null
    stepper.restart()
    stepper.expect(stages, h)
    this.local.evaluate(t, start)
    if (!this.attempt(t, length, start, end)) throw stepFailure(this.system, start)
    return {
      t,
      h: length,
      ideal,
      start,
      error: stepper.error.slice(),
      stages: stages && stepper.radau.copyStages(stages.slice()),
    }
  }

  private nodeAfter(cursor: number): number {
    const { steps, from } = this.guide!
    return this.from + (steps[cursor].t - from) + steps[cursor].h
  }

  private repeat(t: number, limit: number, x: Vector, end: Vector): number {
    const { stepper, guide, cursor } = this
    const { h, ideal, stages } = guide!.steps[cursor]
    // The guide's last step was cut short by its event, which may now come later.
    const node =
      cursor < guide!.steps.length - 1 ? this.nodeAfter(cursor) : t + Math.min(Math.max(h, ideal), this.reach(t))
    const reached = node > limit - 1e-6 * h ? limit : node
    stepper.stiff = stages !== null
    if (stages && Math.abs(reached - t - h) < 0.1 * h) stepper.expect(stages, h)
    this.ideal = ideal
    if (this.attempt(t, reached - t, x, end)) return reached
    // The states are not those that the guide was made for.
    stepper.checked = true
    this.length = (reached - t) / 2
    this.local.evaluate(t, x)
    return this.control(t, limit, x, end)
  }

  private control(t: number, limit: number, x: Vector, end: Vector): number {
    const { system, stepper } = this
    const shortest = FORCED_STEP * system.problem.period
    const allowed = this.chooseScheme(t, x)
    for (let rejected = false; ; rejected = true) {
      const room = limit - t
      const wanted = Math.max(shortest, Math.min(this.length, allowed))
      const holds =
        stepper.stiff && stepper.radau.isSteady && wanted >= this.lastLength && wanted < HOLD * this.lastLength
      const length = holds ? this.lastLength : wanted
      const reached = room <= 1.05 * length ? limit : t + Math.min(length, room / 2)
      const h = reached - t
      const error = this.attempt(t, h, x, end) ? this.error() : NaN
      const factor = Number.isNaN(error)
        ? 0.25
        : clamp(0.8 * ELEMENTARY.exp(-Math.log(error) / (stepper.order + 1)), 0.1, 5)
      if (error <= 1) {
        // A step that was cut short says little about how long the next may be.
        const next = factor > 1 ? Math.max(this.length, h * factor) : h * factor
        this.ideal = clamp(next, shortest, stepper.stiff ? this.longest : Math.min(this.longest, this.stableLength()))
        this.length = clamp(rejected ? Math.min(next, h) : next, shortest, this.longest)
        if (h > 2 * shortest) this.forced = 0
        return reached
      }
      this.length = h * factor
      if (isAtEdge(system, t, x) && ++this.atEdge > MAX_FORCED_STEPS) throw stepFailure(system, x)
      this.local.suspectNoise(t, x)
      if (h > 2 * shortest) continue
      this.onForcing?.(t, x)
      const forcedTo = error < Infinity ? reached : stepper.stiff ? this.coast(t, h, x, end) : NaN
      if (!(forcedTo > t) || ++this.forced > MAX_FORCED_STEPS || this.recoils(x)) throw stepFailure(system, x)
      this.ideal = this.length = shortest
      return forcedTo
    }
  }

  /**
   * Past the event that ends a short leg, its equations may run wild and take the switch's argument back across its bound.
   * So steps go little further than the guide's leg did, or start short where there is none, and grow from there.
   */
  private reach(t: number): number {
    const { guide, longest, from } = this
    if (this.system.stateSwitches.count === 0 || from === 0) return Infinity
    const first = guide ? Math.max(LEG.past * (guide.to - guide.from), LEG.least * longest) : LEG.unguided * longest
    return Math.max(first, LEG.growth * (t - from))
  }

  private stableLength(): number {
    return REACH.explicit / Math.max(this.local.stiffness, this.local.exchange)
  }

  /** Chooses between explicit and stiff steps, and returns the longest that the equations and the guide allow. */
  private chooseScheme(t: number, x: Vector): number {
    const { stepper, local, guide, system } = this
    let allowed = Math.min(this.length, this.longest, this.reach(t), REACH.explicit / local.growth)
    for (let n = this.cursor; guide && n < guide.steps.length; n++) {
      const begins = this.nodeAfter(n) - guide.steps[n].h - t
      if (begins > allowed || this.nodeAfter(n) < t) break
      allowed = Math.min(allowed, Math.max(begins, 1.2 * guide.steps[n].ideal))
    }
    const stiffness = local.stiffness * allowed
    const pays = local.stiffness * system.problem.period > STIFF_PERIOD && stiffness > (stepper.stiff ? 1 : REACH.stiff)
    stepper.stiff = this.alwaysStiff || pays
    if (!stepper.stiff) return Math.min(allowed, this.stableLength())
    // After an event a stiff state can relax before a step's first stage, where no error estimate would see it.
    const rushes =
      t === this.from &&
      x.some((value, k) => Math.abs(local.values[k]) * allowed > 2 * Math.max(this.accuracy.scale[k], Math.abs(value)))
    return rushes ? Math.min(allowed, TRANSIENT_STEP / local.stiffness) : allowed
  }

  private attempt(t: number, h: number, x: Vector, end: Vector): boolean {
    const { stepper, local, noise, scale, travel, accuracy } = this
    const { absolute } = stepper.bound
    const share = accuracy.tolerance * (stepper.checked ? NEWTON.checked : NEWTON.plain)
    this.system.scope.fault = null
    if (stepper.checked || stepper.stiff)
      for (let k = 0; k < x.length; k++) {
        noise[k] = (h * local.noise[k]) / (1 + h * local.relaxation[k])
        scale[k] = Math.max(accuracy.scale[k], travel[k])
        absolute[k] = share * scale[k] + NOISE_MARGIN * noise[k] + Number.MIN_VALUE
      }
    stepper.bound.relative = share + NOISE_MARGIN * EPSILON
    return stepper.attempt(t, h, x, end)
  }

  /** The last attempt's error over what is allowed. */
  private error(): number {
    const { error, gain } = this.stepper
    const { scale, noise } = this
    const { tolerance } = this.accuracy
    let largest = 0
    for (let k = 0; k < error.length; k++) {
      const own = Math.abs(gain[k])
      const rounding = 2 * NOISE_MARGIN * (noise[k] + EPSILON * own)
      // Rounding does not fall with the step as an error does, and must not keep the steps from growing.
      const excess = Math.abs(error[k]) - rounding
      if (excess > UNDERFLOW) largest = Math.max(largest, excess / (tolerance * Math.max(scale[k], own) + rounding))
    }
    return largest
  }

  /**
   * Newton's method finds no root where a slope is infinite, as that of a tank that runs dry. This takes an explicit step
   * of up to h instead, as long as is stable, and returns the time reached or NaN.
   */
  private coast(t: number, h: number, x: Vector, end: Vector): number {
    const reached = t + Math.min(h, this.stableLength())
    this.stepper.stiff = false
    return this.attempt(t, reached - t, x, end) ? reached : NaN
  }

  /** Whether a forced step was thrown back against a state's rate, as by a stage that fell next to a pole. */
  private recoils(x: Vector): boolean {
    const { stepper, local, scale } = this
    return (
      !stepper.stiff &&
      stepper.gain.some((gain, k) => -Math.sign(local.values[k]) * gain > 1e-6 * (Math.abs(x[k]) + scale[k]))
    )
  }
}

/** Numbers below this have begun to lose their digits, or their products have. */
export const UNDERFLOW = 1e-290
