import { addScaled, dot, sumOf, type Vector } from '../algebra/vector.ts'
import { Interpreter } from '../compile/evaluate.ts'
import type { Problem } from '../compile/problem.ts'
import type { Assessment } from '../engines/averaging/estimate/assess.ts'
import { relaxationTime } from '../engines/averaging/estimate/separation.ts'
import type { Path } from '../engines/averaging/macro/path.ts'
import type { Meter } from '../meter.ts'
import { type Mean, shifted } from '../flow/orbit/averager.ts'
import { brief, Trouble, trying } from '../trouble.ts'
import type { PathPoint } from '../types.ts'
import { solveAveraged } from '../engines/averaging/index.ts'
import type { Journal, Outcome } from '../engines/engine.ts'
import { type Handover, LevelSolver } from '../engines/averaging/level.ts'
import { Resolver } from '../engines/fixed-step/pass.ts'
import { Trace } from '../engines/fixed-step/plot.ts'

/** The resolved stretch, in relaxation times. Where it begins, δ is about one over this. */
const STRETCH = { wanted: 1000, least: 30 }
/** With more of the run than this to resolve, it does not run away at its end. */
const LARGEST_SHARE = 0.25
/** The true solution must reach the goal within this many times the stretch. */
const PATIENCE = 10
/** The stretch is resolved again with this many times the estimated errors of its start, and less accurately. */
const EXAGGERATION = 10
const TOLERANCES = { own: 1e-9, repeated: 1e-7 }
/** A start at another phase moves the end by up to a period, and can hide as much of the exaggerated errors' effect. */
const PHASE_MARGIN = 1.5
/** The stretch starts on the orbit, which the true fast states lag behind; that costs about δ·τ. */
const LAG_MARGIN = 10
/** In periods: a bar that is narrower than this has nothing to gain here. */
export const LEAST_BAR = 3
/** All levels' stretches together cost about this many resolved runs of one. */
const REPEATS = 5

/**
 * Damage and cracks run away in their last cycles, which no averaging follows. This solves the averaged problem to a
 * threshold a little short of the `time` goal's, and resolves the periods from there on. Null unless the trouble lies at
 * the end of the path, and the goal is reached. `affordable` is the longest time that may be resolved.
 */
export function solveRunaway(
  journal: Journal,
  path: Path | null,
  troubleTime: number,
  affordable: number,
): Outcome | null {
  const { problem, meter, partial } = journal
  const runaway = path && Runaway.atEndOf(path, troubleTime, problem, meter, affordable / REPEATS)
  if (!runaway) return null
  const outcome = trying(() => solveAveraged(journal, undefined, new LevelSolver(journal, runaway)))
  journal.partial = partial
  if (outcome instanceof Trouble) return null
  const periods = brief(Math.round(runaway.stretch / problem.period))
  const sequel =
    outcome.status === 'unconverged'
      ? 'Resolving only those leaves a bar of a few periods: ask for less accuracy, or resolve all (method resolved).'
      : 'Those periods were resolved.'
  const notice = new Trouble(
    'weak-separation',
    `In the last ${periods} periods before the goal, the slow states run away too quickly to be averaged. ${sequel}`,
  )
  return {
    status: outcome.status,
    cause: outcome.cause?.final ? outcome.cause : notice.when(journal.levels.at(-1)!.value - runaway.stretch),
    sensitivities: () => {
      throw new Trouble(
        'unsupported',
        'There are no sensitivities through a runaway. Move the threshold to where the slow states still change slowly.',
      )
    },
  }
}

class Runaway implements Handover {
  readonly problem: Problem
  /** How long the resolved stretch was, on the last level. */
  stretch: number
  path: PathPoint[] = []
  private readonly whole: Problem
  private readonly meter: Meter
  private readonly longest: number

  private constructor(whole: Problem, meter: Meter, margin: number, stretch: number) {
    const goal = whole.graph.sub(whole.goal, whole.graph.number(margin))
    this.problem = { ...whole, goal, switches: whole.switches.with(whole.goalSwitch, { kind: 'heav', argument: goal }) }
    this.whole = whole
    this.meter = meter
    this.stretch = stretch
    this.longest = PATIENCE * stretch
  }

  static atEndOf(path: Path, troubleTime: number, problem: Problem, meter: Meter, affordable: number): Runaway | null {
    const end = path.nodes.at(-1)?.time ?? 0
    const { multiplier } = path.nodes.findLast(({ time }) => time < end - STRETCH.wanted * problem.period) ?? {}
    const relaxation = relaxationTime(multiplier ?? NaN, problem.period)
    const stretch = Math.min(STRETCH.wanted * relaxation, LARGEST_SHARE * end, affordable)
    if (!(stretch >= STRETCH.least * relaxation && troubleTime > end - stretch)) return null
    const step = path.steps.find((step) => step.end >= end - stretch)!
    const goal = new Interpreter([problem.goal])
    const [first, margin] = [problem.slow.startValues, step.at((end - stretch - step.start) / step.length)].map(
      (slow) => goal.run({ time: 0, slow, fast: [], constants: problem.constants })[0],
    )
    return first < margin && margin < 0 ? new Runaway(problem, meter, margin, stretch) : null
  }

  finish(assessment: Assessment): Assessment {
    const { estimate, budget, terminal, ratio, finalErrors, averaging } = assessment
    const { step, samples } = assessment.steps.at(-1)!
    const { mean } = samples.at(-1)!
    // The part of an error that lies along the path is a delay, which the estimate has already.
    const [discretisation, drift] = finalErrors.map((error) => {
      const across = error.slice()
      addScaled(across, dot(terminal.adjoint, error), mean.rate)
      return across
    })
    const corrected = discretisation.map((part, k) => part + drift[k])
    this.stretch = this.timeToGoal(mean, corrected, TOLERANCES.own, step.end)
    const effectOf = (error: Vector): number => {
      const shift = corrected.map((part, k) => part + EXAGGERATION * error[k])
      return Math.abs(this.timeToGoal(mean, shift, TOLERANCES.repeated) - this.stretch)
    }
    // One slow state has no error across its path.
    const effects = sumOf(mean.y.length > 1 ? [discretisation, drift] : [drift], effectOf)
    const doubt = PHASE_MARGIN * this.whole.period + LAG_MARGIN * ratio.value * ratio.relaxation + effects
    const { ripple } = estimate
    return {
      ...assessment,
      value: step.end + this.stretch,
      estimate: { ...estimate, ripple: 0, averaging: estimate.averaging - ripple, total: estimate.total - ripple },
      averaging: averaging.with(-1, averaging.at(-1)! - ripple),
      budget: { ...budget, averaging: budget.averaging + doubt },
    }
  }

  private timeToGoal(mean: Mean, shift: Vector, tolerance: number, plottedFrom?: number): number {
    const y = mean.y.map((value, k) => value + shift[k])
    const resolver = new Resolver(this.whole, this.meter, true, Float64Array.of(...y, ...shifted(mean, y).start))
    const trace = plottedFrom === undefined ? null : new Trace(resolver.system)
    const { value } = resolver.pass({ tolerance, pass: 1 }, trace, this.longest)
    if (trace)
      this.path = trace
        .detail()
        .path.slice(1)
        .map((point) => ({ ...point, time: plottedFrom! + point.time }))
    if (value === null) throw new Trouble('goal-not-reached', 'The true solution does not run away to the goal.')
    return value
  }
}
