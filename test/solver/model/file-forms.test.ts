import { describe, expect, test } from 'vitest'
import { decodeModel } from '../../../src/solver/model/index.ts'
import { EXAMPLES, meaningOf, read } from './support.ts'

/** Changes only what is neither a title nor a comment. */
const inCode = (change) => (text) => text.replace(/^(?!title)[^#\n]+/gm, change)
const WORDS =
  /\b(param|slow|fast|period|horizon|start|orbit|reference|jump|by|at|goal|final|mean|time|integral|sin|tanh|if|mod|heav|pi)\b/g

const FORMS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'blank lines and indents': (text) => text.replaceAll('\n', ' \n\t\n  '),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00A0'),
  semicolons: (text) => text.replace(/^[^#\n]+/gm, '$&;'),
  capitals: inCode((code) => code.replace(WORDS, (word) => word.toUpperCase())),
  'curly quotes': inCode((code) => code.replaceAll("'", '’')),
  primes: inCode((code) => code.replaceAll("''", '″').replaceAll("'", '′')),
  'pasted symbols': inCode((code) =>
    code
      .replaceAll('-', '−')
      .replaceAll('*', '·')
      .replaceAll('^2', '²')
      .replace(/\bpi\b/g, 'π')
      .replaceAll('>=', '≥'),
  ),
}

describe.each(EXAMPLES)('$path means the same with', ({ text }) => {
  test.each(Object.entries(FORMS))('%s', (_, change) => {
    expect(meaningOf(read(change(text)))).toEqual(meaningOf(read(text)))
  })
})

describe('decoding', () => {
  const text = 'title Größe – 速度\nu’ = −γ·u²\n'
  const utf16 = (string) => Buffer.from(string, 'utf16le')

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16LE with a mark', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(text).swap16()],
    ['UTF-16BE with a mark', utf16(`\uFEFF${text}`).swap16()],
  ])('%s', (_, bytes) => expect(decodeModel(bytes)).toBe(text))

  test('Windows-1252', () => {
    expect(decodeModel(Buffer.from('u\x92 = \x96\xB5\xB7u\xB2 # \x80\x85', 'latin1'))).toBe('u’ = –µ·u² # €…')
  })

  test('a line in Windows-1252 does not garble the others', () => {
    expect(decodeModel(Buffer.concat([Buffer.from('γ = 1\n'), Buffer.from('# \xB0C', 'latin1')]))).toBe('γ = 1\n# °C')
  })

  test('a stray byte does not garble its line', () => {
    expect(decodeModel(Buffer.concat([Buffer.from('title Größe '), Buffer.from([0xe9])]))).toBe('title Größe \uFFFD')
  })
})
