import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { example, expectClose, model } from '../support.ts'

const slowly = (statements) => model(`param eps = 1e-3; horizon = 1/eps + 0.37; ${statements}`)

const MODELS = {
  'an oscillator that starts at rest': slowly(
    "slow y = 0; fast u = 0, u' = 0; u'' = 20*wave - 3*u' - (20 + 9*y)*u; y' = eps*(u^2 + u); goal final(y)",
  ),
  'a switch that moves, in g and f': slowly(
    "slow y = 0.2; fast u = 1; on = heav(0.2 + 0.5*y - mod(t, 1)); u' = 3*on - 2*u; y' = eps*(on*u - y); goal final(y)",
  ),
  'a jump that depends on the states': slowly(
    "slow y = 1; fast u = 0; jump u by 2*y - 0.5*u at 0.3; u' = -(1 + y)*u; y' = eps*(u^2 - y); goal integral(eps*u*y)",
  ),
  'a switch that the fast state triggers': slowly(
    "slow y = 0; fast u = 0; u' = 9*wave - u + if(u > y, 1, 0); y' = eps*heav(u - y); goal mean(u^2)",
  ),
}

describe.each(Object.entries(MODELS))('the averaging estimate for %s', (_, text) => {
  test('leaves an error that falls as ε²', () => {
    const [wide, narrow] = [1 / 250, 1 / 1000].map((eps) => {
      const { result: truth, errorBar } = solve(text, { set: { eps }, method: 'resolved', rtol: 1e-9 })
      const run = solve(text, { set: { eps }, method: 'uniform', degree: 6, levels: 3, rtol: 1e-10 })
      const { value, estimate } = run.levels.at(-1)
      expect(Math.abs(truth - run.result)).toBeLessThan(run.errorBar + errorBar)
      return {
        left: truth - run.result,
        effectivity: estimate.averaging / (truth - value - estimate.macro - estimate.micro),
      }
    })
    expectClose(wide.left / narrow.left, 16, 0.15)
    expectClose(narrow.effectivity, 1, 0.02)
  })
})

test.each([
  [1e-3, 1.088273485457, 0.03],
  [1e-4, 1.087161048397, 0.003],
])('at ε = %d the estimate is the averaging error of the first problem', (eps, truth, tolerance) => {
  const { estimate } = solve(example('resonance'), { set: { eps }, degree: 4, levels: 2 }).levels.at(-1)
  expectClose(estimate.averaging, truth - 1.087040440453, tolerance)
})

test.each(['adaptive', 'envelope'])('%s places a first crossing within its period', (method) => {
  // y = 1e-6·(t + 3·sin(2πt)) first reaches 1 on the way up to the crest at t = 999997.25.
  let phase = 0.2
  for (let i = 0; i < 50; i++) phase = Math.asin((3 - phase) / 3) / (2 * Math.PI)
  const run = solve(model("slow y = 0; y' = 1e-6*(1 + 6*pi*cos(2*pi*t)); goal time(y >= 1)", 2e6), {
    method,
    degree: 5,
    rtol: 1e-8,
  })
  expect(run).toMatchObject({ status: 'converged', method })
  expect(Math.abs(run.result - 999_997 - phase)).toBeLessThan(run.errorBar)
})
