import { clamp, maxOf, sumOf } from '../../algebra/vector.ts'
import type { Assessment } from './estimate/assess.ts'
import { LARGEST_RATIO } from './estimate/separation.ts'
import { sensitivities } from './estimate/sensitivities.ts'
import { MAX_MACRO_STEPS, type Planned, type SweepSettings, tooManySteps } from './macro/path.ts'
import { accuracyOf, MAX_DEGREE, MAX_LEVELS, type Settings, targetFor } from '../../options.ts'
import { MicroMesh } from '../../flow/stepping/mesh.ts'
import { brief, Trouble } from '../../trouble.ts'
import { levelDetail } from './detail.ts'
import { barOf, type Journal, type Outcome, resultOf } from '../engine.ts'
import { evenPlan, LevelSolver, type SolvedLevel } from './level.ts'
import { markAll, markForTarget, type Marking, markLargest, markOf, planOf } from './marking.ts'

/** The first mesh of `adaptive` and `uniform`, where none is given. */
const FIRST_STEPS = { macro: 12, micro: 20 }
/** The first level of `auto` has at least this many steps, cut until they meet these tolerances. */
const PILOT = { steps: 3, macroTolerance: 0.02, microTolerance: 1e-4 }
/** Refinement aims this far below what is allowed, since its predictions are rough; less so from near the target. */
const AIM = { far: 0.25, near: 0.4 }
const NEAR = 10
const LARGEST_STATE_ERROR = 0.05
export const MAX_MICRO_STEPS = 100_000
const MAX_EFFORT = 20_000_000

/**
 * Solves the averaged problem on finer and finer meshes. `givesWay` is asked once it is clear that averaging cannot
 * meet the target; if it declines, the discretisation error is still brought below the averaging error.
 */
export function solveAveraged(
  journal: Journal,
  givesWay: (end: number) => boolean = () => false,
  solver = new LevelSolver(journal),
): Outcome {
  const { problem, settings } = journal
  const automatic = settings.method === 'auto' && settings.weights === 'local'
  const method = settings.method === 'uniform' ? 'uniform' : 'adaptive'
  let accuracy = accuracyOf(settings)
  let degree = settings.degree ?? (automatic ? degreeFor(accuracy, problem.fast.rates.length) : 1)
  let plan = firstPlan(journal, automatic)
  let previous: Assessment | null = null
  for (let count = 1; ; count++) {
    journal.begin(method)
    solver.averaged.averager.system.tolerance = settings.periodicTol ?? clamp(1e-5 * accuracy, 1e-14, 1e-11)
    const level = solver.solve(plan, sweepSettings(settings, degree, accuracy, automatic, count))
    const { assessment, path } = level
    const result = resultOf(assessment)
    const verdict = judge(assessment, previous, targetFor(settings, result))
    const outcome = ending(journal, assessment, verdict, count, () => givesWay(path.nodes.at(-1)!.time))
    let marking: Marking | null = null
    if (method === 'uniform') marking = markAll(path.steps, count % 2 === 1, count % 2 === 0)
    else if (!automatic)
      marking = markLargest(path.steps, assessment.indicators, settings.beta, settings.weights === 'patch')
    else if (!outcome) {
      const moves = solver.averaged.averager.scheduler.featuresMove
      const confirmOnly =
        verdict.shortfall <= 1 && verdict.linear && settings.degree === undefined && degree < MAX_DEGREE
      marking = confirmOnly ? markAll(path.steps, false, false) : markAutomatically(assessment, verdict, moves)
      degree += Number(confirmOnly)
    }
    record(journal, solver, level, method, marking, outcome !== null)
    if (outcome) return { ...outcome, sensitivities: () => sensitivities(solver.averaged, assessment) }
    plan = planOf(path.steps, marking!.refinements, problem.horizon)
    if (plan.length > MAX_MACRO_STEPS) throw tooManySteps()
    accuracy = Math.min(accuracy, accuracyOf(settings, result))
    if (automatic && settings.degree === undefined)
      degree = Math.max(degree, degreeFor(accuracy, problem.fast.rates.length))
    previous = assessment
  }
}

/** A step's matrix grows with the degree, so the highest ones pay only for small systems. */
function degreeFor(accuracy: number, fastStates: number): number {
  if (accuracy > 3e-8) return accuracy > 3e-4 ? 3 : accuracy > 3e-7 ? 4 : 5
  return fastStates <= 2 ? 7 : accuracy > 3e-10 ? 5 : 6
}

function sweepSettings(
  settings: Settings,
  degree: number,
  accuracy: number,
  automatic: boolean,
  count: number,
): SweepSettings {
  const pilot = automatic && count === 1
  return {
    degree,
    newtonTolerance: automatic
      ? clamp(1e-2 * accuracy, pilot ? 1e-6 : 1e-14, 1e-6)
      : clamp(1e-3 * accuracy, 1e-14, 1e-11),
    macroTolerance: pilot && settings.macroStep === undefined ? PILOT.macroTolerance : null,
    microTolerance: PILOT.microTolerance,
  }
}

function firstPlan({ problem, settings }: Journal, automatic: boolean): Planned[] {
  const count = (length: number, step: number | undefined, usual: number): number => {
    if (step === undefined) return usual
    const unit = settings.weights === 'patch' ? 2 : 1
    return unit * Math.max(1, Math.round(length / step / unit))
  }
  const steps = count(problem.horizon, settings.macroStep, automatic ? PILOT.steps : FIRST_STEPS.macro)
  const cells = count(problem.period, settings.microStep, automatic ? 0 : FIRST_STEPS.micro)
  if (steps > MAX_MACRO_STEPS) throw tooManySteps()
  if (cells > MAX_MICRO_STEPS || cells * steps > MAX_EFFORT) throw tooMuchEffort()
  return evenPlan(problem.horizon, steps, cells === 0 ? null : MicroMesh.even(problem.period, cells, false))
}

interface Verdict {
  target: number
  /** The bound on the discretisation error, over what is left for it. */
  shortfall: number
  /** Whether the errors of the states are small enough for an estimate that is linear in them. */
  linear: boolean
  /** Whether the last level's bar has been seen to hold, which puts the estimate in its asymptotic range. */
  confirmed: boolean
  /** What keeps any mesh from meeting the target. */
  obstacle: 'averaging' | 'rounding' | null
}

function judge(assessment: Assessment, previous: Assessment | null, target: number): Verdict {
  const { macro, micro, averaging, rounding } = assessment.budget
  const fixed = averaging + rounding
  const blocked = !(fixed < 0.97 * target && assessment.ratio.value <= LARGEST_RATIO)
  const obstacle = !blocked
    ? null
    : rounding > averaging && assessment.ratio.value <= LARGEST_RATIO
      ? 'rounding'
      : 'averaging'
  const allowed = blocked ? Math.max(0.5 * fixed, 0.5 * target, 20 * rounding) : target - fixed
  const linear = assessment.stateError <= LARGEST_STATE_ERROR
  const change = previous ? Math.abs(resultOf(assessment) - resultOf(previous)) : Infinity
  const confirmed = linear && previous !== null && change <= barOf(previous.budget) + rounding
  return { target, shortfall: (macro + micro) / allowed, linear, confirmed, obstacle }
}

/** Null if another level is needed. */
function ending(
  journal: Journal,
  assessment: Assessment,
  verdict: Verdict,
  count: number,
  givesWay: () => boolean,
): Outcome | null {
  const { levels } = journal.settings
  const { shortfall, confirmed, obstacle, target } = verdict
  const weak = obstacle === 'averaging' ? weakSeparation(assessment, target) : null
  if (!Number.isFinite(resultOf(assessment) + barOf(assessment.budget)))
    throw new Trouble(
      'not-finite',
      'The error estimate has no finite value. Rescale the states, or shorten the horizon.',
    )
  if (levels !== undefined) return count < levels ? null : { status: 'completed', cause: weak }
  const { macro, micro, averaging } = assessment.budget
  if (weak && averaging > 2 * target && averaging > 0.1 * (macro + micro) && verdict.linear && givesWay())
    return { status: 'unconverged', cause: weak }
  if (shortfall <= 1 && confirmed) {
    if (!obstacle) return { status: 'converged', cause: null }
    return { status: 'unconverged', cause: weak ?? belowRounding(assessment, target) }
  }
  const effort = sumOf(assessment.indicators, ({ microNodes }) => microNodes.length)
  const finest = maxOf(assessment.steps, ({ step }) => step.means[0].steps)
  if (count < MAX_LEVELS && 2 * effort < MAX_EFFORT && 2 * finest < MAX_MICRO_STEPS) return null
  return { status: 'unconverged', cause: weak ?? tooMuchEffort() }
}

function markAutomatically(assessment: Assessment, { shortfall, linear }: Verdict, featuresMove: boolean): Marking {
  const steps = assessment.steps.map(({ step }) => step)
  const { macro, micro } = assessment.budget
  const attributed = sumOf(assessment.indicators, ({ macroBound, microBound }) => macroBound + microBound)
  const unexplained = !assessment.terminal.timed && attributed < 0.3 * (macro + micro)
  if (shortfall <= 1 || unexplained) return markAll(steps, true, !linear || shortfall <= 1 || unexplained)
  // A scale that is within its half already is left alone.
  const half = (macro + micro) / shortfall / 2
  const aim = shortfall > NEAR ? AIM.far : AIM.near
  const factor = (own: number, other: number): number =>
    own <= Math.max(half, 2 * half - other) * 0.6 ? 1 : (2 * aim * half) / own
  const marking = markForTarget(assessment, factor(macro, micro), factor(micro, macro))
  // A feature that moves leaves behind the cells that were refined for it.
  if (featuresMove)
    marking.refinements.forEach((refinement, n) => {
      if (refinement.mesh !== steps[n].resolution.mesh) refinement.mesh = steps[n].resolution.mesh.halved()
    })
  return marking.refinements.some((refinement, n) => markOf(refinement, steps[n]))
    ? marking
    : markAll(steps, true, true)
}

function record(
  journal: Journal,
  { averaged, handover }: LevelSolver,
  { path, assessment }: SolvedLevel,
  method: 'adaptive' | 'uniform',
  marking: Marking | null,
  last: boolean,
): void {
  const { value, estimate, budget, indicators } = assessment
  const effort = sumOf(indicators, ({ microNodes }) => microNodes.length)
  const { degree } = path.steps[0].resolution
  const threshold = marking?.threshold ?? null
  const level = { method, degree, macroSteps: path.steps.length, effort, value, estimate, threshold }
  const shown = marking && (!last || threshold !== null) ? marking.refinements : null
  journal.add(level, budget, () => {
    const detail = levelDetail(averaged, assessment, shown)
    return handover ? { ...detail, path: [...detail.path, ...handover.path] } : detail
  })
}

function weakSeparation({ budget, ratio }: Assessment, target: number): Trouble {
  const share = `${brief(100 * ratio.value, 2)}%`
  const scales = ratio.state
    ? `near t = ${brief(ratio.time, 4)}, ${ratio.state} changes the dynamics by about ${share} within a period or while the fast states settle`
    : `a period, or the settling of the fast states, takes ${share} of the run`
  const message =
    ratio.value > LARGEST_RATIO
      ? `The scales are not separated: ${scales}, so averaging cannot be trusted.`
      : `Averaging leaves an error of up to ${brief(budget.averaging, 2)}, where the target is ${brief(target, 2)}: ${scales}.`
  return new Trouble(
    'weak-separation',
    `${message} Ask for less accuracy, or resolve every period (method resolved).`,
  ).when(ratio.time)
}

function belowRounding({ budget }: Assessment, target: number): Trouble {
  return new Trouble(
    'limit-reached',
    `Rounding and tolerances leave an error of up to ${brief(budget.rounding, 2)}, where the target is ${brief(target, 2)}. ` +
      'Ask for less accuracy or, if the result is near zero, give an absolute target (atol).',
  )
}

function tooMuchEffort(): Trouble {
  return new Trouble(
    'limit-reached',
    'The meshes would have to be finer than the solver allows. Use a higher degree, or ask for less accuracy.',
  )
}
