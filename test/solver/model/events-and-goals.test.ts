import { expect, test } from 'vitest'
import { readModel, summarise } from '../../../src/solver/model/index.ts'
import { BASE, evaluate, meaningOf, read } from './support.ts'

test('undivided states come last, and are neither slow nor fast in the summary', () => {
  const model = read(`state a = 1\na' = 0\n${BASE}`)
  expect(model.fast.map(({ undivided }) => undivided)).toEqual([false, false, true])
  expect(summarise(model)).toMatchObject({ slow: ['y'], fast: ['u', "u'"], states: ['y', 'u', "u'", 'a'] })
})

test('a jump to a value adds the difference, and may start after the first period', () => {
  const model = read(`${BASE}jump y to 10 at 2.5`)
  expect(model.jumps).toMatchObject([{ target: 'slow', state: 0, condition: null, phase: { value: 2.5 } }])
  expect(evaluate(model.jumps[0].amount, model, { y: 3 })).toBe(7)
})

test('a condition is 0 or 1', () => {
  const model = read(`${BASE}jump u' by 1 when y and not u > t`)
  const [{ target, state, phase, condition }] = model.jumps
  expect([target, state, phase, condition.args[0].op]).toEqual(['fast', 1, null, 'ne'])
  expect([0, 2].map((u) => evaluate(condition, model, { y: 3, u, t: 1 }))).toEqual([1, 0])
})

const GOALS = `${BASE}goal peak = Max(u) OVER Last Period\ngoal min(u + t) over k to 2*k`

test('goals have their names and windows', () => {
  const model = read(GOALS)
  expect(model.goals).toMatchObject([
    { name: null, kind: 'final', window: null },
    { name: 'peak', kind: 'max', text: 'max(u) over last period', window: 'last' },
    { name: null, kind: 'min', text: 'min(u + t) over k to 2*k' },
  ])
  expect(Object.values(model.goals[2].window).map((end) => evaluate(end, model, {}))).toEqual([2, 4])
})

test('one option replaces all goals, and another adds to them', () => {
  const texts = (options) => read(GOALS, options).goals.map(({ name, text }) => name ?? text)
  expect(texts({ addGoals: ['a = final(u)'] })).toHaveLength(4)
  expect(texts({ goal: 'mean(u)', addGoals: ['a = final(u)', 'time(t > u)'], set: { horizon: 3 } })).toEqual([
    'mean(u)',
    'a',
    'time(t > u)',
  ])
})

test('expressions are read with a model that needs no goal', () => {
  const model = read(BASE.replace('goal final(y)', ''), { goalOptional: true, expressions: ['k*u', 'dy/dt'] })
  expect(model.goals).toEqual([])
  expect(model.expressions.map((each) => evaluate(each, model, { u: 3 }))).toEqual([6, 9])
  expect(read(GOALS, { goalOptional: true, set: { horizon: 3 } }).goals).toHaveLength(2)
})

test.each([
  ['uu', 'In the expression “uu”'],
  ['a = u', 'not an expression'],
  ['', 'not an expression'],
])('the expression %j is refused', (text, words) => {
  expect(readModel(BASE, { expressions: [text] }).diagnostics).toMatchObject([
    { message: expect.stringContaining(words) },
  ])
})

const NEW_WORDS =
  'state when to over last for in inf sum interp asinh acosh atanh erf lgamma ceil round log2 expm1 log1p'
const USES = [
  "param W = 2\nhorizon = W\nfast u = W\nu' = -W*u\njump u by W at W/4\njump u by\n  W at 0\ngoal mean(W*u)",
  "horizon = 9\nfast W = 0, W' = 1\nW '' = -(\n  W\n)\njump W by W at 0\ngoal integral(dW/dt)",
  "horizon = W\nW = 3\nslow y = W\ny' = W and W\ngoal time(y > W)",
  "horizon = 9\nW(a, b) = a*b\nf(W) = W\nslow y = W(1, 2)\ny' = f(W(y, t))\ngoal final(W(y, y))",
]

test.each(NEW_WORDS.split(' '))('a model may have a name %s', (word) => {
  for (const use of USES) {
    const meaning = (name) => JSON.stringify(meaningOf(read(`period = 1\n${use.replaceAll('W', name)}`)))
    expect(meaning(word)).toBe(meaning('own').replaceAll('own', word))
  }
})
