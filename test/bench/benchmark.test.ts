import { expect, test } from 'vitest'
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

test.each([
  [100, { atLeast: 100 }, 'pass'],
  [99, { atLeast: 100 }, 'miss'],
  [1.21, { atMost: 1.2 }, 'miss'],
  [NaN, { atMost: 1.2 }, 'miss'],
  [null, { atLeast: 100 }, 'peer missing'],
])('%s against %o is a %s', (measured, bound, expected) => {
  expect(verdict({ measured, bound })).toBe(expected)
})
