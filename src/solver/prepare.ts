import { checkPeriodicity } from './compile/periodicity.ts'
import { type Problem, type Request, toProblem } from './compile/problem.ts'
import type { Engine } from './engines/engine.ts'
import { engineFor } from './engines/index.ts'
import { requestsOf } from './goals/index.ts'
import { type Model, parametersOf, readModel, type ReadOptions, summarise } from './model/index.ts'
import { checkOptions, withDefaults } from './options.ts'
import { brief, Trouble } from './trouble.ts'
import type { Diagnostic, ModelSummary, SolveOptions } from './types.ts'

const MAX_SWITCHES = 1000

/** What can be said of a model and its options without solving. */
export interface Validation {
  /** Null when the model could not be read. */
  model: ModelSummary | null
  parameters: Record<string, number>
  diagnostics: Diagnostic[]
}

export interface Prepared extends Validation {
  /** Null if there is any error. */
  job: { problem: Problem; engine: Engine; aperiodic: Trouble | null } | null
}

/** For a use other than solving for the model's goals up to its horizon. */
export interface Purpose {
  reading?: ReadOptions
  requests?: (model: Model) => Request[]
  until?: (model: Model) => number
}

export function prepare(
  text: string,
  options: SolveOptions,
  { reading, requests = requestsOf, until }: Purpose = {},
): Prepared {
  const diagnostics = checkOptions(options)
  const invalid = (): boolean => diagnostics.some(({ severity }) => severity === 'error')
  const unread = { model: null, parameters: {}, diagnostics, job: null }
  if (typeof text !== 'string') {
    diagnostics.push({ severity: 'error', code: 'invalid-model', message: "Give the model's text, as a string." })
    return unread
  }
  const overrides = invalid()
    ? {}
    : { set: options.set ?? undefined, goal: options.goal ?? undefined, addGoals: options.addGoals ?? undefined }
  const { model, diagnostics: found } = readModel(text, { ...overrides, ...reading })
  diagnostics.push(...found)
  if (!model) return unread
  const described = { model: summarise(model), parameters: parametersOf(model), diagnostics }
  const question = { requests: requests(model), horizon: until?.(model) ?? model.constants[model.horizonIndex].value }
  const inPhase = toProblem(model, question, 'phase')
  const { aperiodic, isSure } = checkPeriodicity(inPhase)
  const timing = options.sensitivities ? 'derivatives' : isSure ? null : 'time'
  const problem = timing ? toProblem(model, question, timing, isSure) : inPhase
  if (problem.switches.length > MAX_SWITCHES) {
    const message = `The model has ${problem.switches.length} different switches (if, abs, min, max, mod and the like), and the limit is ${MAX_SWITCHES}. Use fewer, or replace a long table by a formula.`
    diagnostics.push({ severity: 'error', code: 'too-large', message })
  }
  const engine = invalid()
    ? null
    : (orbitObstacle(problem, options, !aperiodic && !isSure) ??
      engineFor(problem, withDefaults(options), options, aperiodic))
  if (engine instanceof Trouble) diagnostics.push(engine.toDiagnostic('error'))
  return { ...described, job: !engine || engine instanceof Trouble ? null : { problem, engine, aperiodic } }
}

/** With `repeatsAtFirst`, the forcing takes several periods but the states at the start do not feel that. */
function orbitObstacle(
  { model, multiple, period }: Problem,
  { method }: SolveOptions,
  repeatsAtFirst: boolean,
): Trouble | null {
  if (!model.startOnOrbit) return null
  if (model.fast.some(({ undivided }) => undivided))
    return new Trouble(
      'invalid-model',
      'start = orbit needs every state declared slow or fast. Without that line, twoscale check suggests a division.',
    )
  if (multiple === 1 || repeatsAtFirst || method === 'resolved') return null
  return new Trouble(
    'not-periodic',
    `The forcing repeats every ${brief(multiple * period, 15)}, so there is no orbit of the declared period to start on. Declare that period.`,
  )
}

/** Any error as a diagnostic, so that none reaches a caller as an exception. */
export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof Trouble) return error.toDiagnostic('error')
  const cause = error instanceof Error ? error.message : String(error)
  if (error instanceof RangeError)
    return {
      severity: 'error',
      code: 'too-large',
      message: `The model is too large for the solver (${cause}). Use fewer states or shorter expressions.`,
    }
  return {
    severity: 'error',
    code: 'internal',
    message: `The solver failed unexpectedly (${cause}). Please report this, with the model.`,
  }
}
