import { describe, expect, test } from 'vitest'
import { movingPulse } from '../../bench/study/families/switches.ts'
import { integrate } from '../../bench/study/reference/integrate.ts'
import { integralOf, monomial, product, response, sine as wave, valueAt } from '../../bench/study/reference/signal.ts'
import { survey } from '../../bench/study/reference/survey.ts'

const TURN = 2 * Math.PI
const TOLERANCE = 1e-13

const run = (system, { stop, ...settings } = {}) =>
  integrate({ system, eps: 1e-3, slow: [0], fast: [0], onOrbit: false, periods: 1000, ...settings }, TOLERANCE, stop)

/** u' = 2π cos 2πt + sin 2πt − u has the solution sin 2πt + u(0)·exp(−t). */
const sine = (slowRate) => (at, x, dx) => {
  dx[0] = slowRate(x[1], at)
  dx[1] = TURN * Math.cos(TURN * at.phase) + Math.sin(TURN * at.phase) - x[1]
}

describe('the reference integrator, against closed forms', () => {
  test('gives the drift, the initial layer and the ripple of a horizon that ends within a period', () => {
    const { x } = run({ field: sine((u) => 1 + u) }, { fast: [2], periods: 1000.3 })
    expect(x[0]).toBeCloseTo(1e-3 * (1000.3 + 2 + (1 - Math.cos(0.3 * TURN)) / TURN), 12)
  })

  test('has no layer when it starts on the orbit', () => {
    expect(run({ field: sine((u) => 1 + u) }, { fast: [2], onOrbit: true }).x[0]).toBeCloseTo(1, 12)
  })

  test('loses nothing to rounding over 20,000 periods', () => {
    const { x } = run({ field: sine(() => 0.1) }, { slow: [1], eps: 5e-5, periods: 20_000 })
    expect(x[0]).toBeCloseTo(1.1, 14)
  })

  test('keeps the area of a pulse that lasts a billionth of the period', () => {
    const field = (at, _x, dx) => dx.fill(at.piece === 1 ? 1e9 : 0, 0, 1)
    expect(run({ field, pieces: [0.613, 1e-9] }).x[0]).toBeCloseTo(1, 13)
  })

  test('starts on the orbit before a jump at phase 0', () => {
    const field = (_at, x, dx) => dx.set([x[1], -x[1]])
    const { x } = run({ field, jump: (_piece, state) => (state[1] += 1) }, { onOrbit: true })
    expect(x[0]).toBeCloseTo(1, 12)
    expect(x[1]).toBeCloseTo(1 / (Math.E - 1), 12)
  })

  test.each([0.3, 0.999999])('finds every stay of a fast state above %f', (level) => {
    const system = { field: sine((_u, at) => (at.above[0] ? 1 : 0)), guards: [(_at, x) => x[1] - level] }
    expect(run(system).x[0]).toBeCloseTo(Math.acos(level) / Math.PI, 10)
  })

  test('follows a switch time that depends on the slow state', () => {
    // On while the phase is below y, and y' = ε meanwhile: each period multiplies y by 1/(1 − ε).
    const field = (at, _x, dx) => dx.fill(at.above[0] ? 1 : 0, 0, 1)
    const { x } = run({ field, guards: [(at, state) => state[0] - at.phase] }, { slow: [0.2] })
    expect(x[0]).toBeCloseTo(0.2 / 0.999 ** 1000, 12)
  })

  test('stops at the first crossing, though the ripple only just reaches the level and falls back', () => {
    const exact = (t) => 1e-3 * (t + (10 * (1 - Math.cos(TURN * t))) / TURN)
    const crossing = 500.5 + Math.asin(0.1) / TURN - 1e-3
    const { stoppedAt } = run({ field: sine((u) => 1 + 10 * u) }, { stop: (_at, x) => x[0] - exact(crossing) })
    expect(stoppedAt).toBeCloseTo(crossing, 7)
  })
})

test('the reference ends a narrow pulse on time, though a long step would carry its guard below zero and back', () => {
  // If the pulse stays on, y ends near 17. At ε = 6e-4, where the guard cannot turn, it ends at 0.803.
  const numbers = [0.0868, 0.333, 0.00126, 0.0704]
  const random = { between: () => numbers.shift(), logBetween: () => numbers.shift(), pick: ([first]) => first }
  const { x } = run(movingPulse.draw(random), { eps: 4e-3, fast: [0.0704], periods: 210.5 })
  expect(x[0]).toBeCloseTo(0.803, 2)
})

describe('a survey and the algebra of signals, against each other', () => {
  const u = response(product([...monomial(1), ...monomial(0.1, 1)], wave()), 0.5, 0.05)
  const system = {
    field({ cycle, phase }, x, dx) {
      dx[0] = (1 + 0.1 * (cycle + phase)) * Math.sin(2 * Math.PI * phase) - 0.5 * x[0]
      dx[1] = x[0] ** 2
    },
  }
  const brief = { system, start: [0.05], periods: 20.3, watched: 0, from: 3.37, to: 17.81, sense: 1 }

  test('agree on the end, and on the integral and the extremes over a stretch', () => {
    const found = survey(brief, 1e-13)
    const energy = integralOf(product(u, u))
    const values = Array.from({ length: 144_401 }, (_, i) => valueAt(u, 3.37 + i / 1e4)).sort((a, b) => a - b)
    expect(found.final).toBeCloseTo(valueAt(u, 20.3), 12)
    expect(found.integral).toBeCloseTo(valueAt(energy, 17.81) - valueAt(energy, 3.37), 12)
    expect(found.extreme).toBeCloseTo(values[values.length - 1], 7)
    expect(survey({ ...brief, sense: -1 }, 1e-13).extreme).toBeCloseTo(values[0], 7)
  })

  test('agree on a level that only the tip of the last crest reaches', () => {
    const level = survey(brief, 1e-13).extreme - 1e-6
    const { time } = survey({ ...brief, level }, 1e-13)
    expect(Math.floor(time)).toBe(17)
    expect(valueAt(u, time)).toBeCloseTo(level, 12)
    expect(valueAt(u, time - 1e-5)).toBeLessThan(level)
  })
})
