import type { RunRequest } from '../../shared/records.ts'
import { listConstants } from '../../solver/model/editor.ts'
import { readModel } from '../../solver/model/index.ts'
import type { Diagnostic } from '../../solver/types.ts'
import type { Draft } from '../lib/drafts.ts'
import { parseTags } from '../lib/fields.ts'
import { formProblem, restrictTo, toOptions } from '../lib/run-form.ts'

export interface Prepared {
  request: RunRequest
  /** Why it cannot be run. */
  problem: Pick<Diagnostic, 'message' | 'line' | 'column' | 'length'> | null
}

/** Reads the draft as it is this instant: the preview may be a keystroke behind. */
export function prepareRequest({ modelText, fileName, form: typed }: Draft): Prepared {
  const form = restrictTo(typed, listConstants(modelText))
  const options = toOptions(form)
  const error = readModel(modelText, options).diagnostics.find(({ severity }) => severity === 'error')
  const message = formProblem(form)
  return {
    request: { modelText, fileName, options, tags: parseTags(form.tags) },
    problem: error ?? (message ? { message } : null),
  }
}
