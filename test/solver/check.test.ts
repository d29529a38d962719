import { expect, test } from 'vitest'
import { divisionText, stateList } from '../../src/shared/analysis/check.ts'
import { check, solve } from '../../src/solver/index.ts'

const lines = (text) => text.replace(/; */g, '\n')
const RATES = "u' = sin(pi*t) - u/4; y' = 1e-5*(u^2 - y); goal final(y)"

test('finds the period, the time scales and a division that the paper’s method can use', () => {
  const report = check(lines(`horizon = 1e5; state u = 0, y = 0; ${RATES}`))
  expect(report).toMatchObject({
    status: 'ok',
    diagnostics: [],
    model: { period: 2, periodSource: 'found' },
    separation: null,
    skipping: { verdict: 'yes' },
    timeScales: {
      shortestDecay: expect.closeTo(4, 3),
      longestDecay: expect.closeTo(1e5, -1),
      growth: null,
      lasting: 0,
    },
    division: { slow: ['y'], fast: ['u'] },
  })
  expect(report.orbit.fast.map(({ length }) => length)).toEqual(Array(2).fill(report.orbit.phases.length))
  const divided = divisionText(report).replace(/\w$|\w(?=;)/g, '$& = 0')
  expect(solve(lines(`horizon = 1e5; ${divided}; ${RATES}`), { method: 'adaptive' }).status).toBe('converged')
})

test('a conserved quantity is no alarm, and a goal’s integral is no time scale', () => {
  const report = check(
    lines("horizon = 1e4; fast a = 1, b = 0; flux = (2 + sin(t))*a - b; a' = -flux; b' = flux; goal mean(b)"),
  )
  expect(report).toMatchObject({
    status: 'ok',
    diagnostics: [],
    timeScales: { lasting: 1 },
    skipping: { verdict: 'yes' },
  })
})

test('without a period, the time scales are those of the start', () => {
  const report = check(
    lines("horizon = 3; state a = 1, b = 1, c = 1; a' = -50*a; b' = a - b/2; c' = c/4; goal mean(b)"),
  )
  expect(report).toMatchObject({ status: 'ok', orbit: null, division: null, skipping: { verdict: 'no' } })
  const { shortestDecay, longestDecay, growth } = report.timeScales
  expect([shortestDecay, longestDecay, growth]).toEqual([0.02, 2, 4].map((time) => expect.closeTo(time, 8)))
})

test('so they are for a run that ends within its first period', () => {
  const { timeScales } = check(lines("horizon = 0.3; state u = 0; u' = sin(2*pi*t) - 4*u; goal final(u)"))
  expect(timeScales.longestDecay).toBeCloseTo(0.25, 8)
})

test.each([
  ['an open horizon', "horizon = inf; state u = 0; u' = sin(t) - u/100; goal mean(u^2) over last period", 'yes'],
  ['a drifting forcing', "period = 1; horizon = 1e6; fast u = 0; u' = t/1e6*sin(2*pi*t) - u; goal mean(u^2)", 'yes'],
  ['a short run', "horizon = 5; state u = 0; u' = sin(2*pi*t) - u; goal final(u)", 'no'],
  [
    'lasting ringing',
    "horizon = 1e5; state u = 0, u' = 0; u'' = sin(2*pi*t) - 1e-7*u' - 7*u; goal mean(u^2)",
    'unknown',
  ],
])('%s raises no alarm', (_, text, verdict) => {
  expect(check(lines(text))).toMatchObject({ status: 'ok', diagnostics: [], skipping: { verdict } })
})

test.each([
  ['unstable-orbit', "period = 1; horizon = 1e9; fast u = 0, u' = 0; u'' = sin(2*pi*t) + 0.1*u' - 7*u; goal mean(u)"],
  ['blow-up', "horizon = 1e3; state u = 1; u' = sin(2*pi*t) + 9*u^2; goal final(u)"],
])('fails with %s at the start', (code, text) => {
  expect(check(lines(text))).toMatchObject({ status: 'failed', diagnostics: [{ severity: 'error', code }] })
})

test('an array’s elements are listed as ranges', () => {
  expect(stateList(['c', 'u[0]', 'u[1]', 'u[2]', 'u[4]', 'v[5]', "x'"])).toBe("c, u[0..2], u[4], v[5], x'")
})
