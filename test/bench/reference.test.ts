import { describe, expect, test } from 'vitest'
import { movingPulse } from '../../bench/study/families/switches.ts'
import { integrate } from '../../bench/study/reference/integrate.ts'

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
