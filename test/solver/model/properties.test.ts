import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ELEMENTARY } from '../../../src/solver/algebra/elementary.ts'
import { completions, editorParser, listConstants } from '../../../src/solver/model/editor.ts'
import { decodeModel, readModel } from '../../../src/solver/model/index.ts'
import { modelToLatex } from '../../../src/solver/model/latex.ts'
import { printModel } from '../../../src/solver/model/print.ts'
import { BASE, EXAMPLES, meaningOf, read, valueOf } from './support.ts'

/** `FUZZ_RUNS=100000 FUZZ_SEED=2` makes a long campaign of these. */
const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 500) }
const timeout = 120_000 + 100 * settings.numRuns

const BINARY = [
  [[' or ', ' OR '], 1, (a, b) => Number(a !== 0 || b !== 0)],
  [[' and '], 2, (a, b) => Number(a !== 0 && b !== 0)],
  [['<=', ' ≤ '], 4, (a, b) => Number(a <= b)],
  [['>'], 4, (a, b) => Number(a > b)],
  [['+', ' +\n'], 5, (a, b) => a + b],
  [['-', ' − '], 5, (a, b) => a - b],
  [['*', ' × '], 6, (a, b) => a * b],
  [['/'], 6, (a, b) => a / b],
  [['^', '**'], 8, (a, b) => a ** b],
]
const LEAVES = [
  ['y', 3],
  ['u', 5],
  ['u′', 7],
  ['t', 0.25],
  ['k', 2],
  ['π', Math.PI],
  ['.5', 0.5],
  ['0', 0],
  ['xs[k]', 6],
  ['xs [ u - 4 ]', 4],
  ['w[k+1]', 15],
  ['interp(u, xs, [0,\n1])', 0.5],
  ['1.E-02', 0.01],
]
const INDEXED = 'xs = [4, 6]\nw[i] = i*u for i in 1..3'
const within = (part, level) => (part.level < level ? `(${part.text})` : part.text)

/** Text with as few brackets as the stated precedences allow, and its value computed apart from the parser. */
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 6 },
    fc.constantFrom(...LEAVES).map(([text, value]) => ({ text, value, level: 9 })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...BINARY), fc.nat(1), tie('expression'), tie('expression'))
        .map(([[spellings, level, apply], choice, a, b]) => {
          const [left, right] = level === 8 ? [9, 7] : [level === 4 ? 5 : level, level + 1]
          const text = within(a, left) + spellings.at(-choice) + within(b, right)
          return { text, value: apply(a.value, b.value), level }
        }),
    },
    tie('expression').map((a) => ({ text: `-${within(a, 7)}`, value: -a.value, level: 7 })),
    tie('expression').map((a) => ({ text: `not ${within(a, 3)}`, value: Number(a.value === 0), level: 3 })),
    tie('expression').map((a) => ({ text: `${within(a, 9)}²`, value: a.value ** 2, level: 8 })),
    tie('expression').map((a) => ({ text: `sum(${a.text} for i in 1..2)`, value: a.value + a.value, level: 9 })),
    tie('expression').map((a) => ({ text: `ceil(${a.text})`, value: Math.ceil(a.value), level: 9 })),
    tie('expression').map((a) => ({ text: `Sin(${a.text})`, value: ELEMENTARY.sin(a.value), level: 9 })),
  ),
}))

const PIECES = [
  ..."()(),,==''+-*/^<>#;.:!\"\\{[[]]|&%$_ \n\n\r\t\0’″−·²⁻π≤γ速\u00A0\u0301\u2028\uD835𝑦0123etyudk",
  ...'title param slow fast jump by at goal final time mean start orbit period Period reference and not NOT if( max( sin dy/dt d²u/dt² 1e999 __proto__ state to when for in over last inf sum( interp( .. 1..2 [i] [1] v xs'
    .split(' ')
    .flatMap((word) => [word, ` ${word} `, `\n${word} `]),
]
const pieces = (maxLength) =>
  fc.array(fc.constantFrom(...PIECES), { maxLength, size: 'max' }).map((all) => all.join(''))
const NEWER = `param N = 3, w = 2
horizon = inf
state v[i] = i for i in 1..N, x[1..2] = 0, x[1..2]' = 1,
  c = 0
xs = [0, 1,
  N]
left(i) = if(i > 1, v[i-1], xs[mod(floor(w*t), 3) + 1])
v[i]' = left(i) - v[i] for i in 1..N
x[i]'' = interp(c, xs, [1, 0, 2]) - x[i]' for i in 1..2
c' = sum(v[j] for j in 1..N)*c/(1 - exp(-c)) + exp(w*log(c))
jump v[i] to 0 when v[i] > 2 for i in 2..N
jump c by 1 at 2*period
goal peak = max(c) over last period
goal final(x[1]')
`
const edit = fc.tuple(fc.nat(), fc.nat(6), pieces(2))
const mutated = fc
  .tuple(
    fc.constantFrom(
      BASE,
      NEWER,
      NEWER,
      NEWER.replace('inf', '9').replace('last period', '1 to N'),
      ...EXAMPLES.map(({ text }) => text),
    ),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
  )
  .map(([example, edits]) =>
    edits.reduce((text, [place, cut, insert]) => {
      const at = place % (text.length + 1)
      return text.slice(0, at) + insert + text.slice(at + cut)
    }, example),
  )
const anyText = fc.oneof(
  mutated,
  pieces(30),
  pieces(8).map((line) => BASE + line),
  pieces(6).map((line) => `${BASE}a = ${line}`),
  fc.uint8Array({ maxLength: 200 }).map(decodeModel),
)

function expectPrintsAlike(text, model) {
  const printed = printModel(text)
  expect(meaningOf(readModel(printed).model)).toEqual(meaningOf(model))
  expect(printModel(printed)).toBe(printed)
}

test('an expression has the value that the precedences give it', { timeout }, () => {
  fc.assert(
    fc.property(expression, ({ text, value }) => void expect(valueOf(text, INDEXED)).toBe(value)),
    settings,
  )
})

test('a printed model reads as the same model', { timeout }, () => {
  for (const { text } of [...EXAMPLES, { text: NEWER }]) expectPrintsAlike(text, read(text))
  fc.assert(
    fc.property(expression, ({ text: written }) => {
      const text = `${BASE}${INDEXED}\nf(y) = ${written}\njump u to f(t) when t > (${written})\ngoal g = max(${written}) over 1 to k`
      expectPrintsAlike(text, read(text))
    }),
    settings,
  )
})

test('any text gives a model or an error that lies in the text', { timeout }, () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const { model, diagnostics } = readModel(text)
      expect(model === null).toBe(diagnostics.some(({ severity }) => severity === 'error'))
      const lines = text.split(/\r\n|[\r\n\x85\u2028\u2029]/)
      for (const { code, message, line, column } of diagnostics) {
        expect(code, message).not.toBe('internal')
        expect(message).not.toMatch(/undefined|(?<!\S)“”(?!”)|\p{Cc}/u)
        if (line) expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1)
      }
      for (const { tex } of modelToLatex(text)) expect(tex).toMatch(/^[ -~]+$/)
      expect(completions(text).length).toBeGreaterThan(listConstants(text).length)
      if (model) expectPrintsAlike(text, model)
    }),
    { ...settings, numRuns: 4 * settings.numRuns },
  )
})

test('the editor finds no syntax error in a model that can be read', { timeout }, () => {
  fc.assert(
    fc.property(mutated, (text) => {
      // The editor's parser cannot know that a model has made `NOT` a name.
      if (readModel(text).model && !text.includes('NOT')) expect(editorParser.parse(text).toString()).not.toContain('⚠')
    }),
    settings,
  )
})
