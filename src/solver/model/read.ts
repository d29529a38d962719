import type { Diagnostic } from '../types.ts'
import { MAX_MODEL_LENGTH } from './limits.ts'
import { assemble } from './semantics/assemble.ts'
import { Declarations } from './semantics/declarations.ts'
import { Definitions } from './semantics/definitions.ts'
import { rewriteLeibniz } from './semantics/leibniz.ts'
import { readSet } from './semantics/overrides.ts'
import { Abandoned, Source } from './source.ts'
import type { Statement } from './syntax/nodes.ts'
import { parseStatements } from './syntax/parse.ts'
import type { Model, ReadOptions } from './types.ts'

export interface Reading {
  /** Null if any diagnostic is an error. */
  model: Model | null
  /** In the order of the text. */
  diagnostics: Diagnostic[]
}

/** A reading with its earlier stages, as far as they got. */
export interface Analysis extends Reading {
  source: Source
  statements: Statement[]
  declarations?: Declarations
  definitions?: Definitions
}

/** Reads and checks a model. It reports all of the text's errors at once, and never throws. */
export function readModel(text: string, overrides?: ReadOptions): Reading {
  const { model, diagnostics } = analyse(text, overrides)
  return { model, diagnostics }
}

export function analyse(text: string, overrides?: ReadOptions): Analysis {
  const refusal = refuseText(text)
  const source = new Source(refusal ? '' : text.replace(/^\uFEFF/, ''), refusal ? [refusal] : [])
  const { diagnostics } = source
  const analysis: Analysis = { model: null, diagnostics, source, statements: [] }
  if (refusal) return analysis
  try {
    analysis.statements = parseStatements(source)
    if (analysis.statements.length === 0) {
      source.abandon(
        'invalid-model',
        { from: 0, to: 0 },
        'The model is empty. It needs a horizon, states with their equations, and a goal.',
      )
    }
    analysis.declarations = new Declarations(analysis.statements, source)
    if (source.text.includes('dt')) rewriteLeibniz(analysis.statements, analysis.declarations)
    const set = readSet(overrides?.set ?? {}, analysis.declarations, source)
    analysis.definitions = new Definitions(analysis.declarations, set, source)
    const model = assemble(analysis.statements, analysis.definitions, overrides ?? {}, source)
    if (!source.failed) analysis.model = model
  } catch (error) {
    if (!(error instanceof Abandoned)) diagnostics.push(internalError(error))
  }
  diagnostics.sort(byPlace)
  return analysis
}

function refuseText(text: unknown): Diagnostic | undefined {
  if (typeof text !== 'string') {
    const message = "The model must be given as its text. Read the file first, as with readFileSync(path, 'utf8')."
    return { severity: 'error', code: 'invalid-model', message }
  }
  if (text.length > MAX_MODEL_LENGTH) {
    const message = `The model has ${text.length} characters, and the limit is ${MAX_MODEL_LENGTH}. Check that this is a model file.`
    return { severity: 'error', code: 'too-large', message }
  }
}

function internalError(error: unknown): Diagnostic {
  const cause = error instanceof Error ? error.message : String(error)
  const message = `Twoscale failed while reading the model (${cause}). Please report this, with the model.`
  return { severity: 'error', code: 'internal', message }
}

/** What has no place comes last. */
function byPlace(a: Diagnostic, b: Diagnostic): number {
  return (a.line ?? Number.MAX_VALUE) - (b.line ?? Number.MAX_VALUE) || (a.column ?? 0) - (b.column ?? 0)
}
