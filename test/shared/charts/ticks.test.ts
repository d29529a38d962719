import fc from 'fast-check'
import { expect, test } from 'vitest'
import { linearTicks, logTicks } from '../../../src/shared/charts/ticks.ts'

const labels = (ticks) => ticks.map(({ label }) => label).join(' ')

test.each([
  [1e-9, 2e-5, '10⁻⁹ 10⁻⁸ 10⁻⁷ 10⁻⁶ 10⁻⁵'],
  [1e-21, 1, '10⁻²⁰ 10⁻¹⁵ 10⁻¹⁰ 10⁻⁵ 10⁰'],
  [0.0028, 0.11, '0.005 0.01 0.02 0.05 0.1'],
  [4.5e4, 6e5, '5×10⁴ 10⁵ 2×10⁵ 5×10⁵'],
  [3.05, 3.45, '3.1 3.2 3.3 3.4'],
])('a logarithmic axis from %s to %s reads %s', (min, max, text) => {
  expect(labels(logTicks(min, max, 5))).toBe(text)
})

test.each([
  [0, 6e5, '0 2×10⁵ 4×10⁵ 6×10⁵'],
  [-1e-20, 1e-20, '−1×10⁻²⁰ −5×10⁻²¹ 0 5×10⁻²¹ 1×10⁻²⁰'],
  [1.087041641, 1.087041648, '1.087041642 1.087041644 1.087041646 1.087041648'],
])('a linear axis from %s to %s reads %s', (min, max, text) => {
  expect(labels(linearTicks(min, max, 4))).toBe(text)
})

test('any axis has a few ticks within its range, all with different labels', () => {
  const exponent = (min, max) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => 10 ** (hundredths / 100))
  const property = fc.property(
    exponent(-25, 25),
    exponent(-11, 25),
    fc.constantFrom(linearTicks, logTicks),
    (min, spread, ticksOf) => {
      const max = min * (1 + spread)
      const ticks = ticksOf(min, max, 6)
      expect(ticks.length).toBeGreaterThanOrEqual(2)
      expect(ticks.length).toBeLessThanOrEqual(9)
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length)
      expect(ticks.every(({ value }) => Math.abs(value - (min + max) / 2) <= 0.501 * (max - min))).toBe(true)
    },
  )
  fc.assert(property, { seed: 2, numRuns: 3000 })
})
