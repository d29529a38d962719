import { describe, expect, test } from 'vitest'
import { BERNOULLI, PAIRED } from '../../../src/solver/algebra/simd/functions.ts'
import { Heap } from '../../../src/solver/algebra/simd/heap.ts'
import { routines } from '../../../src/solver/algebra/simd/module.ts'
import { SPECIAL } from '../../../src/solver/algebra/special.ts'

/** The function of one lane, while the other holds an ordinary argument. */
function scalar(name, paired, lane) {
  return routines(`test ${name} ${lane}`, (module) =>
    module.export({
      at: module.define(['real', 'real'], 'real', (body, x, other) =>
        paired(body, body.let(other.both().replace(lane, x))).lane(lane),
      ),
    }),
  ).at
}

const scattered = Array.from({ length: 50_000 }, (_, n) => Math.sin(n * n) * 10 ** (((n * 0.618034) % 1) * 11 - 4))
const tableEdges = Array.from({ length: 10_000 }, (_, n) => [n / 128, (n * Math.PI) / 256, (n * Math.LN2) / 512])
  .flat()
  .flatMap((x) => [x, x * (1 - Number.EPSILON), -x])
const extremes = [0, 1e-300, 5e-324, 1 + 1e-9, Math.SQRT2, 699.999, 700, 709, 746, 1e6, 1e305, Infinity, NaN]
const ARGUMENTS = [...scattered, ...tableEdges, ...extremes, ...extremes.map((x) => -x)]

describe.each([0, 1])('in lane %i', (lane) => {
  test.each(Object.entries(PAIRED))("%s is within three roundings of Math's", (name, paired) => {
    const ours = scalar(name, paired, lane)
    const isOff = (x) => {
      const [value, known] = [ours(x, 0.7), Math[name](x)]
      const atZero = name === 'sin' || name === 'cos' ? 1.1e-15 * Number.EPSILON * Math.min(1e6, Math.abs(x)) : 0
      return (
        !Object.is(value + 0, known + 0) && !(Math.abs(value - known) <= 3 * Number.EPSILON * Math.abs(known) + atZero)
      )
    }
    expect(ARGUMENTS.filter(isOff).slice(0, 5)).toEqual([])
  })

  test.each([0, 1])('the derivative of order %i of x/(eˣ − 1) is that of the scalar function', (order) => {
    const ours = scalar(`bernoulli ${order}`, BERNOULLI[order], lane)
    const isOff = (x) => !(Math.abs(ours(x, 3) / SPECIAL.bernoulli(x, order) - 1) < 4e-15)
    expect(ARGUMENTS.filter((x) => Math.abs(x) < 600 && isOff(x)).slice(0, 5)).toEqual([])
  })
})

test('heaps that take turns keep what they hold, also when the memory grows', () => {
  const heaps = [10, 3e6, 500].map((length) => ({ heap: new Heap(), length, from: 0 }))
  for (const each of heaps) {
    each.from = each.heap.reserve(8 * each.length) / 8
    const own = each.heap.enter().subarray(each.from, each.from + each.length)
    expect(own.every((value) => value === 0)).toBe(true)
    own.fill(each.length)
  }
  for (const { heap, from, length } of heaps)
    expect(
      heap
        .enter()
        .subarray(from, from + length)
        .every((value) => value === length),
    ).toBe(true)
})
