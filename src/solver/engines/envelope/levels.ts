import { clamp, maxOf } from '../../algebra/vector.ts'
import type { Problem } from '../../compile/problem.ts'
import type { End } from '../../flow/horizon.ts'
import type { Meter } from '../../meter.ts'
import { accuracyOf, type Settings, targetFor } from '../../options.ts'
import { Trouble, trying } from '../../trouble.ts'
import { barOf } from '../engine.ts'
import { type Aim, LINEAR } from './aim.ts'
import { TIGHTEST } from './control.ts'
import { Pass, type PassOptions } from './pass.ts'
import { Refusal } from './patience.ts'
import { type GoalResult, resultsOf } from './results.ts'
import { Workshop } from './workshop.ts'

/** The first level's tolerances, of a block and of a step, as shares of the target. */
const FIRST = { macro: 0.15, micro: 0.05 }
/** A threshold is mostly met where the states speed up, and their errors with them. Aiming lower there spares a level. */
const BEFORE_THRESHOLD = 1 / 3
/** No looser target is aimed at: the estimates hold only for errors that are small. */
const LOOSEST = 3e-4
/** Derivatives come from the same steps, and have three digits or more at this accuracy. */
const FOR_DERIVATIVES = 3e-7
/** The next level aims for this share of the target on each scale. */
const SHARE = 0.15
/** Where errors are too large to be linear, the tolerances fall by the first factor, and they must fall by the second. */
const CONFIRMATION = { tightening: 100, gain: 5 }

/** Where the size that a state once had has misled a level, the next counts it for this much, and later ones for nothing. */
const FADING_MEMORY = 1e-12

/** One pass, and what it says of the goals. */
export interface SolvedLevel {
  pass: Pass
  goals: GoalResult[]
  /** By goal: the bar that it gives by itself. */
  bars: number[]
  /** Whether its bars can be believed. */
  trusted: boolean
}

/** Solves with the envelope method, to ever tighter aims. */
export class Levels {
  readonly workshop: Workshop
  /** The last pass that was begun. */
  latest: Pass | null = null
  private readonly settings: Settings
  private readonly options: PassOptions
  private aim: Aim
  /** Only so much of the level before, whose tapes would double the memory. */
  private previous: { results: number[]; bars: number[]; stateError: number } | null = null

  constructor(
    problem: Problem,
    meter: Meter,
    settings: Settings,
    options: { everywhere?: boolean; inclusive?: boolean; end?: End } = {},
  ) {
    const accuracy = Math.min(accuracyOf(settings), settings.sensitivities ? FOR_DERIVATIVES : LOOSEST)
    const resolved = settings.method === 'resolved'
    const size = problem.slow.rates.length + problem.fast.rates.length
    // Stages come in pairs. A step's matrix grows with their square, and a large system's must be kept for many sweeps.
    const stiffDegree = (resolved && settings.degree) || (accuracy > 1e-7 || size > 64 ? 3 : 5)
    const degree =
      settings.method === 'envelope' && settings.degree
        ? Math.max(3, settings.degree)
        : accuracy > 3e-5
          ? 4
          : accuracy > 3e-8
            ? 5
            : 6
    const everywhere =
      options.everywhere ||
      problem.model.goals.some(({ window }, q) => problem.quantities[q].at === 'peak' && window !== 'last')
    this.settings = settings
    this.workshop = new Workshop(problem, meter, stiffDegree, resolved && settings.degree !== undefined, options.end)
    const resolveLimit = resolved && this.workshop.end ? Infinity : settings.resolveLimit
    this.options = { resolveLimit, keepsMarches: settings.sensitivities === true, inclusive: options.inclusive }
    const aimed = problem.quantities.some(({ threshold }) => threshold >= 0) ? BEFORE_THRESHOLD * accuracy : accuracy
    const macro = Math.max(TIGHTEST, FIRST.macro * aimed)
    this.aim = {
      degree: resolved ? 0 : degree,
      macro,
      newton: macro,
      micro: Math.max(TIGHTEST, FIRST.micro * aimed),
      memory: 1,
      everywhere,
      singlesUntil: 0,
      ringsUntil: 0,
      goals: [],
    }
  }

  next(plotted: boolean): SolvedLevel {
    const goals = this.carefully((pass) => resultsOf(pass.run(), this.settings.sensitivities === true, plotted))
    const level = this.confirmed(this.latest!, goals)
    this.previous = { results: goals.map(({ result }) => result), bars: level.bars, stateError: level.pass.stateError }
    return level
  }

  /** A pass by itself, for a use that has no goals. */
  pass(): Pass {
    return this.carefully((pass) => pass.run())
  }

  /** Trouble is thrown only once a more careful pass has met it too. */
  private carefully<T>(use: (pass: Pass) => T): T {
    for (let careful = this.aim.memory === 0; ; careful = true) {
      const pass = (this.latest = new Pass(this.workshop, this.aim, this.options))
      const found = trying(() => use(pass))
      if (!(found instanceof Trouble)) return found
      const isPlain =
        found.code === 'goal-not-reached' &&
        pass.stateError <= LINEAR &&
        pass.sightings.all.every(({ nearMiss }) => nearMiss === null)
      if (careful || isPlain || found instanceof Refusal) throw found
      this.aim = { ...this.tightened(pass, 1 / CONFIRMATION.tightening), memory: 0 }
    }
  }

  /** Tightens every tolerance. False if they are as tight as they get. */
  tighten(factor: number): boolean {
    const { macro, micro } = this.aim
    this.aim = this.tightened(this.latest!, factor)
    return this.aim.macro < macro || this.aim.micro < micro
  }

  /** Aims the next level at the target, by the goals' own weights. False if nothing can be tightened. */
  refine({ pass, goals, trusted }: SolvedLevel): boolean {
    const targets = goals.map(({ result, budget }) =>
      targetFor(this.settings, Math.max(Math.abs(result), 1e-3 * barOf(budget) || 0)),
    )
    const ofRinging = goals.map(({ ringShare, budget }) => ringShare * barOf(budget))
    // A first crossing's bar falls in jumps, so it is the linear one that is aimed at, and never by less than a third.
    const excess = (part: 'macro' | 'micro'): number =>
      maxOf([...goals.keys()], (g) =>
        barOf(goals[g].budget) > targets[g]
          ? (goals[g].budget[part] - (part === 'macro' ? ofRinging[g] : 0)) / (SHARE * targets[g]) || 0
          : 0,
      )
    const [macro, micro] = [excess('macro'), excess('micro')]
    const isLost = goals.some(({ result, budget }) => !(barOf(budget) < Math.abs(result)))
    const before = (this.aim = { ...this.aim, singlesUntil: this.singlesFor(pass) })
    // A result with no sure digit may be that of a state that has died away. Its weights mean nothing until that is followed.
    if (isLost && before.memory > 0) {
      this.aim = { ...this.tightened(pass, trusted ? 0.1 : 1 / CONFIRMATION.tightening), memory: 0 }
      return true
    }
    const ringsUntil = Math.max(before.ringsUntil, this.ringingNeeded({ pass, goals }))
    const blocks = pass.links.filter(({ kind }) => kind === 'block').length
    const least = trusted && (macro + micro > 0 || ringsUntil > before.ringsUntil) ? 1 : CONFIRMATION.tightening
    const factor = (excess: number, most: number): number =>
      1 / Math.max(least, excess > 1 ? clamp(excess, 3, most) : 1)
    this.aim = {
      ...before,
      ringsUntil,
      // The weights do most of it, where they are sound; what they do not cover falls with the tolerance.
      macro: Math.max(
        TIGHTEST,
        before.macro *
          factor(before.goals.length > 0 || before.everywhere || pass.settling ? macro : Math.sqrt(macro), 1e3),
      ),
      newton: Math.max(TIGHTEST, before.newton * factor(macro, 1e4)),
      micro: Math.max(TIGHTEST, pass.micro * factor(2 * micro, 1e5)),
      memory: !trusted ? (before.memory === 1 ? FADING_MEMORY : 0) : before.memory,
      goals: goals.flatMap(({ tracker, budget, linear }, g) => {
        const allowance = (SHARE * targets[g] * (barOf(linear) / barOf(budget) || 1)) / (2 * blocks + 2)
        return tracker.samples.every(({ weights }) => weights.every(Number.isFinite))
          ? [{ allowance, samples: tracker.samples.toReversed() }]
          : []
      }),
    }
    return (
      ringsUntil > before.ringsUntil || (blocks > 0 && this.aim.macro < before.macro) || this.aim.micro < pass.micro
    )
  }

  /** The period up to which a ringing must be marched for what is left of it to take half of the target; 0 if it does. */
  ringingNeeded({ pass, goals }: Pick<SolvedLevel, 'pass' | 'goals'>): number {
    const excess = maxOf(
      goals,
      ({ ringShare, budget, result }) => (2 * ringShare * barOf(budget)) / targetFor(this.settings, result) || 0,
    )
    if (!(excess > 1)) return 0
    // Its effect falls with the square of its amplitude.
    const { index, lifetime } = pass.leftBehind!.ringing
    return index + (lifetime * Math.log(2 * excess)) / 2
  }

  /** Only single periods carry a faint mode truly to where it breaks out. They may take half of the resolve limit. */
  private singlesFor({ doubtfulBreakout }: Pass): number {
    const { evaluations, periods } = this.workshop.meter.work
    const affords =
      doubtfulBreakout !== null && (doubtfulBreakout * evaluations) / periods <= this.options.resolveLimit / 2
    return Math.max(this.aim.singlesUntil, affords ? doubtfulBreakout : 0)
  }

  private tightened(pass: Pass, factor: number): Aim {
    const [macro, newton, micro] = [this.aim.macro, this.aim.newton, pass.micro].map((tolerance) =>
      Math.max(TIGHTEST, factor * tolerance),
    )
    return { ...this.aim, macro, newton, micro }
  }

  /**
   * Where errors have grown large on the way, or could have decided a jump, the estimate must be seen to work: the
   * errors have fallen with the tolerances, and the result lies well within the bar before. The distance then counts too.
   */
  private confirmed(pass: Pass, goals: GoalResult[]): SolvedLevel {
    const { previous } = this
    const bars = goals.map(({ budget }) => barOf(budget))
    const isFinite = goals.every(({ result, budget }) => Number.isFinite(result + barOf(budget)))
    // An oscillation may have only two phases to break out in, so two levels can well agree on the wrong one.
    if (pass.doubtfulBreakout !== null) return { pass, goals, bars, trusted: false }
    if (isFinite && pass.stateError <= LINEAR && !pass.sightings.doubtfulJump)
      return { pass, goals, bars, trusted: true }
    if (!previous || !isFinite) return { pass, goals, bars, trusted: false }
    const changes = goals.map(({ result }, g) => Math.abs(result - previous.results[g]))
    const hasFallen =
      pass.stateError * CONFIRMATION.gain <= previous.stateError &&
      changes.every((change, g) => change * CONFIRMATION.gain <= previous.bars[g])
    goals.forEach((goal, g) => (goal.budget = { ...goal.budget, macro: goal.budget.macro + 2 * changes[g] }))
    return { pass, goals, bars, trusted: pass.stateError <= LINEAR || hasFallen }
  }
}
