import { checkPeriodicity } from './compile/periodicity.ts'
import { type Problem, toProblem } from './compile/problem.ts'
import { parametersOf, readModel, summarise } from './model/index.ts'
import { refuseNotYet } from './not-yet.ts'
import { checkOptions } from './options.ts'
import { Trouble } from './trouble.ts'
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
  problem: Problem | null
  periodic: boolean
}

export function prepare(text: string, options: SolveOptions): Prepared {
  const diagnostics = checkOptions(options)
  const invalid = (): boolean => diagnostics.some(({ severity }) => severity === 'error')
  const unread = { model: null, parameters: {}, diagnostics, problem: null, periodic: false }
  if (typeof text !== 'string') {
    diagnostics.push({ severity: 'error', code: 'invalid-model', message: "Give the model's text, as a string." })
    return unread
  }
  const { model, diagnostics: found } = readModel(
    text,
    invalid() ? {} : { set: options.set ?? undefined, goal: options.goal ?? undefined, addGoals: options.addGoals },
  )
  diagnostics.push(...found)
  if (!model || refuseNotYet(model, diagnostics)) return unread
  const problem = toProblem(model)
  if (problem.switches.length > MAX_SWITCHES) {
    const message = `The model has ${problem.switches.length} different switches (if, abs, min, max, mod and the like), and the limit is ${MAX_SWITCHES}. Use fewer, or replace a long table by a formula.`
    diagnostics.push({ severity: 'error', code: 'too-large', message })
  }
  const aperiodic = checkPeriodicity(problem)
  if (aperiodic && options.method !== 'resolved') diagnostics.push(aperiodic.toDiagnostic('error'))
  const described = { model: summarise(model), parameters: parametersOf(model), diagnostics }
  return { ...described, problem: invalid() ? null : problem, periodic: !aperiodic }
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
