import { expect, test } from 'vitest'
import { extrapolate } from '../../../src/shared/analysis/extrapolation.ts'

const sample = (steps, value) => steps.map((step) => ({ step, value: value(step) }))

test.each([1, 2, 3.5, 8])('order %s and its limit are recovered from steps in uneven ratios', (order) => {
  const found = extrapolate(sample([1, 0.5, 0.2], (h) => 7 - 3 * h ** order))
  expect(found.order).toBeCloseTo(order, 8)
  expect(found.limit).toBeCloseTo(7, 10)
})

test('the uncertainty covers what a higher term leaves', () => {
  const { limit, uncertainty } = extrapolate(sample([0.4, 0.2, 0.1, 0.05], (h) => Math.sin(h) / h))
  expect(Math.abs(limit - 1)).toBeLessThan(uncertainty)
  expect(uncertainty).toBeLessThan(2e-5)
})

test.each([
  ['too few', [3, 2]],
  ['oscillating', [1, 3, 2]],
  ['diverging', [1, 2, 4]],
  ['constant', [1, 1, 1]],
])('%s values have no limit', (_, values) => {
  expect(extrapolate(values.map((value, i) => ({ step: 2 ** -i, value })))).toBeNull()
})
