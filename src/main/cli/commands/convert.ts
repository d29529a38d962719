import { syntaxOf } from '../../../solver/formats/file-types.ts'
import { convert as convertText } from '../../../solver/formats/index.ts'
import { writeWhole } from '../../archive/whole-file.ts'
import { refuse } from '../../jobs/errors.ts'
import { readModelFile } from '../../model-file.ts'
import { EXIT, print, tell, type CommonFlags } from '../output.ts'
import { describeDiagnostics } from '../text/diagnostics.ts'

export async function convert(path: string, flags: CommonFlags & { out?: string }): Promise<void> {
  const { out } = flags
  if (out !== undefined && (out === path || syntaxOf(out)))
    refuse(`${out} is the name of a file in another format. Give --out a name that ends in .model.`)
  const { modelText, foreignName = path } = readModelFile(path)
  const conversion = await convertText(modelText, { fileName: foreignName })
  const { text, diagnostics } = conversion
  if (text !== null && out !== undefined) await writeWhole(out, text)
  print(flags, conversion, () => (text === null ? '' : out === undefined ? text : `Wrote ${out}.`))
  tell(describeDiagnostics(diagnostics, { label: path, modelText }))
  if (text === null) process.exitCode = EXIT.refusal
}
