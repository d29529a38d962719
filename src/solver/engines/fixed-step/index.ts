import { clamp, EPSILON } from '../../algebra/vector.ts'
import { accuracyOf, targetFor } from '../../options.ts'
import { brief, Trouble, trying } from '../../trouble.ts'
import type { Budget } from '../../types.ts'
import { MAX_MICRO_STEPS } from '../averaging/index.ts'
import { barOf, type Journal, type Outcome } from '../engine.ts'
import { goalNotReached } from '../averaging/level.ts'
import { type Pass, Resolver, type Stepping } from './pass.ts'
import { Trace } from './plot.ts'

/** Each pass tightens the tolerance by this factor. */
const TIGHTENING = 30
/** The error is trusted to fall by no more than this from one pass to the next. */
const TRUSTED_GAIN = 10
const UNSTABLE_MARGIN = 20
const TIGHTEST = 1e-14
/** Convergence takes three passes, which cost this many times the first. */
const COST_OF_ALL_PASSES = 5
const PROBED_PERIODS = 4
/** Evaluations times states. */
const TIMED_WORK = 4e5
/** Even on request, no pass is begun that would take days. */
const MAX_PERIODS = 1e10

type TracedPass = Pass & { value: number; trace: Trace | null }

/** Resolves every period, in passes of rising accuracy whose differences give the bar. */
export class ResolvedMethod {
  private readonly journal: Journal
  private readonly resolver: Resolver
  /** The stepping of the last pass. */
  stepping: Stepping
  /** Whether the orbit loses its stability on the way. What then grows may be rounding noise, which all passes share. */
  unstable = false

  constructor(journal: Journal, periodic: boolean) {
    this.journal = journal
    this.resolver = new Resolver(journal.problem, journal.meter, periodic)
    this.stepping = this.firstStepping()
  }

  /** Extrapolates from the first few periods to the time `end`. */
  predictEvaluations(end: number): number {
    const { period } = this.journal.problem
    const { evaluations, covered } = this.probe(Math.min(end, PROBED_PERIODS * period))
    return COST_OF_ALL_PASSES * evaluations * (covered ? 1 : Math.max(1, end / (PROBED_PERIODS * period)))
  }

  /** Timed over more and more periods, since the first run before the engine has optimised anything. */
  secondsPerEvaluation(): number {
    const { period, horizon } = this.journal.problem
    let pace = Infinity
    for (let until = period; ; until *= 4) {
      const probe = trying(() => this.probe(Math.min(horizon, until)))
      if (probe instanceof Trouble) return Number.isFinite(pace) ? pace : 1e-7
      pace = Math.min(pace, probe.seconds / probe.evaluations)
      if (probe.covered || until >= horizon || probe.evaluations * this.resolver.system.size > TIMED_WORK) return pace
    }
  }

  /** `covered` says that a `time` goal was reached on the way. */
  private probe(until: number): { evaluations: number; seconds: number; covered: boolean } {
    const { meter } = this.journal
    const [evaluations, seconds] = [meter.work.evaluations, meter.seconds]
    const covered = this.resolver.pass(this.stepping, null, until).value !== null
    return { evaluations: meter.work.evaluations - evaluations, seconds: meter.seconds - seconds, covered }
  }

  solve(): Outcome {
    const { journal } = this
    const { settings, problem } = journal
    if (problem.goalSwitch < 0 && problem.horizon / problem.period > MAX_PERIODS) throw tooManyPeriods(journal)
    const paper = settings.degree === 1 && 'cells' in this.stepping
    const levels = settings.levels ?? (paper && settings.method === 'resolved' ? 1 : undefined)
    let coarse = this.takePass()
    if (levels === 1) {
      this.record(coarse, null, null)
      return { status: 'completed', cause: null }
    }
    for (let count = 1, previous = NaN; ; count++) {
      this.stepping = this.nextStepping() ?? this.stepping
      const fine = this.takePass()
      const change = fine.value - coarse.value
      const { budget, shrinking } = this.assess(fine, Math.abs(change), previous)
      this.record(coarse, change, budget)
      if (count === levels) return { status: 'completed', cause: null }
      const target = targetFor(settings, fine.value)
      if (levels === undefined && count > 1) {
        if (shrinking && barOf(budget) <= target) return { status: 'converged', cause: null }
        if (!this.nextStepping() || budget.rounding > target)
          return { status: 'unconverged', cause: outOfDigits(barOf(budget), target) }
      }
      coarse = fine
      previous = Math.abs(change)
    }
  }

  private takePass(): TracedPass {
    const { journal, resolver } = this
    journal.begin('resolved')
    const trace = journal.wantsDetail ? new Trace(resolver.system) : null
    if (trace) journal.partial = () => trace.detail()
    const { value, ...pass } = resolver.pass(this.stepping, trace)
    if (value === null) throw goalNotReached(journal, -pass.closest)
    return { ...pass, value, trace }
  }

  /** A level is a pass, and its estimate is the change that the next pass makes. */
  private record({ value, steps, order, trace }: TracedPass, change: number | null, budget: Budget | null): void {
    const none = { macro: 0, microAdjoint: 0, averaging: 0, layer: 0, drift: 0, ripple: 0 }
    const estimate = change === null ? null : { ...none, micro: change, total: change, absolute: Math.abs(change) }
    const degree = this.journal.settings.degree ?? order >> 1
    const level = {
      method: 'resolved',
      degree,
      macroSteps: 0,
      effort: steps,
      value,
      estimate,
      threshold: null,
    } as const
    this.journal.add(level, budget, () => trace!.detail())
  }

  /** The bar of the last pass, from the last two changes. */
  private assess(
    { value, gross, steps, order, leap }: TracedPass,
    last: number,
    previous: number,
  ): { budget: Budget; shrinking: boolean } {
    const { stepping } = this
    const gain = 'cells' in stepping ? Math.min(2 ** order, TRUSTED_GAIN) : TRUSTED_GAIN
    const largest = Math.max(last, previous || 0)
    const size = Math.max(Math.abs(value), gross)
    const rounding = EPSILON * size * (4 + 2 * Math.sqrt(steps)) + leap + Number.MIN_VALUE
    // No pass is credited with more than its tolerance, however well it agrees with the last.
    const unseen = 'cells' in stepping ? 0 : 3 * stepping.tolerance * size
    const shrinking = last <= Math.max(0.5 * previous, 10 * (unseen + rounding))
    // The last change can be small by luck; the one before says how large it should have been.
    const seen = shrinking ? 2 * Math.max(last, previous / gain || 0) : 4 * largest
    return {
      budget: { macro: 0, micro: (this.unstable ? UNSTABLE_MARGIN * largest : seen) + unseen, averaging: 0, rounding },
      shrinking,
    }
  }

  private firstStepping(): Stepping {
    const { settings, problem, levels } = this.journal
    // The degree and the first mesh of an `auto` run are meant for its averaged levels.
    const { microStep, degree } =
      settings.method === 'resolved' ? settings : { microStep: undefined, degree: undefined }
    const accuracy = accuracyOf(settings, levels.at(-1)?.value)
    if (microStep === undefined)
      return { tolerance: clamp(3 * accuracy, TIGHTEST * TIGHTENING ** 2, 1e-4), pass: 1, degree }
    const cells = Math.max(1, Math.round(problem.period / microStep))
    if (cells > 10 * MAX_MICRO_STEPS)
      throw new Trouble(
        'limit-reached',
        `A period can have at most ${10 * MAX_MICRO_STEPS} steps. Use a longer micro step.`,
      )
    return { cells, degree }
  }

  private nextStepping(): Stepping | null {
    const { stepping } = this
    if ('cells' in stepping)
      return stepping.cells > 5 * MAX_MICRO_STEPS ? null : { ...stepping, cells: 2 * stepping.cells }
    if (stepping.tolerance < 3 * TIGHTEST) return null
    const tolerance = Math.max(TIGHTEST, stepping.tolerance / TIGHTENING)
    return { ...stepping, tolerance, pass: stepping.pass + 1 }
  }
}

function tooManyPeriods({ problem }: Journal): Trouble {
  const periods = brief(problem.horizon / problem.period)
  return new Trouble(
    'limit-reached',
    `The horizon's ${periods} periods are too many to resolve. Shorten the horizon, or use another method.`,
  )
}

function outOfDigits(bar: number, target: number): Trouble {
  return new Trouble(
    'limit-reached',
    `Passes at the tightest tolerance leave an error of up to ${brief(bar, 2)}, where the target is ${brief(target, 2)}. ` +
      'The motion may be chaotic. Ask for less accuracy or, if the result is near zero, give an absolute target (atol).',
  )
}
