import { diagnosticOf, prepare, type Validation } from './prepare.ts'
import type { SolveOptions } from './types.ts'

export { check } from './check.ts'
export { convert } from './formats/index.ts'
export type { Validation } from './prepare.ts'
export { solve } from './solve.ts'
export { trace } from './trace.ts'
export type * from './types.ts'

/** Finds every error that would make `solve` answer `invalid`, without solving. It never throws. */
export function validate(text: string, options: SolveOptions = {}): Validation {
  try {
    const { model, parameters, diagnostics } = prepare(text, options ?? {})
    return { model, parameters, diagnostics }
  } catch (error) {
    return { model: null, parameters: {}, diagnostics: [diagnosticOf(error)] }
  }
}
