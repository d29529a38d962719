import { convert } from '../../solver/formats/index.ts'
import { readModelFile, type ModelFile } from '../model-file.ts'
import { RefusedModel } from './failure.ts'
import { tell } from './output.ts'
import { describeDiagnostics } from './text/diagnostics.ts'

export interface LoadedModel {
  model: ModelFile
  /** Names the model's text in messages. */
  label: string
}

/** Reads a command's `MODEL`. A file of another format is converted, and its notices are told. */
export async function loadModel(path: string): Promise<LoadedModel> {
  const { foreignName, ...model } = readModelFile(path)
  if (!foreignName) return { model, label: path }
  const { text, diagnostics } = await convert(model.modelText, { fileName: foreignName })
  if (text === null) throw new RefusedModel(diagnostics, { label: path, modelText: model.modelText })
  tell(describeDiagnostics(diagnostics, { label: path, modelText: model.modelText }))
  return { model: { ...model, modelText: text }, label: `${path} (converted)` }
}
