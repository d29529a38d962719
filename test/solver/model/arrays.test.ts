import { describe, expect, test } from 'vitest'
import { BASE, evaluate, read, valueOf } from './support.ts'

const HEAT = `param N = 4, D = 0.5
horizon = 1
dx = 1/(N + 1)
state u[i] = i^2 for i in 1..N
u[0] = 0
u[N+1] = -u[N]
u[i]' = D*(u[i+1] - 2*u[i] + u[i-1]) for i in 1..N
goal final(sum(u[i]*dx for i in 1..N))
`

function atStart(model) {
  const point = Object.fromEntries(model.fast.map(({ name, start }) => [name, evaluate(start, model, {})]))
  return { point, rates: model.fast.map(({ rate }) => evaluate(rate, model, point)) }
}

describe('arrays', () => {
  test('elements are ordinary states, and may have named expressions as neighbours', () => {
    const model = read(HEAT)
    const { point, rates } = atStart(model)
    expect(point).toEqual({ 'u[1]': 1, 'u[2]': 4, 'u[3]': 9, 'u[4]': 16 })
    expect(rates).toEqual([1, 1, 1, -19.5])
    expect(evaluate(model.goal.expression, model, point)).toBeCloseTo(6, 14)
  })

  test('their size can be set, and what decides it is marked', () => {
    const model = read(HEAT, { set: { N: 1000 } })
    expect(model.fast).toHaveLength(1000)
    expect(model.constants.filter(({ discrete }) => discrete).map(({ name }) => name)).toEqual(['N'])
  })

  test('each velocity follows its position', () => {
    const model = read(
      `horizon = 1\nfast x[0..1] = 2, x[i]' = i for i in 0..1\nx[i]'' = -x[i] - x[1 - i]' for i in 0..1\ngoal final(x[0])`,
    )
    expect(model.fast.map(({ name }) => name)).toEqual(['x[0]', "x[0]'", 'x[1]', "x[1]'"])
    expect(atStart(model).rates).toEqual([0, -3, 1, -2])
  })

  test.each([
    ['a[5]', 'a[i] = if(i == 1, y, 2*a[i-1]) for i in 1..5', 48],
    ['a[1]', 'a[i] = a[i+1] + 1 for i in 1..999\na[1000] = 0', 999],
    ['a[1] + a[3]', 'a[i] = if(i < 2, a[i+1], if(i > 2, a[i-1], y)) for i in 1..3', 6],
    ['a[0]', 'a[0] = -edge\nedge = a[2]\na[i] = i*y for i in 1..2', -6],
    ['step(3) + step(1)', 'a[i] = i^2 for i in 1..3\nstep(i) = if(i > 1, a[i] - a[i-1], 0)', 5],
    ['if(k > 2, a[3], a[2])', 'a[1..k] = u', 5],
    ['upTo(4)', 'upTo(n) = sum(j for j in 1..n)', 10],
    ['sum(sum(j for j in 1..i) for i in 1..3)', '', 10],
    ['sum(k for k in 1..3) + k', '', 8],
    ['sum(a[i] for i in 2..k-1)', 'a[1] = 1', 0],
    ['max(sin(i) for i in 1..3) > min(i for i in -1..1) + 1.9', '', 1],
    ['a[0.3/0.1]', 'a[3] = 7', 7],
  ])('%s with %j', (expression, definitions, value) => expect(valueOf(expression, definitions)).toBe(value))

  test('a jump can have a loop', () => {
    const { jumps } = read(`${HEAT}jump u[i] to 0 when u[i] > i for i in 2..3`)
    expect(jumps.map(({ state }) => state)).toEqual([1, 2])
  })
})

describe('lists', () => {
  test.each([
    ['xs[2]', 4],
    ['xs[y]', 6],
    ['xs[floor(4*t) + 1]', 4],
    ['xs[y + 1]', NaN],
    ['xs[y - 3]', NaN],
    ['xs[y/2]', NaN],
    ['interp(u, xs, [0, 10, 30])', 20],
    ['interp(y - 9, xs, xs) + interp(y + 9, xs, xs)', 7],
    ['ramp(y, 6)', 0.5],
  ])('%s', (expression, value) => {
    expect(valueOf(expression, 'xs = [1, 2*k,\n  6]\nramp(x, end) = interp(x, [0, end], [0, 1])')).toBe(value)
  })

  test.each([1, 2, 3, 4, 7, 8, 13])('interp finds every piece of %i points', (count) => {
    const xs = Array.from({ length: count }, (_, i) => i * i)
    const model = read(`${BASE}state z = 0\nz' = interp(z, [${xs}], [${xs.map((_, i) => i + 1)}])`)
    const at = (z) => evaluate(model.fast.at(-1).rate, model, { z })
    xs.forEach((x, i) =>
      expect([at(x), at(x + i + 0.5)]).toEqual([i + 1, expect.closeTo(Math.min(i + 1.5, count), 13)]),
    )
    expect(at(-5)).toBe(1)
  })
})
