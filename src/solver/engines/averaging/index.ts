import { clamp, maxOf, sumOf } from '../../algebra/vector.ts'
import { Interpreter } from '../../compile/evaluate.ts'
import { MAX_MICRO_STEPS, MicroMesh } from '../../flow/stepping/mesh.ts'
import { accuracyOf, MAX_LEVELS, targetFor } from '../../options.ts'
import { brief, Trouble, trying } from '../../trouble.ts'
import type { Budget } from '../../types.ts'
import { barOf, type Engine, type Journal, type Outcome, resultOf } from '../engine.ts'
import { solveEnvelope } from '../envelope/index.ts'
import { Yardstick } from '../yardstick.ts'
import { levelDetail } from './detail.ts'
import type { Assessment } from './estimate/assess.ts'
import { grazes } from './estimate/goal.ts'
import { LARGEST_RATIO } from './estimate/separation.ts'
import { evenPlan, LevelSolver, type SolvedLevel } from './level.ts'
import { MAX_MACRO_STEPS, type Planned, tooManySteps } from './macro/path.ts'
import { markAll, type Marking, markLargest, planOf } from './marking.ts'

/** The paper's first mesh, where none is given. */
const FIRST_STEPS = { macro: 12, micro: 20 }
/** The tolerance of a micro mesh that is fitted to the orbit. */
const FITTED = 1e-4
const MAX_EFFORT = 20_000_000

/** The methods of Lautsch and Richter: the averaged problem on finer and finer meshes, `adaptive` or `uniform`. */
export const solveAveraged: Engine = (journal) => {
  const { problem, settings } = journal
  if (startsOnThreshold(journal)) return solveEnvelope(journal)
  const method = settings.method === 'uniform' ? 'uniform' : 'adaptive'
  // Left to itself, `auto` takes a degree that suits the target and a micro mesh that suits the orbit.
  const suited = settings.method === 'auto' && settings.weights === 'local'
  let accuracy = accuracyOf(settings)
  const degree = settings.degree ?? (!suited ? 1 : accuracy > 3e-4 ? 3 : accuracy > 3e-7 ? 4 : 5)
  let plan = firstPlan(journal, suited)
  const solver = new LevelSolver(journal)
  const yardstick = new Yardstick(journal)
  for (let count = 1; ; count++) {
    journal.begin(method)
    solver.averaged.averager.system.tolerance = settings.periodicTol ?? clamp(1e-5 * accuracy, 1e-14, 1e-11)
    const newtonTolerance = clamp(1e-3 * accuracy, 1e-14, 1e-11)
    const level = trying(() =>
      solver.solve(plan, { degree, newtonTolerance, macroTolerance: null, microTolerance: FITTED }),
    )
    if (level instanceof Trouble)
      throw level.code === 'goal-not-reached' && !yardstick.trouble ? grazes().when(0) : level
    const { assessment, path } = level
    const result = resultOf(assessment)
    if (!Number.isFinite(result))
      throw new Trouble(
        'not-finite',
        'The error estimate has no finite value. Rescale the states, or shorten the horizon.',
      )
    const [macro, micro] = (['macro', 'micro'] as const).map((part) =>
      sumOf(assessment.indicators, (step) => Math.abs(step[part])),
    )
    const budget = yardstick.budgetOf(result, { macro, micro })
    const ending = endingOf(journal, assessment, budget, yardstick, count)
    const marking =
      method === 'uniform'
        ? markAll(path.steps, count % 2 === 1, count % 2 === 0)
        : markLargest(path.steps, assessment.indicators, settings.beta, settings.weights === 'patch')
    record(journal, solver, level, method, budget, marking, ending !== null)
    if (ending) return { ...yardstick.findings, ...ending }
    plan = planOf(path.steps, marking.refinements, problem.horizon)
    if (plan.length > MAX_MACRO_STEPS) throw tooManySteps()
    accuracy = Math.min(accuracy, accuracyOf(settings, result))
  }
}

/** A `time` goal that holds at t = 0, or may a moment later, leaves nothing to average. */
function startsOnThreshold({ problem: { quantities, slow, constants } }: Journal): boolean {
  const [{ at, value }] = quantities
  return (
    at === 'threshold' &&
    new Interpreter([value]).run({ time: 0, slow: slow.startValues, fast: [], constants })[0] >= -Number.MIN_VALUE
  )
}

function firstPlan({ problem, settings }: Journal, fitted: boolean): Planned[] {
  const count = (length: number, step: number | undefined, usual: number): number => {
    if (step === undefined) return usual
    const unit = settings.weights === 'patch' ? 2 : 1
    return unit * Math.max(1, Math.round(length / step / unit))
  }
  const steps = count(problem.horizon, settings.macroStep, FIRST_STEPS.macro)
  const cells = count(problem.period, settings.microStep, fitted ? 0 : FIRST_STEPS.micro)
  if (steps > MAX_MACRO_STEPS) throw tooManySteps()
  if (cells > MAX_MICRO_STEPS || cells * steps > MAX_EFFORT) throw tooMuchEffort()
  return evenPlan(problem.horizon, steps, cells === 0 ? null : MicroMesh.even(problem.period, cells, false))
}

/** Null if another level is needed. */
function endingOf(
  { settings }: Journal,
  assessment: Assessment,
  budget: Budget | null,
  yardstick: Yardstick,
  count: number,
): Pick<Outcome, 'status' | 'cause'> | null {
  const target = targetFor(settings, resultOf(assessment))
  const { estimate, ratio, indicators, steps } = assessment
  // No mesh mends what is left once the meshes' own errors are small beside it.
  const isWeak =
    ratio.value > LARGEST_RATIO ||
    (budget !== null && budget.averaging > Math.max(target - budget.rounding, estimate.absolute))
  const cause = isWeak && budget ? weakSeparation(assessment, budget, target) : yardstick.obstacle()
  if (settings.levels !== undefined) return count < settings.levels ? null : { status: 'completed', cause }
  if (cause) return { status: 'unconverged', cause }
  if (barOf(budget!) <= target) return { status: 'converged', cause: null }
  const effort = sumOf(indicators, ({ microNodes }) => microNodes.length)
  const finest = maxOf(steps, ({ step }) => step.means[0].steps)
  return count < MAX_LEVELS && 2 * effort < MAX_EFFORT && 2 * finest < MAX_MICRO_STEPS
    ? null
    : { status: 'unconverged', cause: tooMuchEffort() }
}

function record(
  journal: Journal,
  { averaged }: LevelSolver,
  { path, assessment }: SolvedLevel,
  method: 'adaptive' | 'uniform',
  budget: Budget | null,
  { refinements, threshold }: Marking,
  last: boolean,
): void {
  const { value, estimate, indicators } = assessment
  // Eq. (5.13).
  const effort = sumOf(indicators, ({ microNodes }) => microNodes.length)
  const { degree } = path.steps[0].resolution
  const level = { method, degree, macroSteps: path.steps.length, effort, value, estimate, threshold }
  journal.add(level, [{ result: resultOf(level), budget }], () =>
    levelDetail(averaged, assessment, !last || threshold !== null ? refinements : null),
  )
}

function weakSeparation({ ratio }: Assessment, budget: Budget, target: number): Trouble {
  const share = `${brief(100 * ratio.value, 2)}%`
  const scales = ratio.state
    ? `near t = ${brief(ratio.time, 4)}, ${ratio.state} changes the dynamics by about ${share} within a period or while the fast states settle`
    : `a period, or the settling of the fast states, takes ${share} of the run`
  const message =
    ratio.value > LARGEST_RATIO
      ? `The scales are not separated: ${scales}.`
      : `Averaging leaves an error of ${brief(budget.averaging, 2)} that its estimate does not see, where the target is ${brief(target, 2)}.`
  return new Trouble('weak-separation', `${message} The method envelope has no such error.`).when(ratio.time)
}

function tooMuchEffort(): Trouble {
  return new Trouble(
    'limit-reached',
    'The meshes would have to be finer than the solver allows. Use a higher degree, or ask for less accuracy.',
  )
}
