import { describe, expect, test } from 'vitest'
import { solve, trace } from '../../src/solver/index.ts'
import type { TraceOptions } from '../../src/solver/types.ts'
import { example, model } from './support.ts'

const W = 2 * Math.PI
/** sin(2πt) and cos(2πt) keep their digits at t = 1e12 this way. */
const [sin, cos] = [Math.sin, Math.cos].map((wave) => (t: number) => wave(W * (t % 1)))

/** Every value lies within its error of the truth, and every error meets the target. */
function expectTraced(text: string, options: TraceOptions, ...truths: ((t: number) => number)[]) {
  const { time, series, diagnostics } = trace(text, options)
  expect(diagnostics).toEqual([])
  expect(time).toHaveLength(options.points ?? 201)
  expect(series).toHaveLength(truths.length)
  series.forEach(({ name, values, errors }, s) => {
    const size = Math.max(...values.map(Math.abs))
    // The closed forms are rounded too.
    const missed = time.filter((t, i) => !(Math.abs(values[i] - truths[s](t)) <= errors[i] + 1e-14 * size))
    expect(missed, `the times at which ${name} is not covered`).toEqual([])
    expect(Math.max(...errors)).toBeLessThanOrEqual((options.rtol ?? 1e-5) * size)
  })
}

describe.each([1e-1, 1e-2, 1e-4, 1e-6, 1e-9, 1e-12])('at ε = %s', (eps) => {
  const horizon = Math.round(3 / eps)
  const logistic = model(
    `param eps = ${eps}; slow y = 0.01; fast u = 0; y' = 3*eps*y*(1 - y)*(1 + wave); u' = wave - u`,
    horizon,
  )
  const y = (t: number) => 1 / (1 + 99 * Math.exp(-3 * eps * (t + (1 - cos(t)) / W)))
  const u = (t: number) => (sin(t) - W * cos(t) + W * Math.exp(-t)) / (1 + W * W)

  test.each([1e-3, 1e-6, 1e-9])('states and expressions follow their closed forms to %s', (rtol) => {
    expectTraced(logistic, { of: ['y', 'u', 'y*u^2'], points: 98, rtol }, y, u, (t) => y(t) * u(t) ** 2)
  })

  test('the periods up to the horizon are traced within', () => {
    expectTraced(logistic, { from: horizon - 2, points: 33 }, y, u)
  })

  // A dose at the start of each period, and one that drains at a rate of ε.
  const dosed = model(`param eps = ${eps}; state a = 0; a' = -eps*a; jump a by eps at 0`, horizon)
  const afterDose = (t: number) => (eps * Math.expm1(-eps * (Math.floor(t) + 1))) / Math.expm1(-eps)
  const a = (t: number) => afterDose(t) * Math.exp(-eps * (t % 1))

  test('a value at a jump is the one after it, also at the horizon', () => {
    expectTraced(dosed, { points: 31, rtol: 1e-8 }, a)
    expectTraced(dosed, { points: 98, rtol: 1e-8 }, a)
  })

  test('each period has its extremes and its mean', () => {
    const options = { points: 14, rtol: 1e-8 }
    expectTraced(dosed, { ...options, each: 'max' }, afterDose)
    expectTraced(dosed, { ...options, each: 'min' }, (t) => afterDose(t) * Math.exp(-eps))
    expectTraced(dosed, { ...options, each: 'mean' }, (t) => (afterDose(t) * -Math.expm1(-eps)) / eps)
  })
})

test('a peak between two steps is found', () => {
  const text = model("state u = -2*pi/(1 + 4*pi^2); u' = wave - u", 1e6)
  expectTraced(text, { each: 'max', points: 5, rtol: 1e-9 }, () => 1 / Math.hypot(1, W))
})

test('an estimate that is far below the tolerance still covers', () => {
  const text = model(
    "slow T = 20; fast S = 20; T' = 1e-3*(20*if(mod(t, 1) < 0.5, 1, 0) - (T - 20)); S' = 5*(T - S)",
    1e5,
  )
  const settled = 20 + 20 / (1 + Math.exp(5e-4))
  expectTraced(text, { of: ['T'], from: 99936, to: 99937, points: 2, rtol: 1e-4 }, () => settled)
})

test('a jump that the states set off is crossed', () => {
  const text = model("state x = 0; x' = 1; jump x to 0 when x > 0.7", 10)
  expectTraced(text, { points: 12, rtol: 1e-8 }, (t) => t % 0.7)
})

test('times that are decimal multiples of the period lie on its jumps', () => {
  const text = model("period = 0.1; state n = 0; n' = 0; jump n by 1 at 0", 3)
  expectTraced(text, { points: 31 }, (t) => Math.round(10 * t) + 1)
})

test('a model with no period is traced, also past its horizon', () => {
  const text = "horizon = 2\nstate x = 1\nx' = -x"
  expectTraced(text, { rtol: 1e-9 }, (t) => Math.exp(-t))
  expectTraced(text, { to: 5, points: 11 }, (t) => Math.exp(-t))
  expectTraced(text, { each: 'mean', points: 2 }, () => -Math.expm1(-2) / 2)
})

test('a trace through blocks agrees with resolved runs', () => {
  const set = { horizon: 0.03 }
  const { time, series } = trace(example('buck'), { set, from: 0.004321, points: 4, of: ['Tj', 'i'], rtol: 1e-6 })
  expect(time).toHaveLength(4)
  time.forEach((horizon, n) => {
    const options = { set: { horizon }, goal: 'final(Tj)', addGoals: ['final(i)'], rtol: 1e-9 }
    const { goals } = solve(example('buck'), { ...options, method: 'resolved' })
    series.forEach(({ values, errors }, s) =>
      expect(Math.abs(values[n] - goals![s].result!)).toBeLessThanOrEqual(errors[n] + goals![s].errorBar!),
    )
  })
})

test('a run that blows up is traced as far as it goes', () => {
  const { time, series, diagnostics } = trace("horizon = 2\nstate x = 1\nx' = x^2", { points: 8 })
  expect(diagnostics.map(({ code }) => code)).toEqual(['blow-up'])
  expect(time).toHaveLength(4)
  time.forEach((t, i) => expect(Math.abs(series[0].values[i] - 1 / (1 - t))).toBeLessThanOrEqual(series[0].errors[i]))
})

test.each<[TraceOptions, RegExp]>([
  [{ points: 1e9 }, /from 1 to 100000/],
  [{ points: 1e5, of: Array(51).fill('y') }, /at most 5000000 values/],
  [{ from: 5, to: 4 }, /after its end/],
  [{ to: -1 }, /zero or more/],
  [{ of: ['nothing'] }, /nothing/],
  [{ each: 'median' as 'min' }, /min, max, mean/],
])('the request %j is refused with its reason', (options, reason) => {
  const { time, diagnostics } = trace(example('sigmoid'), options)
  expect(time).toEqual([])
  expect(diagnostics[0]).toMatchObject({ severity: 'error', message: expect.stringMatching(reason) })
})
