import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  formatBar,
  formatCount,
  formatDuration,
  formatExact,
  formatNumber,
  formatResult,
  roundResult,
  typeset,
} from '../../src/shared/format.ts'

const SEEDED = { seed: 1, numRuns: 5000 }
const SCALE = 1100

/** A decimal text as an exact multiple of 10^−SCALE, so that the test itself rounds nothing. */
function exactText(text) {
  const [mantissa, exponent = '0'] = text.split('e')
  const [whole, fraction = ''] = mantissa.split('.')
  return BigInt(whole + fraction) * 10n ** BigInt(SCALE + Number(exponent) - fraction.length)
}

const exactDouble = (value) => exactText(value.toExponential(100))
const magnitude = (value) => (value < 0n ? -value : value)

const sized = (from, to) =>
  fc
    .tuple(
      fc.oneof(fc.double({ min: 1, max: 10, noNaN: true }), fc.constantFrom(1, 9.94, 9.95, 9.996, 5)),
      fc.integer({ min: from, max: to }),
    )
    .map(([mantissa, exponent]) => mantissa * 10 ** exponent)

describe('a result with its bar', () => {
  test.each([
    [1.0870416436123, 4.04e-9, '1.0870416436 ± 4.1e-9'],
    [-123456.789, 250.3, '-123460 ± 260'],
    [9.9996, 0.0123, '10.000 ± 0.013'],
    [3.14159e-20, 2.22e-23, '3.1416e-20 ± 2.3e-23'],
    [1e-9, 0.0123, '0.000 ± 0.013'],
    [0.592236552123456, null, '0.5922365521'],
    [null, 1, '–'],
  ])('%s ± %s reads %s', (result, bar, text) => {
    expect(formatResult(result, bar)).toBe(text)
  })

  test('the printed interval contains the computed one, in exact arithmetic', () => {
    const property = fc.property(sized(-30, 30), sized(-17, 3), fc.boolean(), (size, relative, negative) => {
      const [result, errorBar] = [negative ? -size : size, size * relative]
      const { value, bar } = roundResult(result, errorBar)
      const needed = exactDouble(errorBar) + magnitude(exactText(value) - exactDouble(result))
      // A bar is itself a double, so its last bit is not a claim.
      expect(exactText(bar) + exactDouble(errorBar) / 10n ** 14n >= needed).toBe(true)
    })
    fc.assert(property, SEEDED)
  })

  test('the printed bar is at most a fifth wider, and the value ends at its last digit', () => {
    const lastDigit = (text) => Number(text.split('e')[1] ?? 0) - (text.split('e')[0].split('.')[1]?.length ?? 0)
    const property = fc.property(sized(-30, 0), sized(-12, -2), (result, relative) => {
      const { value, bar } = roundResult(result, result * relative)
      expect(Number(bar)).toBeLessThanOrEqual(1.2 * result * relative)
      expect(lastDigit(value)).toBe(lastDigit(bar))
    })
    fc.assert(property, SEEDED)
  })
})

test('a bar alone is rounded up', () => {
  expect([1.01e-9, 9.91e-3, 0.5, null].map(formatBar)).toEqual(['1.1e-9', '0.010', '0.50', '–'])
})

test('the exact form reads back as the same number', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true })
  fc.assert(
    fc.property(finite, (value) => Number(formatExact(value)) === value),
    SEEDED,
  )
})

test('numbers, counts and times are short', () => {
  expect([0.6, 50000, 1.5e-6, 1e7, 0, NaN].map((value) => formatNumber(value))).toEqual([
    '0.6',
    '50000',
    '1.5e-6',
    '1e7',
    '0',
    '–',
  ])
  expect(formatCount(51380)).toBe('51,380')
  expect([0.0204, 0.999, 150].map(formatDuration)).toEqual(['20 ms', '1 s', '2.5 min'])
})

test('typesetting makes powers of ten and keeps every digit', () => {
  expect(typeset('-4.52e-2, 1e5, 2.1e-9, 11e3')).toBe('−4.52×10⁻², 10⁵, 2.1×10⁻⁹, 11×10³')
})
