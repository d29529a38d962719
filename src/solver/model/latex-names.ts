/** A model's names as TeX. Only letters and digits pass through, so a name can never be a command. */

import { GREEK } from './greek.ts'

const SPELT = new Map([...GREEK.values()].map((name) => [name, name])).set('eps', 'varepsilon')
const ACCENTS = new Map([
  ['\u0300', 'grave'],
  ['\u0301', 'acute'],
  ['\u0302', 'hat'],
  ['\u0303', 'tilde'],
  ['\u0304', 'bar'],
  ['\u0306', 'breve'],
  ['\u0307', 'dot'],
  ['\u0308', 'ddot'],
  ['\u030C', 'check'],
])
const LONGEST_NAME = 80

/**
 * TeX for each of a model's names, which must be canonical. `omega_0` becomes ω₀, unless another name would look the
 * same, or an element of one of the `arrays`.
 * Letters that pdflatex lacks are given by their code points, unless `unicode` is set.
 */
export function nameTable(names: Iterable<string>, unicode: boolean, arrays = new Set<string>()): Map<string, string> {
  const looksIndexed = (name: string): boolean => arrays.has(/^(.+?)(?:_[^_]+|[\d₀-₉]+)$/.exec(name)?.[1] ?? '')
  const table = new Map(Array.from(names, (name) => [name, (looksIndexed(name) ? asWord : asSymbol)(name, unicode)]))
  const counts = new Map<string, number>()
  for (const tex of table.values()) counts.set(tex, (counts.get(tex) ?? 0) + 1)
  for (const [name, tex] of table) if (counts.get(tex)! > 1) table.set(name, asWord(name, unicode))
  return table
}

function asSymbol(name: string, unicode: boolean): string {
  const parts = name.length <= LONGEST_NAME && /^(\p{L}\p{M}*|[A-Za-z]+)(?:_([^_]+)|([\d₀-₉]+))?$/u.exec(name)
  if (!parts) return asWord(name, unicode)
  const [, stem, index, digits] = parts
  const spelt = SPELT.get(stem)
  if (!spelt && /^[A-Za-z]{2}/.test(stem) && digits) return asWord(name, unicode)
  const base = spelt ? `{\\${spelt}}` : asWord(stem, unicode)
  const subscript = index ?? digits?.normalize('NFKC')
  return subscript ? `${base}_{${/^\d+$/.test(subscript) ? subscript : asWord(subscript, unicode)}}` : base
}

function asWord(name: string, unicode: boolean): string {
  const letters = name.slice(0, LONGEST_NAME).match(/\P{M}\p{M}{0,4}/gu) ?? []
  const tex = letters.map((letter) => asLetter(letter, unicode)).join('')
  return letters.length === 1 ? tex : `\\mathrm{${tex}${name.length > LONGEST_NAME ? '\\ldots' : ''}}`
}

function asLetter(letter: string, unicode: boolean): string {
  if (letter === '_') return '\\_'
  if (/^[₀-₉]$/.test(letter)) return `{}_{${letter.normalize('NFKC')}}`
  const [base, ...marks] = letter.normalize('NFD')
  const plain = /[A-Za-z\d]/.test(base) ? base : GREEK.has(base) ? `{\\${GREEK.get(base)}}` : undefined
  if (plain && marks.every((mark) => ACCENTS.has(mark))) {
    return marks.reduce((tex, mark) => `\\${ACCENTS.get(mark)}{${tex}}`, plain)
  }
  const codes = Array.from(letter, (part) => `U+${part.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`)
  return `\\text{${unicode ? letter : `[${codes.join(' ')}]`}}`
}
