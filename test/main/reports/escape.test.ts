import fc from 'fast-check'
import { expect, test } from 'vitest'
import { escapeCodeLine, escapeLatex } from '../../../src/main/reports/latex/escape.ts'
import { escapeMarkup } from '../../../src/main/reports/text.ts'

const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'\\{}%$&#^_~[]*-input \n\u0301γé') }),
)

test.each([
  ['50%_&', '50\\%\\_\\&'],
  ['\\input{x}', '\\textbackslash{}input\\{x\\}'],
  ['γ ≤ 2×10⁻¹²', '\\ensuremath{\\gamma} \\ensuremath{\\le} 2\\ensuremath{\\times}10\\ensuremath{{}^{-12}}'],
  ['--set Müller', '-{}-set M\\"{u}ller'],
  ['漢', '{[U+6F22]}\\allowbreak{}'],
])('%s is written for LaTeX as %s', (text, tex) => {
  expect(escapeLatex(text)).toBe(tex)
})

test.each([escapeLatex, escapeCodeLine])('%o gives ASCII with balanced braces and no active character', (escape) => {
  const property = fc.property(anyText, (text) => {
    const tex = escape(text.replaceAll('\n', ' '))
    expect(tex).toMatch(/^[ -~\n]*$/)
    expect(tex).not.toContain('\\input')
    const bare = tex.replace(/\\[^A-Za-z]|%\n|\{\}[_^]/g, '')
    expect(bare).not.toMatch(/[%$&#^_]/)
    expect(bare.split('{').length).toBe(bare.split('}').length)
  })
  fc.assert(property, { seed: 3, numRuns: 1000 })
})

test('no line is too long for TeX to read', () => {
  const lines = escapeLatex('γ'.repeat(20_000) + ' word'.repeat(20_000)).split('\n')
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(10_000)
})

test('markup stays text, and control characters cannot break a file', () => {
  expect(escapeMarkup('<b title="&">\0')).toBe('&lt;b title=&quot;&amp;&quot;&gt;\uFFFD')
})
