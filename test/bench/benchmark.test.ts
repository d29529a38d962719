import { expect, test } from 'vitest'
import { climb } from '../../bench/climb.ts'
import { fastestWithin, frontier } from '../../bench/samples.ts'
import { verdict } from '../../bench/verdicts.ts'

const samples = [
  { setting: 'tight', error: 1e-9, seconds: 4 },
  { setting: 'wasteful', error: 1e-5, seconds: 3 },
  { setting: 'loose', error: 1e-3, seconds: 1 },
  { setting: 'middling', error: 1e-6, seconds: 2 },
]

test('a solver is shown at its best settings', () => {
  expect(frontier(samples).map(({ setting }) => setting)).toEqual(['loose', 'middling', 'tight'])
  expect(fastestWithin(samples, 1e-4).setting).toBe('middling')
  expect(fastestWithin(samples, 1e-10)).toBeUndefined()
})

const cheapest = (ladders, tried = []) =>
  climb(
    ladders,
    (rung, limit) => {
      tried.push(rung)
      return rung.cost > limit ? null : rung
    },
    { accuracy: 1e-5, limit: 100, slack: 1.25 },
  )
const rungs = (...pairs) => pairs.map(([error, cost]) => ({ error, cost }))

test('the search finds the cheapest setting that is accurate enough, and those close to it', () => {
  const slowStart = rungs([1e-4, 5], [1e-6, 6], [1e-8, 7])
  const quickStart = rungs([NaN, NaN], [1e-2, 1], [1e-3, 2], [1e-4, 4], [1e-5, 7])
  const dear = rungs([1e-9, 20])
  expect(cheapest([dear, quickStart, slowStart])).toEqual([slowStart[1], quickStart[4]])
  expect(cheapest([rungs([1e-3, 1], [1e-9, 101])])).toEqual([])
})

test('the search outlasts one wild setting, but gives up a method that stays slow', () => {
  const wild = rungs([1, 500], [1e-6, 2])
  const slow = rungs([1e-2, 200], [1e-3, 300], [1e-6, 400])
  const tried = []
  expect(cheapest([slow, wild], tried)).toEqual([wild[1]])
  expect(tried).not.toContain(slow[2])
})

test.each([
  [100, { atLeast: 100 }, 'pass'],
  [99, { atLeast: 100 }, 'miss'],
  [1.21, { atMost: 1.2 }, 'miss'],
  [NaN, { atMost: 1.2 }, 'miss'],
  [null, { atLeast: 100 }, 'peer missing'],
])('%s against %o is a %s', (measured, bound, expected) => {
  expect(verdict({ measured, bound })).toBe(expected)
})
