import fc from 'fast-check'
import { expect, test } from 'vitest'
import { resultText, roundRun } from '../../../src/shared/analysis/result.ts'

const converged = (result, errorBar, rtol) => ({ result, errorBar, status: 'converged', options: { rtol } })

test('a bar has a third digit only where two would seem to miss the target', () => {
  expect(resultText(converged(1.08704, 0.00107, 1e-3))).toBe('1.08704 ± 0.00108')
  expect(resultText(converged(1.08704, 0.00107, 1e-2))).toBe('1.0870 ± 0.0012')
})

test('the printed bar of a converged run meets its target, and contains the computed interval', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true })
  fc.assert(
    fc.property(between(1e-3, 1e3), between(1e-10, 1e-2), between(0.9, 0.9999), (result, rtol, share) => {
      const errorBar = share * rtol * result
      const { value, bar } = roundRun(converged(result, errorBar, rtol))
      expect(Number(bar)).toBeLessThanOrEqual(rtol * result)
      expect(Number(bar)).toBeGreaterThanOrEqual(errorBar + Math.abs(Number(value) - result))
    }),
  )
})
