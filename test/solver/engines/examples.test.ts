import { expect, test } from 'vitest'
import { example, expectClose, expectCovered } from '../support.ts'

/**
 * Truths are from integrating every period with Boost.Odeint, and good to within `within`. The counted work is
 * bounded at about a quarter above what it takes, so that lost efficiency fails here without any timing.
 */
const CASES = [
  { name: 'resonance', rtol: 1e-8, truth: 1.0870416436, within: 1e-10, method: 'envelope', evaluations: 330_000 },
  { name: 'sigmoid', rtol: 1e-8, truth: 0.592236552, within: 3e-10, method: 'envelope', evaluations: 2_600_000 },
  { name: 'fatigue', rtol: 1e-5, truth: 14874.054534, within: 1e-5, method: 'envelope', evaluations: 360_000 },
  { name: 'buck', rtol: 1e-6, truth: 45.89603798927, within: 1e-9, method: 'envelope', evaluations: 130_000 },
  { name: 'stiff', rtol: 1e-6, truth: 0.1126141450833, within: 1e-12, method: 'envelope', evaluations: 210_000 },
  { name: 'spike', rtol: 1e-7, truth: 1.433912093093, within: 1e-11, method: 'envelope', evaluations: 24_000 },
  { name: 'rifampicin', rtol: 1e-7, truth: 1.625179487256, within: 1e-11, method: 'resolved', evaluations: 60_000 },
]

test.each(CASES)('$name meets rtol $rtol within its work', ({ name, rtol, truth, within, method, evaluations }) => {
  const run = expectCovered(example(name), { rtol }, truth, within)
  expect(run.method).toBe(method)
  expect(run.work.evaluations).toBeLessThan(evaluations)
  expectClose(run.result, run.levels.at(-1).value + run.levels.at(-1).estimate.total, 1e-15)
})

test.each(CASES)('$name has a true bar at loose targets too', ({ name, truth, within }) => {
  for (const rtol of [1e-1, 1e-2, 1e-3, 1e-4]) expectCovered(example(name), { rtol }, truth, within)
})

test('the work does not grow with the number of periods', () => {
  const [usual, longer] = [1e-6, 1e-12].map((eps) =>
    expectCovered(example('resonance'), { rtol: 1e-8, set: { eps } }, 1.087040440453 + 1.2032 * eps, 1e-10),
  )
  expect(longer.work.evaluations).toBeLessThan(1.1 * usual.work.evaluations)
})
