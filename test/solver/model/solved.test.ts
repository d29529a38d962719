/** The forms that are written out in reading, solved against closed forms. */
import { expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { expectClose, expectCovered, model, problemOf } from '../support.ts'

test('the heat equation decays as its lowest discrete mode', () => {
  const text = model(
    `param N = 5; h = 1/(N + 1); slow u[i] = sin(pi*i*h) for i in 1..N; u[0] = 0; u[N+1] = 0;
     u[i]' = 1e-7*(1 + wave)*(u[i+1] - 2*u[i] + u[i-1])/h^2 for i in 1..N; goal final(u[(N + 1)/2])`,
    1e6,
  )
  for (const N of [5, 21])
    expectCovered(
      text,
      { rtol: 1e-7, set: { N } },
      Math.exp(-0.1 * (2 * (N + 1) * Math.sin(Math.PI / 2 / (N + 1))) ** 2),
    )
})

test('a list of seasons costs no switch of its own, and its entries have derivatives', () => {
  const text = model(
    "param a = 3; xs = [1, a, 2*a, 0]; slow y = 0; y' = 1e-6*xs[floor(4*mod(t, 1)) + 1]; goal final(y)",
    1e6,
  )
  expect(problemOf(text).switches).toHaveLength(2)
  expectClose(expectCovered(text, { rtol: 1e-8, sensitivities: true }, 2.5).sensitivities.a, 0.75, 1e-7)
})

test('an index that leaves its list ends the run', () => {
  const run = solve(model("xs = [1, 2]; slow y = 0; y' = xs[floor(3*mod(t, 1)) + 1]; goal final(y)", 10))
  expect(run).toMatchObject({ status: 'failed', result: null })
  expect(run.diagnostics.at(-1)).toMatchObject({ code: 'not-finite', line: 3 })
})

test('a table of 1,500 uneven points has its trapezoidal integral', () => {
  const xs = Array.from({ length: 1500 }, (_, i) => (i / 1499) ** 1.5)
  const ys = xs.map((_, i) => 2 + Math.sin(i / 9))
  const area = xs.slice(1).reduce((sum, x, i) => sum + ((x - xs[i]) * (ys[i] + ys[i + 1])) / 2, 0)
  const text = model(`slow y = 0; y' = 1e-6*interp(mod(t, 1), [${xs}], [${ys}]); goal final(y)`, 1e6)
  expect(problemOf(text).switches).toHaveLength(12)
  expectCovered(text, { rtol: 1e-7 }, area, 1e-13)
})

test('a table of a state is followed through its points and past its ends', () => {
  // The pieces are y′ = 1 up to 1, y′ = y up to 2, y′ = 3 − y/2 up to 4, and y′ = 1 again.
  const text = model("slow y = 0; y' = 1e-6*interp(y, [1, 2, 4], [1, 2, 1]); goal time(y >= 5)", 1e7)
  expectCovered(text, { rtol: 1e-7 }, 1e6 * (2 + 3 * Math.log(2)))
})

test('a gate clamped on its 0/0 point has the limit as its rate', () => {
  const text = model(
    "V = if(mod(t, 1) < 0.5, -55, -45); slow n = 0; n' = 1e-7*(V + 55)/(1 - exp(-(V + 55)/10)); goal final(n)",
    1e6,
  )
  expectCovered(text, { rtol: 1e-8 }, (1 + 1 / (1 - Math.exp(-1))) / 2)
})

test('a gamma density integrates to 1 whatever its shape', () => {
  const text = model(
    "param n = 3; x = 60*mod(t, 1); slow y = 0; y' = 6e-5*exp(n*log(x) - x - lgamma(n + 1)); goal final(y)",
    1e6,
  )
  expect(expectCovered(text, { rtol: 1e-8, sensitivities: true }, 1).sensitivities.n).toBeCloseTo(0, 6)
})
