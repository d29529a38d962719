import { expect, test } from 'vitest'
import { evaluateConstant, parametersOf, readModel, summarise } from '../../../src/solver/model/index.ts'
import { read } from './support.ts'

const forced = (forcing, rest = 'horizon = 1e4') =>
  `param w = 4, P = 24, on = 7\nstate x = 0\nx' = ${forcing} - x\ngoal final(x)\n${rest}`

test.each([
  ['sin(2*pi*t/24)', 24],
  ['cos(1 - w*t)', Math.PI / 2],
  ['tan((t + on)/2)', 2 * Math.PI],
  ['sin(w*t + x)', Math.PI / 2],
  ['t*sin(pi*t) + t^2', 2],
  ['sin(pi*t) + cos(2*pi*t/3)', 6],
  ['(mod(t, P) < 1) + (mod(t - 1, 16) < 1)', 48],
  ['sum(sin(2*pi*n*t)/n for n in 1..50)', 1],
  ['sin(mod(t, P))', 24],
  ['(t >= on and t <= 1e9 and t - on - floor((t - on)/P)*P <= 0.5)', 24],
  ['sin(t - P*floor(t/P))', 24],
  ['mod(max(t - on, 0), P)', 24],
  ['(mod(floor(t), 7) < 5)', 7],
  ['if(w > 0, mod(t, 3), mod(t, 5))', 3],
  ['sin(2*pi*t) + sin(sqrt(2)*t)', 1],
  ['sin(2*pi*t) + sin(2*pi*t/365)', 1],
  ['sin(4*pi*t) + sin(2*pi*t) + sin(2*pi*t/365)', 1],
])('the period of %s is %d', (forcing, period) => {
  expect(summarise(read(forced(forcing)))).toMatchObject({ period, periodSource: 'found' })
})

test.each(['1', 't', 'sin(t^2)', 'sin(x*t)', 'sin(0*t)', '(t > on)'])('%s has none', (forcing) => {
  expect(summarise(read(forced(forcing)))).toMatchObject({ period: 1e4, periodSource: 'none' })
})

test('it is found through functions, and in the condition of a jump', () => {
  expect(summarise(read(forced('f(2*t)', 'horizon = 9\nf(s) = mod(s, P)'))).period).toBe(12)
  expect(summarise(read(forced('0', 'horizon = 99\njump x by 1 when mod(t, P) < 1'))).period).toBe(24)
})

test('it follows the parameters, and other constants follow it', () => {
  const text = forced('sin(w*t)/horizon', 'horizon = 10*period\nparam half = period/2')
  const model = read(text, { set: { w: Math.PI } })
  expect([summarise(model).horizon, parametersOf(model).half]).toEqual([20, 1])
  const values = []
  for (const { name, definition } of model.constants)
    values.push(name === 'w' ? 2 * Math.PI : evaluateConstant(definition, values))
  expect([values[model.periodIndex], values[model.horizonIndex]]).toEqual([1, 10])
})

test('setting it gives it', () => {
  const model = read(forced('sin(t)', 'horizon = 10*period'), { set: { period: 3 } })
  expect(summarise(model)).toMatchObject({ period: 3, horizon: 30, periodSource: 'given' })
})

test('a misspelt period gets a warning', () => {
  expect(readModel(forced('sin(t)', 'horizon = 9\nperoid = 1')).diagnostics).toMatchObject([
    { severity: 'warning', line: 6 },
  ])
})

test('an endless horizon is infinite until it is set', () => {
  const text = forced('sin(t)', 'horizon = inf\ngoal max(x) over last period')
  const model = read(text)
  expect(model.constants[model.horizonIndex].value).toBe(Infinity)
  expect(summarise(model)).toMatchObject({ horizon: 0, untilSettled: true })
  expect(summarise(read(text, { set: { horizon: 50 } })).horizon).toBe(50)
})
