import { describe, expect, test } from 'vitest'
import { ELEMENTARY } from '../../../src/solver/algebra/elementary.ts'

const scattered = Array.from({ length: 200_000 }, (_, n) => Math.sin(n * n) * 10 ** (((n * 0.618034) % 1) * 11 - 4))
const tableEdges = Array.from({ length: 40_000 }, (_, n) => [n / 128, (n * Math.PI) / 256])
  .flat()
  .flatMap((x) => [x, x * (1 - Number.EPSILON), -x])
const extremes = [1e-300, 5e-324, 255.999, 256, 709, 746, 999_999.9, 1e6, 1e22, Infinity].flatMap((x) => [x, -x])

describe.each(Object.entries(ELEMENTARY))('%s', (name, ours) => {
  test("is within three roundings of Math's", () => {
    const isOff = (x) => {
      const [value, known] = [ours(x), Math[name](x)]
      // Two roundings of the last part of π, which is 1.1e-15 of the whole.
      const atZero = name === 'sin' || name === 'cos' ? 1.1e-15 * Number.EPSILON * Math.min(1e6, Math.abs(x)) : 0
      return (
        !Object.is(value + 0, known + 0) && !(Math.abs(value - known) <= 3 * Number.EPSILON * Math.abs(known) + atZero)
      )
    }
    expect([...scattered, ...tableEdges, ...extremes].filter(isOff).slice(0, 5)).toEqual([])
  })

  test('is exact at 0, and passes NaN on', () => {
    expect(ours(0)).toBe(Math[name](0))
    expect(ours(NaN)).toBeNaN()
  })
})

test('sin, cos and tanh never leave [−1, 1], where asin and sqrt(1 − x²) would fail', () => {
  const crests = Array.from({ length: 20_000 }, (_, n) => ((n % 40) * Math.PI) / 2 + 1e-7 * Math.sin(n))
  const { sin, cos, tanh } = ELEMENTARY
  expect([...crests, ...tableEdges].filter((x) => [sin, cos, tanh].some((f) => Math.abs(f(x)) > 1))).toEqual([])
})
