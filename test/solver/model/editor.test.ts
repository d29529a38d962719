import { readFileSync } from 'node:fs'
import { buildParserFile } from '@lezer/generator'
import { classHighlighter, highlightTree } from '@lezer/highlight'
import { expect, test } from 'vitest'
import { LANGUAGE_REFERENCE, completions, editorParser, listConstants } from '../../../src/solver/model/editor.ts'
import { readModel } from '../../../src/solver/model/index.ts'
import { BASE } from './support.ts'

function highlights(text) {
  const found = []
  highlightTree(editorParser.parse(text), classHighlighter, (from, to, style) =>
    found.push([text.slice(from, to), style]),
  )
  return found
}

test('the committed parser is that of the grammar', () => {
  const file = (name) => readFileSync(`src/solver/model/syntax/${name}`, 'utf8')
  const tables = (code) => code.match(/states:.*tokenizers:/s)[0].replace(/[\s"'\\,]/g, '')
  expect(tables(file('parser.ts'))).toBe(tables(buildParserFile(file('model.grammar')).parser))
})

test('a word is a keyword only in its place', () => {
  expect(highlights('slow slow = fast # note').filter(([text]) => text !== '=')).toEqual([
    ['slow', 'tok-keyword'],
    ['slow', 'tok-variableName tok-definition'],
    ['fast', 'tok-variableName'],
    ['# note', 'tok-comment'],
  ])
})

test('the words of loops, jumps and windows are keywords, and names elsewhere', () => {
  const text = 'state in[i] = to for i in 1..2\njump to to last when when\ngoal over = max(for) over last period'
  const keywords = highlights(text).flatMap(([word, style]) => (style === 'tok-keyword' ? word : []))
  expect(keywords.join(' ')).toBe('state for in jump to when goal max over last period')
})

test('an unclosed bracket does not spoil the lines after it', () => {
  expect(highlights('a = sin(1 +\nparam b = 2')).toContainEqual(['param', 'tok-keyword'])
})

test('a list can go on over lines', () => {
  expect(editorParser.parse('param a = 1,\n  b = 2;\nc = (a\n+ b)').toString()).not.toContain('⚠')
})

test('names are completed in a text with errors', () => {
  const own = completions(`${BASE}param mass = , spring = 1\nforce(x, v) = x\npower = (u *`).slice(0, 9)
  expect(own.map(({ label }) => label)).toEqual(['k', 'damping', 'y', 'u', "u'", 'force', 'power', 'mass', 'spring'])
  expect(own[5]).toEqual({ label: 'force', type: 'function', detail: '(x, v)' })
})

test('constants are listed with their values, as far as they have any', () => {
  expect(listConstants(`${BASE}param a = 2*k, b = oops`, { k: 4 }).slice(-2)).toEqual([
    { name: 'a', kind: 'parameter', text: '2*k', value: 8, line: 9 },
    { name: 'b', kind: 'parameter', text: 'oops', value: null, line: 9 },
  ])
})

test('a period that is found is listed, and an endless horizon has no value', () => {
  expect(listConstants("horizon = inf\nstate x = 0\nx' = sin(pi*t) - x")).toMatchObject([
    { name: 'horizon', text: 'inf', value: null },
    { name: 'period', value: 2 },
  ])
})

test("the reference's statements make a model with each of its goals", () => {
  const [statements, goals, arrays] = LANGUAGE_REFERENCE.map(({ entries }) => entries.map(({ syntax }) => syntax))
  for (const goal of goals)
    expect(readModel([...statements, ...arrays, "u'' = force", goal].join('\n')).diagnostics).toEqual([])
})
