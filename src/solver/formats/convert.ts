import type { Conversion } from '../types.ts'
import { versionOf } from './cellml/elements.ts'
import { readCellml } from './cellml/read.ts'
import { FOREIGN_EXTENSIONS, syntaxOf } from './file-types.ts'
import { MAX_FILE_LENGTH } from './limits.ts'
import { readMyokit } from './myokit/read.ts'
import { invalid, quote, Refusal, tooLarge, unsupported } from './refusal.ts'
import { readSbml } from './sbml/read.ts'
import type { Translation } from './translation.ts'
import { writeModel } from './write.ts'
import { readXml } from './xml.ts'
import { readXpp } from './xpp/read.ts'

export function convertFile(text: string, fileName: string): Conversion {
  try {
    if (typeof text !== 'string' || typeof fileName !== 'string') {
      const message = "The file and its name must be given as text. Read it first, as with readFileSync(path, 'utf8')."
      throw new Refusal('invalid-option', message)
    }
    if (text.length > MAX_FILE_LENGTH) tooLarge(`The file has more than ${MAX_FILE_LENGTH} characters`)
    const name = fileName.split(/[\\/]/).at(-1)!
    return writeModel(read(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), name), name)
  } catch (error) {
    return { text: null, diagnostics: [asRefusal(error).diagnostic] }
  }
}

function read(text: string, fileName: string): Translation {
  const syntax = syntaxOf(fileName, text)
  if (!syntax) {
    const endings = FOREIGN_EXTENSIONS.map((extension) => `.${extension}`).join(', ')
    throw new Refusal(
      'invalid-option',
      `The format of ${quote(fileName)} is not known. Give a file that ends in one of ${endings}.`,
    )
  }
  if (!text.trim()) invalid(1, 'The file is empty. Is it the right one?')
  if (syntax !== 'xml') return syntax === 'myokit' ? readMyokit(text) : readXpp(text)
  const root = readXml(text)
  if (root.name === 'sbml') return readSbml(root)
  if (root.name === 'model' && versionOf(root)) return readCellml(root)
  unsupported(
    root.line,
    `XML that begins with ${quote(`<${root.name}>`)}`,
    'Give a CellML or SBML file, with its namespace.',
  )
}

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error
  const cause = error instanceof Error ? error.message : String(error)
  // The XML parser, and chains of definitions, recurse as deep as the file asks. Engines differ in how they say so.
  if (/call stack|recursion/i.test(cause))
    return new Refusal('too-large', 'Elements or definitions are nested too deeply. Check that this is the right file.')
  return new Refusal(
    'internal',
    `Twoscale failed while converting the file (${cause}). Please report this, with the file.`,
  )
}
