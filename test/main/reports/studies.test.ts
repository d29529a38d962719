import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { readExample } from '../../../src/main/examples.ts'
import { packagePath } from '../../../src/main/package.ts'
import { renderReport } from '../../../src/main/reports/index.ts'
import { readReproduction, startReproduction } from '../../../src/main/reports/reproduction.ts'
import { readOrders } from '../../../src/main/reports/studies.ts'
import { agreement, disagreements, doubtsAbout } from '../../../src/shared/analysis/agreement.ts'
import { differingSettings } from '../../../src/shared/analysis/settings.ts'
import { resultsFigure } from '../../../src/shared/figures/comparison.ts'
import { heatMapFigure, sweepFigure } from '../../../src/shared/figures/study.ts'
import { AVERAGED_DECAY, BLOW_UP, DECAY, openWorkbench } from './workbench.ts'

const RESOLVED = { method: 'resolved', degree: 1, set: { horizon: 200 } }

let bench
beforeAll(() => (bench = openWorkbench()))
afterAll(() => bench.close())

describe('a sweep over step sizes', () => {
  const macro = { kind: 'option', name: 'macroStep', values: [1e5, 5e4, 2e4, 1e4] }
  // The last is rounded to 1/166.
  const micro = { kind: 'option', name: 'microStep', values: [0.05, 0.025, 0.0125, 0.00601] }

  test('shows second order in each step, and its limit is the closed form', async () => {
    const { id, points } = await bench.sweep({
      modelText: DECAY,
      axes: [macro, micro],
      options: { method: 'uniform', levels: 1 },
    })
    const { series, limit } = readOrders(bench.archive, id)
    expect(series.map(({ extrapolation }) => extrapolation.order)).toEqual(Array(8).fill(expect.closeTo(2, 2)))
    const finest = bench.archive.getRun(points.at(-1).run.id).levels[0].value
    expect(Math.abs(limit.limit - AVERAGED_DECAY)).toBeLessThan(limit.uncertainty)
    expect(limit.uncertainty).toBeLessThan(Math.abs(finest - AVERAGED_DECAY) / 10)
  })

  test.each([
    ['a goal that ends the run early', 'fatigue', 'macroStep', [4000, 2000, 1000, 500], {}],
    ['events within the period', 'spike', 'microStep', [0.2, 0.1, 0.05, 0.025], {}],

    ['a resolved run with events', 'spike', 'microStep', [0.2, 0.1, 0.05, 0.025], RESOLVED],
  ])('has the steps that were taken, also with %s', async (_, example, name, values, given) => {
    const options = { method: 'uniform', levels: 1, ...given }
    const axes = [{ kind: 'option', name, values }]
    const { id } = await bench.sweep({ modelText: readExample(example).text, axes, options })
    const [{ rows }] = readOrders(bench.archive, id).series
    expect(rows.map(({ step }) => step)).toEqual(values.map((step) => expect.closeTo(step, 8)))
    expect(rows.at(-1).order).toBeCloseTo(2, 1)
  })

  test.each([
    { method: 'adaptive', levels: 3 },
    { method: 'envelope', levels: 1 },
  ])('gives no order for $method runs, which adapt their meshes, and says what to do', async (options) => {
    const { id } = await bench.sweep({ modelText: DECAY, axes: [macro], options })
    expect(readOrders(bench.archive, id)).toEqual({
      series: [],
      limit: null,
      note: expect.stringContaining('--levels 1'),
    })
  })

  test('asks for no new sweep while its own runs are missing', async () => {
    const request = { modelText: DECAY, axes: [macro], options: { method: 'uniform', levels: 1 } }
    const { id } = await bench.sweep(request, { skip: [2, 3] })
    expect(readOrders(bench.archive, id).note).toMatch(/^Orders appear once/)
  })
})

test('the figures of a sweep have its results with bars, and its failures with their cause', async () => {
  const axes = [
    { kind: 'parameter', name: 'rate', values: [200, 10, 20] },
    { kind: 'parameter', name: 'eps', values: [1e-6, 1e-7] },
  ]
  const study = await bench.sweep({ modelText: BLOW_UP, axes })
  const [failed, , first, , second] = study.points.map(({ run }) => run)
  const [line, crosses] = sweepFigure(study, 0, [undefined, 1e-6]).series
  expect(line.points).toMatchObject([
    { x: 10, y: first.result, error: first.errorBar, run: first.id },
    { x: 20, y: second.result },
    { x: 200, y: null },
  ])
  expect(crosses).toMatchObject({ label: 'failed: blow-up', points: [{ x: 200, run: failed.id }] })
  expect(heatMapFigure(study).series.map(({ style, points }) => [style, points.length])).toEqual([
    ['cells', 4],
    ['crosses', 2],
  ])
})

describe('a comparison', () => {
  let loose, tight, other
  beforeAll(async () => {
    loose = await bench.solve(DECAY, { rtol: 1e-3, set: { rate: 30 } })
    tight = await bench.solve(`# The same problem.\n${DECAY.replace('rate = 40', 'rate=30')}`, { rtol: 1e-8 })
    other = await bench.solve(DECAY, { rtol: 1e-3 })
  })

  test('lists only the settings that differ', () => {
    expect(differingSettings([loose, other])).toEqual([{ kind: 'parameter', name: 'rate', values: ['30', '40'] }])
  })

  test('does not flag runs that agree, nor runs of different problems', () => {
    expect(disagreements([loose, tight, other])).toEqual([])
  })

  test('flags runs of one problem as soon as their bars do not meet', () => {
    const apart = (factor) => [
      other,
      tight,
      { ...loose, result: tight.result + factor * (loose.errorBar + tight.errorBar) },
    ]
    expect(disagreements(apart(0.99))).toEqual([])
    expect(disagreements(apart(1.01))).toMatchObject([{ first: 1, second: 2 }])
    expect(resultsFigure(apart(1.01)).series.at(-1)).toMatchObject({ style: 'crosses', points: [{ x: 2 }, { x: 3 }] })
  })

  test('confirms agreement only if every result of the problem has a bar', () => {
    const barless = { ...loose, name: 'rough', result: 1.04 * tight.result, errorBar: null }
    expect(agreement([loose, tight, other])).toEqual({ confirmed: true, unchecked: [] })
    expect(agreement([loose, other]).confirmed).toBe(false)
    expect(agreement([loose, tight, barless])).toEqual({
      confirmed: false,
      unchecked: [expect.stringMatching(/“rough” has no error bar.*\(4%\)/)],
    })
  })

  test.each([
    [{ errorBar: null }, 'has no error bar'],
    [{ errorBar: 1 }, 'wider bar'],
    [{ status: 'cancelled' }, 'is cancelled'],
    [{ deletedAt: '2030-01-01T00:00:00Z' }, 'in the bin'],
  ])('doubts a reference with %j', (flaw, words) => {
    expect(doubtsAbout(tight, [loose])).toEqual([])
    expect(doubtsAbout({ ...tight, ...flaw }, [loose])).toEqual([expect.stringContaining(words)])
  })

  test('has a report that names the run that is its reference, and its flaws', async () => {
    const request = { ids: [tight.id], format: 'html', sections: ['convergence'], referenceRun: loose.id }
    const { content } = await renderReport(bench.archive, request)
    expect(content).toContain(`taken from the run “Decay” (${loose.id.slice(0, 8)})`)
    expect(content).toContain('has the wider bar')
  })

  test('a run has its colour in any company', () => {
    expect(resultsFigure([loose, tight]).series[1].colour).toBe(resultsFigure([tight, other]).series[0].colour)
    expect(new Set(resultsFigure([loose, tight, other]).series.map(({ colour }) => colour)).size).toBe(3)
  })
})

describe('the paper, reproduced', () => {
  let early, paper
  const table = (id) => paper.tables.find((candidate) => candidate.id === id).rows

  beforeAll(async () => {
    const { id, done } = startReproduction(bench.jobs)
    early = readReproduction(bench.archive, id)
    await done
    paper = readReproduction(bench.archive, id)
  })

  test('before its runs exist it claims nothing', () => {
    expect(early.findings).toEqual([])
    expect(early.missing[0]).toMatch(/^46 of the 46 runs have no result/)
    expect(early.figures).toEqual([])
  })

  test('all 36 errors of the first table are the printed ones', () => {
    const rows = table('paper-table-1-errors')
    expect(rows).toHaveLength(36)
    expect(rows.map((row) => row[2])).toEqual(rows.map((row) => row[3]))
    expect(paper.findings.join()).toContain('36 of 36 errors')
  })

  test('the uniform row of the second table is the printed one, and the resolved run is marked as not run', () => {
    const [, resolved, printed, ours] = table('paper-table-2')
    expect(resolved[2]).toBe('not run')
    expect(ours.slice(2)).toEqual(printed.slice(2))
  })

  test('the problems as printed give other values', () => {
    expect(table('references').map((row) => parseFloat(row[3]))).toEqual([
      expect.closeTo(0.461204, 5),
      expect.closeTo(0.567501, 5),
    ])
  })

  test('what differs from the paper is not listed as agreeing', () => {
    expect(paper.findings.map((text) => text.slice(0, 9))).toEqual(['Problem 1', '36 of 36 ', 'Uniform r'])
    expect(paper.differences.join()).toMatch(/Problem 2 has the value.*Adaptive refinement/)
  })

  test('the manual has the figures that the app shows', () => {
    const manual = readFileSync(packagePath('docs', 'reproduction.md'), 'utf8')
    const cellsOf = (line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim())
    const rows = manual.split('\n').map(cellsOf)
    const computed = [...table('paper-table-1-errors'), ...table('paper-table-2').filter((row) => row[2] !== 'not run')]
    for (const row of computed) expect(rows).toContainEqual(row)
    for (const [problem, , ...results] of table('references')) {
      const quoted = rows.find(([name]) => name === problem).slice(2)
      expect(quoted).toEqual(results.map((result, i) => parseFloat(result).toFixed(i === 0 ? 8 : 5)))
    }
  })

  test('every panel of every figure is there', () => {
    const panels = '1a 1b 2a 2b 3a 3b 4a 4b 5a 5b 5c 5d 6a 6b 7a 7b 8a 8b 9a 9b 10a 10b'.split(' ')
    expect(paper.figures.map(({ id }) => id)).toEqual(panels.map((panel) => `paper-figure-${panel}`))
  })
})
