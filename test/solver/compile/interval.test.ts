import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Interpreter } from '../../../src/solver/compile/evaluate.ts'
import { Graph } from '../../../src/solver/compile/graph.ts'
import { Enclosure, slowBox } from '../../../src/solver/compile/interval.ts'
import { Lowering } from '../../../src/solver/compile/lower.ts'
import { BASE, read } from '../model/support.ts'

const time = fc.integer({ min: 0, max: 3000 }).map((n) => n / 1000)

test.each([
  'asinh(t - 1)',
  'acosh(t + 1)',
  'atanh(t/4)',
  'erf(1 - t)',
  'lgamma(t + 0.1)',
  'log2(t + 1)',
  'log1p(t)',
  'expm1(-t)',
  '(t - 1)/(1 - exp(1 - t))',
  'exp(2.5*log(t) - 3*t)',
  'xs[floor(t) + 1]',
])('%s lies within finite bounds', (text) => {
  const graph = new Graph()
  const node = new Lowering(graph, null).lower(
    read(`${BASE}xs = [2, -1, 5, 0]`, { expressions: [text] }).expressions[0],
  )
  const none = new Float64Array()
  fc.assert(
    fc.property(fc.tuple(time, time, time), (times) => {
      const [from, inside, to] = times.toSorted((a, b) => a - b)
      const [[lowest, highest]] = new Enclosure([node]).over(slowBox([from, to], [none, none], none, none))
      const [value] = new Interpreter([node]).run({ time: inside, slow: [], fast: [], constants: [] })
      expect(lowest <= value && value <= highest && highest - lowest < 100).toBe(true)
    }),
    { seed: 3, numRuns: 60 },
  )
})
