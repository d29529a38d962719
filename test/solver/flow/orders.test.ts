import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { lobatto, schemeOf } from '../../../src/solver/flow/stepping/tableau.ts'
import { averagedOf, model, observedOrder } from '../support.ts'
import { MicroMesh } from '../../../src/solver/flow/stepping/mesh.ts'

const DEGREES = [1, 2, 3, 4, 5, 6, 7, 8]

test.each(DEGREES)('the quadrature of each scheme of degree %i is exact up to its order, and no further', (degree) => {
  for (const { nodes, weights, order } of [
    schemeOf(Math.max(2, degree), false),
    schemeOf(degree, true),
    lobatto(degree + 3),
  ]) {
    // Chebyshev polynomials keep the first inexact one far above rounding.
    const error = (n) =>
      nodes.reduce((sum, c, i) => sum + weights[i] * Math.cos(n * Math.acos(2 * c - 1)), n % 2 ? 0 : 1 / (n * n - 1))
    for (let n = 0; n < order; n++) expect(Math.abs(error(n))).toBeLessThan(1e-13)
    expect(Math.abs(error(order))).toBeGreaterThan(1e-3)
  }
})

describe('the macro scheme', () => {
  // A rotation, so that errors stay far above rounding at high degree: a = cos(speed·t/T).
  const rotation = (speed) => model(`slow a = 1, b = 0; a' = -${speed}e-12*b; b' = ${speed}e-12*a; goal final(a)`)

  test.each([
    [1, 2, 20],
    [2, 4, 10],
    [3, 8, 10],
    [4, 14, 10],
    [5, 20, 10],
    [6, 30, 10],
    [7, 39, 10],
  ])('of degree %i has twice that order in K', (degree, speed, steps) => {
    const [coarse, fine] = [steps, 2 * steps].map((count) => {
      const options = { method: 'uniform', degree, levels: 1, macroStep: 1e12 / count, microStep: 1 } as const
      return solve(rotation(speed), options).levels[0].value - Math.cos(speed)
    })
    expect(Math.abs(observedOrder(coarse, fine) - 2 * degree)).toBeLessThan(0.04 * degree + 0.05)
  })
})

test('degree 8, whose order rounding hides, is the Padé approximant of order 16', () => {
  // A step of length x turns by twice the argument of Σ (16 − n)!·8!/(16!·n!·(8 − n)!)·(ix)ⁿ.
  const parts = [0, 0]
  for (let n = 0, term = 1; n <= 8; term *= (10 * (8 - n)) / ((16 - n) * ++n)) parts[n % 2] += n % 4 < 2 ? term : -term
  const text = model("slow a = 1, b = 0; a' = -5e-11*b; b' = 5e-11*a; goal final(a)")
  const { value } = solve(text, { method: 'uniform', degree: 8, levels: 1, macroStep: 2e11 }).levels[0]
  expect(value).toBeCloseTo(Math.cos(10 * Math.atan2(parts[1], parts[0])), 11)
  expect(value).not.toBeCloseTo(Math.cos(50), 4)
})

describe('the micro scheme', () => {
  /** The error of U(0) for u″ + u′ + ω²u = sin(2πt)·ω², whose orbit is known, with free oscillations of the same speed. */
  function orbitError(degree, stiff, cells, turns) {
    const omega = 2 * Math.PI * turns
    const averaged = averagedOf(
      model(
        `slow y = 0; fast u = 0, u' = 0; u'' = cos(${2 * turns}*pi*t) - ${omega}*u' - ${omega ** 2}*u; y' = u^2; goal final(y)`,
      ),
    )
    const resolution = { mesh: MicroMesh.even(1, cells, stiff), degree, fine: false }
    const [u, speed] = averaged.averager.orbitFrom(Float64Array.of(0), resolution, new Float64Array(2)).start
    // At resonance u = sin(ωt)/ω².
    return Math.hypot(u * omega ** 2, speed * omega - 1)
  }

  test.each([
    [1, 40],
    [2, 20],
    [3, 12],
    [4, 8],
    [5, 5],
    [6, 7, 2],
  ])('of degree %i has twice that order in k', (degree, cells, turns = 1) => {
    const order = observedOrder(orbitError(degree, false, cells, turns), orbitError(degree, false, 2 * cells, turns))
    expect(Math.abs(order - 2 * degree)).toBeLessThan(0.15)
  })

  test.each([
    [1, 80],
    [2, 40],
    [3, 20],
    [4, 10],
  ])('for stiff states, of degree %i, has one order more', (degree, cells) => {
    const order = observedOrder(orbitError(degree, true, cells, 1), orbitError(degree, true, 2 * cells, 1))
    expect(Math.abs(order - 2 * degree - 1)).toBeLessThan(0.15)
  })
})

describe('a resolved pass', () => {
  // y = exp(u) with u = sin(2πt), coupled so that every order condition matters.
  const text = model(
    "slow y = 1; fast u = 0; u' = 2*pi*cos(2*pi*t) + log(y) - u; y' = y*(2*pi*cos(2*pi*t) + wave - u); goal final(y)",
    1.25,
  )
  const error = (options) => solve(text, { method: 'resolved', levels: 1, ...options }).result - Math.E

  test('is the trapezoidal rule at degree 1', () => {
    expect(
      observedOrder(error({ degree: 1, microStep: 1 / 200 }), error({ degree: 1, microStep: 1 / 400 })),
    ).toBeCloseTo(2, 2)
  })

  test('has at least order 8 otherwise', () => {
    expect(observedOrder(error({ microStep: 1 / 16 }), error({ microStep: 1 / 32 }))).toBeGreaterThan(8)
  })
})
