import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { expectCovered, integral, meanSquare, model } from '../support.ts'

/** ⟨u²⟩ on the orbit of u′ = on − u, where `on` is 1 for a share of the period. */
function pulsedMeanSquare(share) {
  const top = -Math.expm1(-share) / -Math.expm1(-1)
  const bottom = top * Math.exp(share - 1)
  // ∫u·u′ = 0 over a period, so ⟨u²⟩ = ∫ u while on.
  return share - (top - bottom)
}

const GAIN = 10 / Math.hypot(1, 2 * Math.PI)

/** Over 1e12 periods, with s = t/T, so that the averaged solution is the true one to about 1e-11. */
const CASES = {
  'several slow and fast states': [
    "slow a = 1, b = 0; fast u = 0, v = 0; u' = a*wave - u; v' = b*cos(2*pi*t) - v; a' = -1e-10*v*cos(2*pi*t); b' = 1e-10*u*wave; goal final(a + 2*b)",
    Math.cos(100 * meanSquare(1)) + 2 * Math.sin(100 * meanSquare(1)),
  ],
  'a time goal': [
    "slow y = 1; fast u = 0; u' = wave - u; y' = 1e-9*y*u^2; goal time(y >= 3)",
    (1e9 * Math.log(3)) / meanSquare(1),
  ],
  'a duty cycle that saturates': [
    "slow s = 0; fast u = 0; u' = if(mod(t, 1) < 0.5 + s, 1, 0) - u; s' = 1e-12; goal mean(u^2)",
    integral(pulsedMeanSquare, 0.5, 1) + 0.5,
  ],
  'a pulse of a ten-millionth of the period': [
    "fast u = 0; u' = 1e7*heav(1e-7 - abs(2*mod(t, 1) - 0.731)) - 2*u; goal mean(u)",
    0.5,
  ],
  'a narrow Gaussian pulse': [
    "fast u = 0; u' = exp(-((mod(t, 1) - 0.377)/1e-5)^2)/1e-5 - u; goal mean(u)",
    Math.sqrt(Math.PI),
  ],
  'a narrow bump on the slow path': [
    "slow s = 0; fast u = 0; u' = wave + 1 + 100*exp(-((s - 0.4142)/1e-3)^2) - u; s' = 1e-12; goal mean(u)",
    1 + 0.1 * Math.sqrt(Math.PI),
  ],
  'pulse-width modulation': ["fast u = 0; u' = sign(0.3 - (2*abs(2*mod(21*t, 1) - 1) - 1)) - u; goal mean(u)", 0.3],
  'a threshold that the orbit grows through': [
    "slow s = 0; fast u = 0; u' = 10*s*wave - u; s' = 1e-12; goal mean(heav(u - 0.5))",
    // ∫ acos(a/s) ds = s·acos(a/s) − a·acosh(s/a)
    (Math.acos(0.5 / GAIN) - (0.5 / GAIN) * Math.acosh(2 * GAIN)) / Math.PI,
  ],
  'a tank that runs dry': [
    "slow s = 0; fast u = 0; jump u by 1 at 0.1; u' = if(u > 0, -(2 + s), 0); s' = 1e-12; goal mean(u)",
    Math.log(1.5) / 2,
  ],
  'saturable elimination with a sharp corner': [
    // Each dose d is cleared in full: ∫c dt = (d²/2 + K·d)/V.
    "slow s = 0; fast c = 0; jump c by 100 at 0; c' = -(300 + 100*s)*c/(0.01 + c); s' = 1e-12; goal mean(c)",
    (5001 * Math.log(4 / 3)) / 100,
  ],
  'the transient after a switch, in a very stiff state': [
    "fast u = 0; on = heav(0.3 - mod(t, 1)); u' = 1e7*(on - u); goal mean(1 + 1e6*(on - u)^2)",
    1.1,
  ],
  'a switch on a slow state': [
    "slow y = 0; fast u = 0; u' = wave - u; y' = if(y < 0.5, 1e-10*u^2, 0); goal mean(y)",
    0.5 - 0.25 * (0.005 / meanSquare(1)),
  ],
  'states twenty orders apart': [
    "slow y = 1e-10; fast u = 0, v = 0; u' = 1e10*wave - u; v' = 1e-20*u - 2*v; y' = 1e-12*y*(1e10*v)^2*1e3; goal final(y)",
    1e-10 * Math.exp((1e3 * meanSquare(1)) / (4 + 4 * Math.PI ** 2)),
  ],
  'a sharp resonance on the way': [
    "slow s = 0; fast u = 0, u' = 0; start = orbit; u'' = wave - 0.02*u' - (30 + 20*s)*u; s' = 1e-12; goal mean(u^2)",
    (Math.atan((50 - 4 * Math.PI ** 2) / (0.04 * Math.PI)) - Math.atan((30 - 4 * Math.PI ** 2) / (0.04 * Math.PI))) /
      (1.6 * Math.PI),
  ],
  'a domain that long steps overshoot': [
    "slow y = 1; y' = -1e-12*sqrt(y); goal time(y <= 1e-4); horizon = 1e14",
    1.98e12,
  ],
}

describe.each(Object.entries(CASES))('%s', (_, [statements, truth]) => {
  test.each([1e-3, 1e-7])('is within its bar at rtol %d', (rtol) => {
    expect(expectCovered(model(statements), { rtol }, truth, 1e-10 * Math.abs(truth)).method).toBe('envelope')
  })
})

test('a stiff slow state takes few steps', () => {
  // y = 1/2 + s − 1e-7 once its start is forgotten; whole periods leave the ripple of −cos(4πt)/2 at zero.
  const text = model("slow s = 0, y = 5; s' = 1e-12; y' = 1e-5*(wave^2 + s - y); goal final(y)")
  expect(expectCovered(text, { rtol: 1e-8 }, 1.5 - 1e-7, 1e-11).levels.at(-1).macroSteps).toBeLessThan(60)
})

test('the square of a state that only ripples is not taken for zero', () => {
  const text = model("slow z = 0; z' = 1e-3*cos(2*pi*t); goal mean(1e-3 + z^2)", 1000)
  expectCovered(text, { rtol: 1e-8 }, 1e-3 + 1e-6 / (8 * Math.PI ** 2))
})

test('a threshold that only the layer reaches is reached', () => {
  const text = model("slow y = 0; fast u = 100; u' = -u; y' = 1e-3*u - 1e-6; goal time(y >= 0.05)", 1e4)
  let time = 0
  for (let i = 0; i < 20; i++) time = -Math.log(0.5 - 1e-5 * time)
  expectCovered(text, { rtol: 1e-6 }, time)
})

test.each(['y >= 0', 'y > 0'])('time(%s) from y = 0 is 0', (condition) => {
  expect(solve(model(`slow y = 0; y' = 1e-12; goal time(${condition})`))).toMatchObject({
    status: 'converged',
    result: 0,
  })
})

describe.each([
  ['a steep front', (x) => `tanh(1e4*(${x}))`, (x) => Math.tanh(1e4 * x)],
  ['a narrow bump', (x) => `1e4*exp(-(1e4*(${x}))^2)`, (x) => 1e4 * Math.exp(-((1e4 * x) ** 2))],
  ['a steep algebraic front', (x) => `(${x})/sqrt(1e-8 + (${x})^2)`, (x) => x / Math.hypot(1e-4, x)],
])('%s in a fast state', (_, text, shape) => {
  test.each([0.1, 0.414, 0.885, 1.199])('at u = %d is within the bar', (level) => {
    // u = GAIN·cos θ. Each side of the crossing is integrated in the fourth root of the distance from it.
    const crossing = Math.acos(level / GAIN)
    const side = (reach) =>
      integral((x) => 4 * x ** 3 * Math.abs(reach) * shape(GAIN * Math.cos(crossing + reach * x ** 4) - level), 0, 1)
    const truth = 2 + (side(-crossing) + side(Math.PI - crossing)) / Math.PI
    const equations = model(`start = orbit; fast u = 0; u' = 10*wave - u; goal mean(2 + ${text(`u - ${level}`)})`)
    expectCovered(equations, { rtol: 1e-5 }, truth, 1e-9)
  })
})

test.each([0.15, 0.3248, 0.587])('a cusp and a jump of F at s = %d are within the bar', (at) => {
  const ramp = "start = orbit; slow s = 0; s' = 1e-12; fast u = 0; u' = s - u"
  for (const rtol of [1e-3, 1e-6]) {
    expectCovered(
      model(`${ramp}; goal mean(((s - ${at})^2)^0.25)`),
      { rtol },
      (at ** 1.5 + (1 - at) ** 1.5) / 1.5,
      1e-11,
    )
    expectCovered(model(`${ramp}; goal mean(heav(u - ${at}))`), { rtol }, 1 - at, 1e-11)
  }
})
