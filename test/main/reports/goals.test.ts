import { afterAll, beforeAll, expect, test } from 'vitest'
import { describeRun } from '../../../src/main/cli/text/run.ts'
import { renderReport } from '../../../src/main/reports/index.ts'
import { agreement, disagreements } from '../../../src/shared/analysis/agreement.ts'
import { differingSettings } from '../../../src/shared/analysis/settings.ts'
import { resultsTable } from '../../../src/shared/report/comparison-tables.ts'
import { openWorkbench } from './workbench.ts'

const DOSES = `title Doses
param dose = 2, k = 0.5
period = 1
horizon = inf
state a = 0
jump a by dose at 0.5
a' = -k*a
goal peak = max(a) over last period
goal area = integral(a) over last period
`
const peak = (dose) => dose / (1 - Math.exp(-0.5))
const area = (dose) => dose / 0.5

let bench, both, areaOnly
beforeAll(async () => {
  bench = openWorkbench()
  both = await bench.solve(DOSES, { sensitivities: true })
  areaOnly = await bench.solve(DOSES, { goal: 'integral(a) over last period', rtol: 1e-8, name: 'Area' })
})
afterAll(() => bench.close())

async function report(ids, format) {
  return Buffer.from((await renderReport(bench.archive, { ids, format })).content).toString()
}

test('the terminal has each goal with its bar and its derivatives', () => {
  const text = describeRun(both)
  for (const [name, exact] of Object.entries({ peak: peak(2), area: area(2) })) {
    const [, value, bar] = new RegExp(`^${name} = (\\S+) ± (\\S+)`, 'm').exec(text)
    expect(Math.abs(value - exact)).toBeLessThanOrEqual(Number(bar))
  }
  expect(text).toMatch(/Sensitivities of area\n.*\n(.*\n)?k +0\.5 +-8 +-1\n/)
})

test('runs are compared goal by goal, wherever each settled', () => {
  expect(both.model.horizon).not.toBe(areaOnly.model.horizon)
  expect(agreement([both, areaOnly]).confirmed).toBe(true)
  expect(differingSettings([both, areaOnly]).map(({ name }) => name)).toEqual(['goal', 'sensitivities', 'rtol'])
  const wrong = { ...both, goals: both.goals.with(1, { ...both.goals[1], result: 4.1 }) }
  expect(disagreements([wrong, areaOnly])).toMatchObject([{ first: 0, second: 1, goal: areaOnly.model.goal.text }])
  expect(resultsTable([wrong, areaOnly]).rows.map((row) => row.at(-1))).toEqual(['', '2', '1'])
})

test('a sweep has a figure and columns for each goal, and the table sorts by any', async () => {
  const doses = [3, 1, 5]
  const axes = [{ kind: 'parameter', name: 'dose', values: doses }]
  const { id } = await bench.sweep({
    modelText: DOSES,
    axes,
    options: { addGoals: ['low = min(-a) over last period'] },
  })
  const { figures, tables } = JSON.parse(await report([id], 'json'))
  expect(figures.map(({ id }) => id)).toEqual(['sweep-1', 'sweep-1-goal-2', 'sweep-1-goal-3'])
  expect(figures[1].rows.map((row) => row[2])).toEqual([1, 3, 5].map((dose) => expect.closeTo(area(dose), 3)))
  expect(tables[0].columns.map(({ label }) => label).slice(0, 4)).toEqual(['dose', 'peak', 'area', 'low'])

  const [head, first] = (await report([id], 'csv')).split(/\r?\n/).map((line) => line.replace(/".*?"/g, '').split(','))
  const cell = (name) => Number(first[head.indexOf(name)])
  expect(Math.abs(cell('goal.low') + peak(3))).toBeLessThanOrEqual(cell('goal.low.errorBar'))

  const { rows } = bench.archive.queryRuns({ sort: { key: 'goal:low' }, limit: 3 })
  expect(rows.map(({ parameters }) => parameters.dose)).toEqual([5, 3, 1])
  expect(bench.archive.facets().goals).toEqual(['area', 'integral(a) over last period', 'low', 'peak'])
})

test('the report of a run headlines each goal, and says nothing of averaging', async () => {
  const html = await report([both.id], 'html')
  expect(html.match(/(?<=class="result">)\w+/g)).toEqual(['peak', 'area'])
  expect(html).toContain('Sensitivities of area')
  expect(html).not.toMatch(/averag/i)
})
