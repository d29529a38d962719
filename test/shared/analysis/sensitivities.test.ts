import { expect, test } from 'vitest'
import { rankSensitivities, sensitivityNote } from '../../../src/shared/analysis/sensitivities.ts'
import { sensitivityFigure } from '../../../src/shared/figures/sensitivities.ts'

// The goal a·b⁻³ at a = 1e-6 and b = 2.
const run = {
  parameters: { a: 1e-6, b: 2, c: 5 },
  result: 1.25e-7,
  errorBar: 1e-12,
  sensitivities: { c: 0, a: 0.125, b: -1.875e-7 },
}

test('parameters are ranked by relative change, not by the size of the derivative', () => {
  expect(rankSensitivities(run).map(({ name, relative }) => [name, relative])).toEqual([
    ['b', expect.closeTo(-3, 12)],
    ['a', expect.closeTo(1, 12)],
    ['c', 0],
  ])
})

test('nothing is relative to a goal that may be zero', () => {
  const vague = { ...run, errorBar: 1e-6 }
  expect(rankSensitivities(vague).map(({ relative }) => relative)).toEqual([null, null, null])
  expect(sensitivityFigure(vague).x.label).not.toContain('relative')
})

test('the note says which problem was differentiated', () => {
  expect(sensitivityNote({ sensitivityMethod: 'adjoint', goals: [] })).toContain('equations as written')
  expect(sensitivityNote({ sensitivityMethod: 'adjoint' })).toContain('averaged problem')
  expect(sensitivityNote({ sensitivityMethod: 'finite-differences' })).toContain('finite differences')
})
