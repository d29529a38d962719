/** Reads the draft away from the page's thread, so that a large model never holds up typing. */
import { completions, listConstants, type ConstantInfo, type NameCompletion } from '../../solver/model/editor.ts'
import { readModel } from '../../solver/model/index.ts'
import { modelToLatex, type Formula } from '../../solver/model/latex.ts'
import type { Diagnostic, Overrides } from '../../solver/types.ts'
import { restrictTo, toOptions, type RunForm } from '../lib/run-form.ts'

export interface AnalysisRequest {
  modelText: string
  form: RunForm
}

export interface DraftAnalysis {
  modelText: string
  overrides: Overrides
  valid: boolean
  diagnostics: Diagnostic[]
  constants: ConstantInfo[]
  completions: NameCompletion[]
  formulas: Formula[]
}

function analyse({ modelText, form }: AnalysisRequest): DraftAnalysis {
  const { set, goal } = toOptions(restrictTo(form, listConstants(modelText)))
  const { model, diagnostics } = readModel(modelText, { set, goal })
  return {
    modelText,
    overrides: { set, goal },
    valid: model !== null,
    diagnostics,
    constants: listConstants(modelText, set),
    completions: completions(modelText),
    formulas: modelToLatex(modelText, { set, goal, unicode: true }),
  }
}

onmessage = ({ data }: MessageEvent<AnalysisRequest>) => postMessage(analyse(data))
