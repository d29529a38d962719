import { expect, test } from 'vitest'
import * as language from '../../../src/solver/model/index.ts'
import { BASE, read, valueOf } from './support.ts'

const { MAX_DEPTH, MAX_ERRORS, MAX_JUMPS, MAX_MODEL_LENGTH, MAX_NESTING, MAX_STATES, parametersOf, readModel } =
  language
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')
const states = (count) => lines(count - 3, (i) => `fast x${i} = 0\nx${i}' = u - x${i}`)
const chain = (length) => `a0 = y\n${lines(length, (i) => `a${i + 1} = a${i} + 1`)}`

test.each([
  ['a long file', '#'.repeat(MAX_MODEL_LENGTH)],
  ['deep brackets', `a = ${'('.repeat(MAX_NESTING + 2)}1${')'.repeat(MAX_NESTING + 2)}`],
  ['unclosed brackets', `a = ${'sin('.repeat(100_000)}`],
  ['many signs', `a = ${'-'.repeat(100_000)}1`],
  ['a tower of powers', `a = ${'2^'.repeat(100_000)}1`],
  ['a deep chain of definitions', chain(MAX_DEPTH)],
  ['functions that double in depth', `f0(x) = x + 1\n${lines(60, (i) => `f${i + 1}(x) = f${i}(f${i}(x))`)}`],
  ['functions that double in size', `f0(x) = x*x\n${lines(60, (i) => `f${i + 1}(x) = f${i}(x) + f${i}(x + 1)`)}`],
  ['too many states', states(MAX_STATES + 1)],
  ['a huge array', 'state v[1..1e9] = 0'],
  ['a huge array of expressions', 'a[i] = i for i in 1..1e15'],
  ['a huge sum', 'a = sum(1 for i in 1..1e9)'],
  ['a huge loop of jumps', 'jump u by 1 at 0 for i in 1..1e9'],
  ['a long list', `xs = [1${',1'.repeat(language.MAX_ENTRIES)}]`],
  ['an index handed far on', `xs = [1]\nf0(i) = xs[i]\n${lines(60, (i) => `f${i + 1}(i) = f${i}(i)`)}`],
  ['too many jumps', lines(MAX_JUMPS + 1, () => 'jump u by 1 at 0')],
])('%s is refused as too large', (_, text) => {
  expect(readModel(BASE + text)).toMatchObject({ model: null, diagnostics: [{ code: 'too-large' }] })
})

test('what lies just within the limits is read', () => {
  expect(read(BASE + states(MAX_STATES)).fast).toHaveLength(MAX_STATES - 1)
  expect(valueOf(`${'abs('.repeat(MAX_NESTING)}y${')'.repeat(MAX_NESTING)}`)).toBe(3)
  expect(valueOf(`a${MAX_DEPTH - 1}`, chain(MAX_DEPTH - 1))).toBe(MAX_DEPTH + 2)
})

test('a sum of 20,000 terms is read', () => {
  expect(valueOf(`y${' + y'.repeat(19_999)}`)).toBe(60_000)
})

test('definitions that refer forward 10,000 times do not overflow the stack', () => {
  const model = read(`${BASE}${lines(10_000, (i) => `param a${i} = a${i + 1} + 1`)}\nparam a10000 = 0`)
  expect(parametersOf(model).a0).toBe(10_000)
})

test('a shared part is evaluated once', () => {
  const model = read(`${BASE}a0 = k\n${lines(500, (i) => `a${i + 1} = (a${i} + a${i})/2`)}\nparam last = a500`)
  expect(parametersOf(model).last).toBe(2)
})

test('reading stops after many errors, and says so', () => {
  const { diagnostics } = readModel(lines(1000, () => '@'))
  expect(diagnostics).toHaveLength(MAX_ERRORS + 1)
  expect(diagnostics.at(-1).message).toContain('stopped')
})
