/** Which files are read by which reader. This alone is loaded before a file of another format is met. */

export type Syntax = 'xml' | 'myokit' | 'xpp'

/** CellML and SBML are told apart by what the file holds. */
const SYNTAXES = new Map<string, Syntax>([
  ['cellml', 'xml'],
  ['mmt', 'myokit'],
  ['ode', 'xpp'],
  ['sbml', 'xml'],
  ['xml', 'xml'],
])

export const FOREIGN_EXTENSIONS = [...SYNTAXES.keys()]

/** By the name's ending, or else by a beginning that no model text can have. Null for model text. */
export function syntaxOf(fileName: string, text = ''): Syntax | null {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? ''
  if (extension === 'model') return null
  const start = text.trimStart()
  return SYNTAXES.get(extension) ?? (start.startsWith('<') ? 'xml' : start.startsWith('[[model]]') ? 'myokit' : null)
}

/** A file's name without the ending of its format. */
export function stemOf(name: string): string {
  return syntaxOf(name) ? name.replace(/\.\w+$/, '') : name.replace(/\.model$/i, '')
}
