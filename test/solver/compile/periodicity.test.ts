import { expect, test } from 'vitest'
import { solve, validate } from '../../../src/solver/index.ts'
import { expectCovered, model } from '../support.ts'

const forced = (forcing, horizon?) =>
  model(`param off = 0; slow y = 0; fast u = 0; u' = ${forcing} - u; y' = 0; goal mean(u)`, horizon)
const codes = (forcing) => validate(forced(forcing), { method: 'adaptive' }).diagnostics.map(({ code }) => code)

test.each([
  'cos(6*pi*t + y)',
  'sin(pi*t)^2',
  'abs(sin(pi*t))',
  'sin(pi*t)*cos(3*pi*t)',
  't - floor(t)',
  'mod(floor(2*t), 2)',
  'heav(0.3 - mod(t, 0.5))',
  'tan(pi*t/1)^2/(1 + tan(pi*t)^2)',
  '(1 + off*t)*wave',
  'off*sin(t)',
  'if(off > 0, t, wave)',
  'heav(t)*wave',
  'if(t < 2*horizon, wave, 0)',
])('%s repeats', (forcing) => expect(codes(forcing)).toEqual([]))

test.each([
  'sin(pi*t)',
  'sin(6.283185307*t)',
  '(1 + 1e-20*t)*wave',
  'sin(2*pi*(1 + y)*t)',
  'heav(t - 5e11)',
  'exp(-t)',
  'heav(1e-6 - mod(t - 0.3, 2))',
  'sin(2*pi*t^2)',
  'floor(t)',
])('%s does not', (forcing) => expect(codes(forcing)).toEqual(['not-periodic']))

test('the message gives the period that the forcing has, and points at it', () => {
  const run = solve(forced('sin(2*pi*t/3)'), { method: 'adaptive' })
  expect(run.status).toBe('invalid')
  expect(run.diagnostics[0]).toMatchObject({ line: 4, message: expect.stringContaining('repeats every 3') })
})

test('equations that do not repeat are solved all the same', () => {
  // u = t − 1 + exp(−t) until the ramp is switched off at t = 7.5.
  const atSwitch = 6.5 + Math.exp(-7.5)
  const area = 7.5 ** 2 / 2 - atSwitch + atSwitch * (1 - Math.exp(-2.5))
  expectCovered(forced('t*heav(7.5 - t)', 10), { rtol: 1e-9 }, area / 10)
})

test('t in the amount of a jump is the time, not the phase', () => {
  const text = model("fast x = 0; jump x by if(t < 1, 2, 1) at 0; x' = -x; goal integral(x)", 100)
  // All that was given, less what is left.
  expectCovered(text, { rtol: 1e-9 }, 101 - 1 / (Math.E - 1))
  expect(validate(text, { method: 'adaptive' }).diagnostics).toMatchObject([{ code: 'not-periodic' }])
})

test.each(['auto', 'resolved'])('a weekly forcing counts behind a gate that is shut at first, by %s', (method) => {
  const text = model("state s = 0, y = 0; s' = 1/700; y' = if(mod(t, 7) < 5 and s > 0.7, 1, 0); goal final(y)", 700)
  expectCovered(text, { method, rtol: 1e-8 }, 150)
})

test("the paper's method takes a forcing that only the states make periodic", () => {
  const text = model(
    "slow y = 1; fast u = 0; start = orbit; u' = (y*sin(pi*t) + y*cos(pi*t))^2 - u; y' = 0; goal mean(u)",
    1e6,
  )
  expectCovered(text, { method: 'adaptive', rtol: 1e-5 }, 1)
})
