import { describe, expect, test } from 'vitest'
import { check } from '../../../src/solver/index.ts'
import { averagedOf, expectClose, model } from '../support.ts'

const KINDS = {
  'a nonlinear oscillator':
    "fast u = 0, u' = 0; u'' = 9*wave - (1 + b)*u' - 20*a*u - 4*u^3; a' = u^2; b' = a*u*u'+ u'^2",
  'a switch that moves, in g and f':
    "fast u = 0; on = heav(0.4*a + 0.1*b - mod(t, 1)); u' = 3*on - u - u^3; a' = on*u; b' = b*u^2",
  'a jump that depends on the states':
    "fast u = 0, v = 0; jump u by a - 0.3*u*v at 0.2; u' = -b*u; v' = u - 2*v; a' = u*v; b' = v",
  'a switch that the fast state triggers':
    "fast u = 0; u' = 9*wave - u + if(u > 0.3*a, b, 0); a' = heav(u - 0.3*a); b' = abs(u)",
  'stiff states': "fast u = 0, v = 0; u' = 1e7*(a*wave - u + tanh(v)/3); v' = u - b*v; a' = u^2; b' = v^2",
  'thirty states': `${Array.from({ length: 30 }, (_, i) => `fast u${i} = 0; u${i}' = 300*a*(${i ? `u${i - 1}` : '1 + wave'} - 2*u${i} + ${i < 29 ? `u${i + 1}` : 0}) - b*u${i}^2`).join(';')}; a' = u9^2; b' = u20`,
}

describe.each(Object.entries(KINDS))('the orbit of %s', (_, equations) => {
  const averaged = averagedOf(model(`slow a = 1.1, b = 0.7; ${equations}; goal final(a)`))
  const { mean } = averaged.begin()
  const resolution = { mesh: averaged.meshFor(mean, 5, 1e-9), degree: 5, fine: false }
  const orbitAt = (column, shift) =>
    averaged.averager.follow(
      mean.y.map((value, k) => value + (k === column ? shift : 0)),
      resolution,
      mean,
    )
  const h = 1e-5
  const differences = [0, 1].map((column) => {
    const [above, below] = [h, -h].map((shift) => orbitAt(column, shift))
    const slope = (key) => above[key].map((value, k) => (value - below[key][k]) / (2 * h))
    return { rate: slope('mean'), start: slope('start') }
  })

  test('has the tangent that finite differences give', () => {
    const { jacobian, start } = orbitAt(0, 0).tangent()
    differences.forEach((difference, column) => {
      difference.rate.forEach((slope, row) => expect(jacobian[2 * row + column]).toBeCloseTo(slope, 6))
      difference.start.forEach((slope, row) => expect(start[2 * row + column]).toBeCloseTo(slope, 6))
    })
  })

  test('has the periodic adjoint that finite differences give', () => {
    const gradient = orbitAt(0, 0).adjoint(Float64Array.of(2, -3))
    differences.forEach(({ rate }, column) => expect(gradient[column]).toBeCloseTo(2 * rate[0] - 3 * rate[1], 5))
  })
})

describe('check', () => {
  test('gives the multipliers and the orbit of a damped oscillator', () => {
    const report = check(
      model("slow y = 0; fast u = 0, u' = 0; u'' = wave - 0.6*u' - 25.09*u; y' = 1e-12*u^2; goal final(y)"),
    )
    expect(report.status).toBe('ok')
    // The free motion is exp((−0.3 ± 5i)·t).
    expectClose(report.multipliers[0].re, Math.exp(-0.3) * Math.cos(5), 1e-8)
    expectClose(Math.abs(report.multipliers[0].im), Math.exp(-0.3) * Math.abs(Math.sin(5)), 1e-8)
    expectClose(report.separation.relaxationTime, 1 / 0.3, 1e-8)
    expect(report.separation.verdict).toBe('strong')
    const amplitude = 1 / Math.hypot(25.09 - 4 * Math.PI ** 2, 1.2 * Math.PI)
    expectClose(Math.max(...report.orbit.fast[0]), amplitude, 1e-3)
    expect([report.orbit.phases[0], report.orbit.phases.at(-1)]).toEqual([0, 1])
  })

  test('finds the leading multiplier of a large system', () => {
    const u = (i) => (i < 1 || i > 60 ? 0 : `u${i}`)
    const chain = Array.from(
      { length: 60 },
      (_, i) => `fast u${i + 1} = 0; u${i + 1}' = wave + 400*(${u(i)} - 2*u${i + 1} + ${u(i + 2)})`,
    )
    const { multipliers } = check(model(`${chain.join(';')}; goal mean(u9)`))
    expectClose(multipliers[0].modulus, Math.exp(-1600 * Math.sin(Math.PI / 122) ** 2), 1e-5)
  })

  test('says when the scales do not separate', () => {
    expect(check(model("slow y = 1; fast u = 0; u' = wave - u; y' = u - y; goal final(y)")).separation.verdict).toBe(
      'none',
    )
  })

  test.each([
    [-1.5, -1],
    [-0.2, -1],
    [0.2, 1],
    [3, 1],
  ])('from u = %d follows the orbit near %d', (start, well) => {
    const { orbit } = check(model(`fast u = ${start}; u' = u - u^3 + 0.1*wave; goal mean(u)`))
    expect(orbit.fast[0][0]).toBeCloseTo(well, 1)
  })
})
