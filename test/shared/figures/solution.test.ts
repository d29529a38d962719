import { expect, test } from 'vitest'
import { toChartConfig } from '../../../src/shared/charts/config.ts'
import { figureData } from '../../../src/shared/figures/data.ts'
import { indicatorFigure } from '../../../src/shared/figures/meshes.ts'
import { orbitFigure, slowFigure } from '../../../src/shared/figures/solution.ts'
import { solve } from '../../../src/solver/index.ts'

function solved(starts, options = {}) {
  const text = [
    'period = 1\nhorizon = 1e6\nfast u = 0\ngoal final(y0)',
    "u' = sin(2*pi*t) - u",
    ...starts.map((start, i) => `slow y${i} = ${start}\ny${i}' = -1e-4 * u^2 * y${i}^2 / ${start}`),
  ].join('\n')
  const details = []
  const run = solve(
    text,
    { method: 'adaptive', levels: 2, ...options },
    { onLevel: (_, detail) => details.push(detail) },
  )
  return { run, details }
}

test('states twenty orders apart are all visible, and their data is not scaled', () => {
  const { run, details } = solved([3e-12, 2e8])
  const figure = slowFigure(run, details[1])
  const { datasets } = toChartConfig(figure, 'light').data
  expect(datasets.map(({ label, data }) => [label, data[0].y])).toEqual([
    ['y0 / 10⁻¹²', expect.closeTo(3, 9)],
    ['y1 / 10⁸', expect.closeTo(2, 9)],
  ])
  const { rows } = figureData(figure)
  expect(rows).toHaveLength(2 * details[1].path.length)
  expect(rows[0].slice(0, 3)).toEqual(['y0', 0, 3e-12])
})

test('many states that decay along a chain keep their sizes', () => {
  const starts = Array.from({ length: 24 }, (_, i) => 2 ** -i)
  const { run, details } = solved(starts, { levels: 1 })
  const { datasets } = toChartConfig(slowFigure(run, details[0]), 'light').data
  expect(datasets.map(({ data }) => data[0].y)).toEqual(starts.map((start) => expect.closeTo(start, 9)))
})

test('all orbits of a run are divided by the same powers of ten', () => {
  const model = { fast: ['x', 'v'], period: 1 }
  const orbits = [0.6, 1.4].map((size, time) => ({ time, phases: [0], fast: [[size / 100], [size * 100]] }))
  for (const orbit of orbits)
    expect(orbitFigure(model, orbit, orbits).series.map(({ exponent }) => exponent)).toEqual([-2, 2])
})

test.each(['light', 'dark'])(
  '24 states all look different in the %s theme, and keep their look when chosen alone',
  (theme) => {
    const { run, details } = solved(Array(24).fill(1), { levels: 1 })
    const looks = (states) =>
      toChartConfig(slowFigure(run, details[0], states), theme).data.datasets.map(
        ({ borderColor, borderDash }) => `${borderColor} ${borderDash}`,
      )
    expect(new Set(looks()).size).toBe(24)
    expect(looks([17])).toEqual([looks()[17]])
  },
)

test('the indicators add up to the absolute estimate, and show the threshold and each marked step', () => {
  const { run, details } = solved([1], { macroStep: 1e5, microStep: 0.01 })
  const { series, marks } = indicatorFigure(run, run.levels[0], details[0])
  const pointsOf = (style) => series.filter((one) => one.style === style).flatMap(({ points }) => points)
  expect(pointsOf('columns').reduce((sum, { y }) => sum + y, 0) / run.levels[0].estimate.absolute).toBeCloseTo(1, 12)
  expect(marks).toMatchObject([{ axis: 'y', value: run.levels[0].threshold }])
  expect(pointsOf('points')).toHaveLength(details[0].steps.filter(({ marked }) => marked).length)
  expect(pointsOf('points').length).toBeGreaterThan(0)
})
