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

export interface DraftConstant extends ConstantInfo {
  /** Its value without an override of its own, which may follow from those of others. */
  own: number | null
}

export interface DraftAnalysis {
  modelText: string
  overrides: Overrides
  valid: boolean
  diagnostics: Diagnostic[]
  constants: DraftConstant[]
  completions: NameCompletion[]
  formulas: Formula[]
}

function constantsOf(modelText: string, set: Record<string, number> = {}): DraftConstant[] {
  return listConstants(modelText, set).map((constant, i) => {
    const { [constant.name]: _override, ...others } = set
    return {
      ...constant,
      own: Object.hasOwn(set, constant.name) ? listConstants(modelText, others)[i].value : constant.value,
    }
  })
}

function analyse({ modelText, form }: AnalysisRequest): DraftAnalysis {
  const { set, goal, addGoals } = toOptions(restrictTo(form, listConstants(modelText)))
  const { model, diagnostics } = readModel(modelText, { set, goal, addGoals })
  return {
    modelText,
    overrides: { set, goal, addGoals },
    valid: model !== null,
    diagnostics,
    constants: constantsOf(modelText, set),
    completions: completions(modelText),
    formulas: modelToLatex(modelText, { set, goal, addGoals, unicode: true }),
  }
}

onmessage = ({ data }: MessageEvent<AnalysisRequest>) => postMessage(analyse(data))
