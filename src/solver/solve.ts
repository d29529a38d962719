import type { Vector } from './algebra/vector.ts'
import { barOf, type Engine, Journal, type Outcome } from './engines/engine.ts'
import { NotReached } from './goals/time.ts'
import { Cancelled, Meter } from './meter.ts'
import type { Model } from './model/index.ts'
import { withDefaults } from './options.ts'
import { diagnosticOf, prepare } from './prepare.ts'
import { Trouble, trying } from './trouble.ts'
import type { Run, SolveHooks, SolveOptions } from './types.ts'

type Goals = NonNullable<Run['goals']>

/** Solves a model and stores nothing. It never throws: whatever goes wrong is in the run's status and diagnostics. */
export function solve(text: string, options: SolveOptions = {}, hooks: SolveHooks = {}): Run {
  const settings = withDefaults(options ?? {})
  const meter = new Meter(hooks, settings.timeLimit)
  const run: Run = {
    id: null,
    name: 'Untitled model',
    status: 'invalid',
    method:
      settings.method === 'adaptive' || settings.method === 'uniform' || settings.method === 'resolved'
        ? settings.method
        : 'envelope',
    model: null,
    parameters: {},
    result: null,
    errorBar: null,
    budget: null,
    goals: [],
    levels: [],
    work: meter.work,
    seconds: 0,
    diagnostics: [],
  }
  let journal: Journal | null = null
  try {
    const { job, ...described } = prepare(text, options ?? {})
    Object.assign(run, described, { name: settings.name ?? described.model?.title ?? run.name })
    if (job) {
      meter.progress.method = run.method
      run.goals = job.problem.model.goals.map(({ name, text }) => ({ name, text, result: null, errorBar: null }))
      journal = new Journal(job.problem, settings, meter, hooks, run.levels)
      const outcome = trying(() => job.engine(journal!))
      if (outcome instanceof NotReached) answerOthers(run, run.goals, job.engine, journal, outcome)
      if (outcome instanceof Trouble) throw outcome
      complete(run, journal, outcome)
    }
  } catch (error) {
    abandon(run, journal, error, hooks)
  }
  run.seconds = meter.seconds
  return run
}

function complete(run: Run, journal: Journal, { status, cause, warnings, sensitivities, horizon }: Outcome): void {
  run.status = status
  run.diagnostics.push(...warnings.map((warning) => warning.toDiagnostic('warning')))
  if (cause) run.diagnostics.push(cause.toDiagnostic(status === 'unconverged' ? 'error' : 'warning'))
  if (run.model!.untilSettled) run.model!.horizon = horizon!
  takeResults(run, journal, sensitivities)
  if (run.goals![0].sensitivities)
    Object.assign(run, { sensitivities: run.goals![0].sensitivities, sensitivityMethod: 'adjoint' })
}

/** A threshold that is not reached fails the run, but the other `goals` are still solved for, by themselves. */
function answerOthers(
  run: Run,
  goals: Goals,
  engine: Engine,
  { problem, settings, meter }: Journal,
  { goal }: NotReached,
): void {
  const others = goals.toSpliced(goal, 1)
  if (others.length === 0) return
  const model = { ...problem.model, goals: problem.model.goals.toSpliced(goal, 1) }
  const journal = new Journal({ ...problem, model, quantities: problem.quantities.toSpliced(goal, 1) }, settings, meter)
  const outcome = trying(() => engine(journal))
  const trouble = outcome instanceof Trouble ? outcome : outcome.cause
  if (trouble) run.diagnostics.push(trouble.toDiagnostic('error'))
  if (outcome instanceof NotReached) answerOthers(run, others, engine, journal, outcome)
  if (outcome instanceof Trouble) return
  takeGoals(others, journal, outcome.sensitivities)
  if (others[0] === run.goals![0])
    Object.assign(run, { result: others[0].result, errorBar: others[0].errorBar, budget: journal.results[0].budget })
}

function takeGoals(goals: Goals, { problem, results }: Journal, sensitivities: Outcome['sensitivities']): void {
  results.forEach(({ result, budget }, g) => {
    Object.assign(goals[g], { result, errorBar: budget && barOf(budget) })
    if (sensitivities[g]) goals[g].sensitivities = byParameter(problem.model, sensitivities[g])
  })
}

function takeResults(run: Run, journal: Journal, sensitivities: Outcome['sensitivities'] = []): void {
  const { levels, results } = journal
  takeGoals(run.goals!, journal, sensitivities)
  const last = levels.at(-1)
  if (last)
    Object.assign(run, {
      method: last.method,
      result: results[0].result,
      errorBar: last.errorBar,
      budget: results[0].budget,
    })
}

/** A run that is stopped keeps its last level's results. One that fails has none: its levels missed the trouble. */
function abandon(run: Run, journal: Journal | null, error: unknown, hooks: SolveHooks): void {
  const cancelled = error instanceof Cancelled
  const limited = error instanceof Trouble && error.final
  const failure = cancelled ? [] : [diagnosticOf(error)]
  if (!journal) return void run.diagnostics.push(...failure)
  run.status = cancelled ? 'cancelled' : limited && journal.levels.length > 0 ? 'unconverged' : 'failed'
  run.method = journal.meter.progress.method
  if (cancelled || limited) takeResults(run, journal)
  journal.meter.lift()
  const partial = run.status === 'failed' ? journal.partial : null
  const warnings = partial?.warnings().filter(({ code }) => code !== failure[0].code) ?? []
  run.diagnostics.push(...warnings.map((warning) => warning.toDiagnostic('warning')), ...failure)
  if (partial) hooks.onPartial?.(partial.detail())
}

/** A derivative that could not be computed is left out, as is that by a parameter that counts something. */
function byParameter({ constants, periodIndex, horizonIndex }: Model, derivatives: Vector): Record<string, number> {
  const isReported = (index: number): boolean =>
    index !== periodIndex && index !== horizonIndex && !constants[index].discrete && Number.isFinite(derivatives[index])
  return Object.fromEntries(
    constants.flatMap(({ name }, index) => (isReported(index) ? [[name, derivatives[index] + 0]] : [])),
  )
}
