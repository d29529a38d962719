import type { Vector } from './algebra/vector.ts'
import { Interpreter } from './compile/evaluate.ts'
import { Cancelled, Meter } from './meter.ts'
import { type AutoOutcome, solveAutomatically } from './methods/auto.ts'
import { solveAveraged } from './engines/averaging/index.ts'
import { finiteDifferences } from './methods/differences.ts'
import { Journal, resultOf } from './engines/engine.ts'
import { Resolver } from './engines/fixed-step/pass.ts'
import { ResolvedMethod } from './engines/fixed-step/index.ts'
import type { Model } from './model/index.ts'
import { withDefaults } from './options.ts'
import { diagnosticOf, prepare } from './prepare.ts'
import { Trouble, trying } from './trouble.ts'
import type { Run, SolveHooks, SolveOptions } from './types.ts'

/** Solves a model and stores nothing. It never throws: whatever goes wrong is in the run's status and diagnostics. */
export function solve(text: string, options: SolveOptions = {}, hooks: SolveHooks = {}): Run {
  const settings = withDefaults(options ?? {})
  const meter = new Meter(hooks, settings.timeLimit)
  const run: Run = {
    id: null,
    name: 'Untitled model',
    status: 'invalid',
    method: settings.method === 'uniform' || settings.method === 'resolved' ? settings.method : 'adaptive',
    model: null,
    parameters: {},
    result: null,
    errorBar: null,
    budget: null,
    levels: [],
    work: meter.work,
    seconds: 0,
    diagnostics: [],
  }
  let journal: Journal | null = null
  try {
    const { problem, periodic, ...described } = prepare(text, options ?? {})
    Object.assign(run, described, { name: settings.name ?? described.model?.title ?? run.name })
    if (problem) complete(run, (journal = new Journal(problem, settings, meter, hooks)), periodic)
  } catch (error) {
    abandon(run, journal, error, hooks)
  }
  run.seconds = meter.seconds
  return run
}

function complete(run: Run, journal: Journal, periodic: boolean): void {
  run.levels = journal.levels
  const outcome = reachedAtStart(journal) ?? runMethod(run, journal, periodic)
  run.status = outcome.status
  if (outcome.cause)
    run.diagnostics.push(outcome.cause.toDiagnostic(outcome.status === 'unconverged' ? 'error' : 'warning'))
  takeResult(run, journal)
  if (!journal.settings.sensitivities) return
  const { model } = journal.problem
  const { resolved } = outcome
  const derivatives = trying(() =>
    resolved ? finiteDifferences(journal, resolved.stepping) : outcome.sensitivities!(),
  )
  if (derivatives instanceof Trouble) return void run.diagnostics.push(derivatives.toDiagnostic('warning'))
  run.sensitivities = byParameter(model, derivatives)
  run.sensitivityMethod = resolved ? 'finite-differences' : 'adjoint'
}

function runMethod(run: Run, journal: Journal, periodic: boolean): AutoOutcome {
  const { method } = journal.settings
  if (method === 'auto')
    return solveAutomatically(journal, (cause) => run.diagnostics.push(cause.toDiagnostic('warning')))
  if (method !== 'resolved') return solveAveraged(journal)
  const resolved = new ResolvedMethod(journal, periodic)
  return { ...resolved.solve(), resolved }
}

/** A `time` goal that holds at t = 0 needs no method. */
function reachedAtStart(journal: Journal): AutoOutcome | null {
  const { problem, meter } = journal
  const { goal, goalSwitch, slow, constants } = problem
  if (goalSwitch < 0) return null
  const [margin] = new Interpreter([goal]).run({ time: 0, slow: slow.startValues, fast: [], constants })
  // A strict condition whose sides start out equal holds from the start if they part the right way.
  const partsAtOnce = (): boolean =>
    new Resolver(problem, meter, true).pass({ tolerance: 1e-6, pass: 1 }, null, 1e-9 * problem.period).value !== null
  if (!(margin >= 0 || (margin === -Number.MIN_VALUE && partsAtOnce()))) return null
  const { method } = journal.settings
  const level = {
    method: method === 'auto' ? 'adaptive' : method,
    degree: 1,
    macroSteps: 0,
    effort: 0,
    value: 0,
  } as const
  const estimate = {
    macro: 0,
    micro: 0,
    microAdjoint: 0,
    averaging: 0,
    layer: 0,
    drift: 0,
    ripple: 0,
    total: 0,
    absolute: 0,
  }
  const path = [{ time: 0, node: true, slow: Array.from(slow.startValues), adjoint: null, multiplier: null }]
  const budget = { macro: 0, micro: 0, averaging: 0, rounding: Number.MIN_VALUE }
  journal.add({ ...level, estimate, threshold: null }, budget, () => ({ steps: [], path, orbits: [] }))
  return { status: 'converged', cause: null, sensitivities: () => constants.map(() => 0) }
}

function takeResult(run: Run, { levels, budget }: Journal): void {
  const last = levels.at(-1)
  if (last) Object.assign(run, { method: last.method, result: resultOf(last), errorBar: last.errorBar, budget })
}

/** A run that is stopped keeps its last level's result. One that fails has none: its levels missed the trouble. */
function abandon(run: Run, journal: Journal | null, error: unknown, hooks: SolveHooks): void {
  const cancelled = error instanceof Cancelled
  const limited = error instanceof Trouble && error.final
  if (!cancelled) {
    // Resolving can run into the very trouble that made averaging give way.
    const diagnostic = diagnosticOf(error)
    run.diagnostics = [...run.diagnostics.filter(({ code }) => code !== diagnostic.code), diagnostic]
  }
  if (!journal) return
  run.status = cancelled ? 'cancelled' : limited && journal.levels.length > 0 ? 'unconverged' : 'failed'
  run.method = journal.meter.progress.method
  Object.assign(run, { result: null, errorBar: null, budget: null })
  if (cancelled || limited) takeResult(run, journal)
  if (run.status !== 'failed' || !journal.partial) return
  journal.meter.lift()
  hooks.onPartial?.(journal.partial())
}

/** A derivative that could not be computed is left out. */
function byParameter({ constants, periodIndex, horizonIndex }: Model, derivatives: Vector): Record<string, number> {
  const isReported = (index: number): boolean =>
    index !== periodIndex && index !== horizonIndex && Number.isFinite(derivatives[index])
  return Object.fromEntries(
    constants.flatMap(({ name }, index) => (isReported(index) ? [[name, derivatives[index]]] : [])),
  )
}
