import { expect, test } from 'vitest'
import { resultText } from '../../../src/shared/analysis/result.ts'
import { budgetText, courseText, marchedText } from '../../../src/shared/analysis/methods.ts'
import { meshFigures } from '../../../src/shared/figures/meshes.ts'
import { adjointFigure, slowFigure } from '../../../src/shared/figures/solution.ts'
import { levelsTable } from '../../../src/shared/report/tables.ts'
import { solve } from '../../../src/solver/index.ts'

const drift = (horizon, goal = 'final(y)') =>
  `horizon = ${horizon}\nslow y = 0\nfast u = 0\nu' = sin(2*pi*t) - 3*u\ny' = 1e-3*(1 + u^2)\ngoal ${goal}`

function solved(text, options = {}) {
  let detail
  return { ...solve(text, options, { onLevel: (_, last) => (detail = last) }), detail }
}

test('a run says how many of its periods it marched, up to the threshold that ends it', () => {
  const run = solve(drift(5000))
  expect(marchedText(run)).toBe(`marched ${run.work.periods} of 5,000 periods`)
  const waiting = solve(drift(1e6, 'time(y >= 0.9)'))
  expect(marchedText(waiting)).toBe(`marched ${waiting.work.periods} of ${Math.ceil(waiting.result)} periods`)
  expect(marchedText(solve(drift(9.5), { levels: 2 }))).toBe('marched all 10 periods, in 20 marches')
  expect(marchedText(solve(drift(5000), { method: 'adaptive', rtol: 1e-3 }))).toBeNull()
  expect(marchedText(solve("horizon = 1\nstate y = 1\ny' = -y\ngoal final(y)"))).toBeNull()
})

test('the periods that were marched one by one are named', () => {
  const steps = [
    { kind: 'periods', start: 0, end: 3 * 0.1 },
    { kind: 'block', start: 3 * 0.1, end: 150 },
    { kind: 'periods', start: 150, end: 150.05 },
  ]
  expect(courseText(steps, 0.1)).toMatch(/^Periods 1–3 and 1,501 were marched one by one\. 1 block /)
})

test('a level with blocks has both meshes, and one without has the steps of a period', () => {
  const long = solved(drift(5000))
  const [blocks, singles] = meshFigures(long, long.detail)[0].series
  const crossed = blocks.points.reduce((sum, { y, span }) => sum + (y > 1 ? y : span[1] - span[0]), 0)
  expect(crossed).toBe(5000)
  expect(singles.points.at(-1).span[1]).toBe(5000)
  const short = solved(drift(10))
  const [mesh, ...others] = meshFigures(short, short.detail)
  expect(others).toEqual([])
  expect(mesh.series[0].points.reduce((sum, { y }) => sum + y, 0)).toBeCloseTo(1, 12)
})

test('only the methods that average speak of it', () => {
  const table = (method) => JSON.stringify(levelsTable(solve(drift(5000), { method, rtol: 1e-3 }), null))
  expect(table('envelope')).not.toContain('averaging')
  expect(table('adaptive')).toContain('averaging')
  const run = solved(drift(5000))
  expect(slowFigure(run, run.detail).caption).not.toContain('averaged')
})

test('a state that is neither slow nor fast has its adjoint plotted', () => {
  const run = solved("horizon = 2\nstate y = 1\ny' = sin(2*pi*t) - y\ngoal final(y)")
  const [{ label, points }] = adjointFigure(run, run.detail).series
  expect([label, points[0].y]).toEqual(['∂goal/∂y', expect.closeTo(Math.exp(-2), 4)])
})

test('the last part of a bar is named for what it holds', () => {
  const budget = { macro: 3, micro: 1, averaging: 0, rounding: 1e-9 }
  expect(budgetText({ budget, method: 'envelope', goals: [] })).toBe('macro 75%, micro 25%, rounding <1%')
  expect(budgetText({ budget, method: 'adaptive', goals: [] })).toBe('macro 75%, micro 25%, envelope <1%')
  expect(budgetText({ budget, method: 'adaptive' })).toBe('macro 75%, micro 25%, rounding <1%')
})

test('an exact zero has a bar, of zero', () => {
  expect(resultText(solve("horizon = 1\nstate y = 0\ny' = -y\ngoal final(y)"))).toBe('0 ± 0')
})
