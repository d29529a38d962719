import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { example, expectClose } from '../support.ts'

const AVERAGED = { resonance: 1.087040440453, sigmoid: 0.592236516483 }
/** From integrating every period with Boost.Odeint; for `sigmoid`, at four larger ε and extrapolated. */
const TRUE = { resonance: 1.0870416436, sigmoid: 0.5922365521466 }
const START = { degree: 1, macroStep: 50_000, microStep: 0.05 }

/** The values behind the first table of Lautsch and Richter: k, K, value. */
const GRID = readFileSync(new URL('../data/resonance-grid.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split(',').map(Number))

describe('patch weights', () => {
  test.each(GRID)('reproduce the first table at k = %d, K = %d', (microStep, macroStep, expected) => {
    const options = { method: 'uniform', weights: 'patch', levels: 1, macroStep, microStep } as const
    const [{ value, estimate }] = solve(example('resonance'), options).levels
    expect(Math.abs(value - expected)).toBeLessThan(1e-8)
    expectClose(estimate.macro + estimate.micro, AVERAGED.resonance - value, macroStep <= 20_000 ? 0.05 : 0.2)
  })

  test('reproduce the uniform effort', () => {
    const last = solve(example('sigmoid'), { method: 'uniform', weights: 'patch', levels: 7, ...START }).levels.at(-1)
    expect(last.cumulativeEffort).toBe(51_380)
    expect(Math.abs(last.value - 0.5921941976)).toBeLessThan(1e-8)
  })

  test('adapt in pairs, at under half that effort, and keep a true bar', () => {
    const meshes = []
    const options = { method: 'adaptive', weights: 'patch', levels: 12, ...START } as const
    const { levels } = solve(example('sigmoid'), options, { onLevel: (_, { steps }) => meshes.push(steps) })
    expect(levels.find(({ value }) => Math.abs(TRUE.sigmoid - value) < 5e-5).cumulativeEffort).toBeLessThan(25_000)
    const lengths = meshes.at(-1).map(({ start, end }) => end - start)
    lengths.forEach((length, n) => expectClose(length, lengths[n ^ 1], 1e-9))
    for (const { value, estimate, errorBar } of levels)
      expect(Math.abs(TRUE.sigmoid - value - estimate.total)).toBeLessThan(errorBar)
  })
})

test.each(Object.keys(TRUE))('local weights hold on the adapted meshes of %s', (name) => {
  const { levels } = solve(example(name), { method: 'adaptive', levels: 12, ...START })
  expect(levels).toHaveLength(12)
  for (const { value, estimate } of levels.slice(1))
    expect(Math.abs(TRUE[name] - value - estimate.total)).toBeLessThan(0.1 * estimate.absolute)
})

test('marking follows the threshold that is reported', () => {
  const seen = []
  solve(
    example('sigmoid'),
    { method: 'adaptive', levels: 3, beta: 1.5, ...START },
    { onLevel: (level, { steps }) => seen.push({ level, steps }) },
  )
  expect(seen).toHaveLength(3)
  for (const { level, steps } of seen) {
    expectClose(level.threshold, (1.5 * level.estimate.absolute) / steps.length, 1e-12)
    expect(level.effort).toBe(steps.reduce((sum, { microNodes }) => sum + microNodes.length, 0))
    for (const { macro, micro, marked } of steps)
      expect(marked !== null).toBe(Math.abs(macro) + Math.abs(micro) > level.threshold)
  }
})

test('the trapezoidal run is one pass with no bar, and of second order', () => {
  const set = { eps: 1e-3 }
  const run = solve(example('resonance'), { set, method: 'resolved', degree: 1, microStep: 0.005 })
  expect(run).toMatchObject({ status: 'completed', errorBar: null, result: run.levels[0].value })
  expect(run.levels).toMatchObject([{ macroSteps: 0, effort: 120_000, estimate: null }])
  const halved = solve(example('resonance'), { set, method: 'resolved', degree: 1, microStep: 0.0025 })
  expectClose((run.result - 1.088273485457) / (halved.result - 1.088273485457), 4, 0.01)
})
