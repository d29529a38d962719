import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { example, expectClose, model } from '../support.ts'

const ramp = (equations) => `slow s = 0; s' = 1e-12; ${equations}`
const oscillator = (damping, stiffness) =>
  ramp(`fast u = 0, u' = 0; u'' = wave - (${damping})*u' - (${stiffness})*u; goal mean(u^2)`)

const PITCHFORK = ramp("fast u = 0.1; u' = (s - 0.4 + wave)*u - u^3; goal mean(u^2)")

/** Name, statements, code, time, and a word of the message. */
const CASES = [
  [
    'an accumulator',
    ramp("fast c = 0, area = 0; c' = 1 + wave - c; area' = c; goal mean(c)"),
    'no-periodic-orbit',
    0,
    'area',
  ],
  [
    'a conserved total',
    ramp("fast a = 1, b = 0; a' = b - (2 + wave)*a; b' = (2 + wave)*a - b; goal mean(a)"),
    'no-periodic-orbit',
    0,
    'never settles',
  ],
  [
    'a fold',
    ramp("fast u = -1; u' = 50*(u - u^3 + s) + 0.01*wave; goal mean(u)"),
    'no-periodic-orbit',
    2e12 / 27 ** 0.5,
    'ends',
  ],
  ['damping that turns negative', oscillator('0.5 - s', 20), 'unstable-orbit', 5e11, 'not stable'],
  [
    'a brief loss of damping',
    oscillator('0.5 - 0.51*exp(-((s - 0.37)/0.05)^2)', 20),
    'unstable-orbit',
    3.63e11,
    'not stable',
  ],
  [
    'a narrow parametric resonance',
    oscillator(0.01, '5 + 10*s + 0.08*cos(2*pi*t)'),
    'unstable-orbit',
    1e11 * (Math.PI ** 2 - 5),
    'not stable',
  ],
  [
    'a multiplier that passes 1',
    ramp("fast u = 0; u' = (s - 0.5)*u + 1 + wave; goal mean(u)"),
    'unstable-orbit',
    5e11,
    'of u',
  ],
  ['a pitchfork', PITCHFORK, 'unstable-orbit', 4e11, 'of u'],
  ['a slow state that blows up', "slow H = 2; H' = 1e-12*H^2; goal final(H)", 'blow-up', 5e11, 'of H'],
  ['a rate that blows up', "slow D = 0; D' = 1e-12/(1 - D); goal final(D)", 'blow-up', 5e11, 'of D'],
  [
    'a root of a negative number',
    ramp("fast u = 0; u' = wave - u*(1 + sqrt(0.5 - s)); goal mean(u^2)"),
    'not-finite',
    5e11,
    'sqrt',
  ],
  [
    'an orbit that leaves a domain',
    ramp("fast u = 1; u' = 1 - s + wave - u; goal mean(log(u))"),
    'not-finite',
    1e12 * (1 - 1 / Math.hypot(1, 2 * Math.PI)),
    'log',
  ],
  ['a goal outside its domain', ramp('goal final(log(0.5 - s))'), 'not-finite', 1e12, 'log'],
  [
    'a slow state that sticks',
    "slow y = 0; y' = if(y < 0.5, 1e-12, -1e-12); goal final(y)",
    'unsupported',
    5e11,
    'sticks',
  ],
  ['a threshold out of reach', ramp('goal time(s >= 3)'), 'goal-not-reached', 1e12, '2 apart'],
]

/** The envelope gets past these. */
const SOLVED = ['an accumulator', 'a conserved total', 'a fold', 'a pitchfork']

describe.each(CASES)('%s', (name, statements, code, time, word) => {
  test.each(SOLVED.includes(name) ? ['adaptive'] : ['auto', 'adaptive'])(
    'ends a run of %s with its cause and time',
    (method) => {
      let partial
      const run = solve(model(statements), { method, resolveLimit: 0 }, { onPartial: (detail) => (partial = detail) })
      expect(run).toMatchObject({ status: 'failed', result: null, errorBar: null })
      expect(run.diagnostics.at(-1).severity).toBe('error')
      expect(run.diagnostics[0]).toMatchObject({ code, message: expect.stringContaining(word) })
      expectClose(run.diagnostics[0].time, time, 0.01)
      expectClose(partial.path.at(-1).time, time, 0.01)
    },
  )
})

// u stays minute until it has grown for as long as it has shrunk, at s = 0.8. No double holds it, and noise would start sooner.
test('a slow passage that amplifies rounding gets no bar', () => {
  expect(solve(model(PITCHFORK), { resolveLimit: 0 })).toMatchObject({
    errorBar: null,
    diagnostics: expect.arrayContaining([expect.objectContaining({ severity: 'error' })]),
  })
})

describe('weak separation', () => {
  const options = { set: { eps: 0.01 }, rtol: 1e-3 }
  const truth = 0.602043383003

  test('is no trouble for the envelope', () => {
    const run = solve(example('sigmoid'), options)
    expect(run).toMatchObject({ status: 'converged', diagnostics: [] })
    expect(Math.abs(run.result - truth)).toBeLessThan(run.errorBar)
  })

  test('makes auto give up the averaging that its options ask for, and say so', () => {
    const run = solve(example('sigmoid'), { ...options, degree: 3 })
    expect(run).toMatchObject({ status: 'converged', diagnostics: [{ severity: 'warning', code: 'weak-separation' }] })
    expect(run.levels[0].method).toBe('adaptive')
    expect(Math.abs(run.result - truth)).toBeLessThan(run.errorBar)
  })

  test('never makes adaptive switch', () => {
    const run = solve(example('sigmoid'), { ...options, method: 'adaptive' })
    expect(run).toMatchObject({ status: 'unconverged', method: 'adaptive', diagnostics: [{ code: 'weak-separation' }] })
    expect(Math.abs(run.result - truth)).toBeLessThan(run.errorBar)
  })
})

test('an undamped oscillator is marched, with no alarm', () => {
  const run = solve(model("fast u = 1, u' = 0; u'' = -4*u; goal integral(u)", 30), { rtol: 1e-8 })
  expect(run).toMatchObject({
    status: 'converged',
    method: 'resolved',
    diagnostics: [],
  })
  expect(Math.abs(run.result - Math.sin(60) / 2)).toBeLessThan(run.errorBar)
})

test('a result of zero cannot meet a relative target, and the message says what can', () => {
  const text = model("fast u = 0; start = orbit; u' = wave - u; goal mean(u)")
  expect(solve(text)).toMatchObject({
    status: 'unconverged',
    diagnostics: [{ message: expect.stringContaining('atol') }],
  })
  expect(solve(text, { atol: 1e-10 }).status).toBe('converged')
})

test.each([
  [
    'an unstable slow equilibrium',
    "slow z = 0; fast u = 0; u' = 6*cos(2*pi*t) - u; z' = 0.15*(z - z^3) + 0.01*u; goal mean(0.1 + z^2)",
    59,
  ],
  [
    'a start near the edge between two orbits',
    "slow s = 0; s' = 1e-3; fast u = -1e-4; u' = u - u^3 + s; goal mean(2 + u)",
    100,
  ],
])('%s is not skipped into a wrong result', (_, statements, horizon) => {
  const text = model(statements, horizon)
  const run = solve(text, { rtol: 0.01 })
  expect(run).toMatchObject({ status: 'converged' })
  expect(Math.abs(run.result - solve(text, { method: 'resolved', rtol: 1e-9 }).result)).toBeLessThan(run.errorBar)
})
