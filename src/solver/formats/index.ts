import type { Conversion, ConvertOptions, Diagnostic } from '../types.ts'

/** Turns a CellML, Myokit, XPPAUT or SBML file into model text. It never throws. The readers load at its first call. */
export async function convert(text: string, options: ConvertOptions = {}): Promise<Conversion> {
  const { convertFile } = await import('./convert.ts')
  return convertFile(text, options?.fileName ?? '')
}

/** A diagnostic of a conversion as one sentence, for where the file itself is not shown. */
export function placed({ message, line }: Diagnostic, fileName: string): string {
  return `${fileName}${line ? `, line ${line}` : ''}: ${message}`
}
