import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { buildReport } from '../../../src/main/reports/content/report.ts'
import { tidyTable } from '../../../src/main/reports/data.ts'
import { renderFigure, renderReport } from '../../../src/main/reports/index.ts'
import { loadSubject } from '../../../src/main/reports/subject.ts'
import { convergenceFigure } from '../../../src/shared/figures/convergence.ts'
import { formatResult, typeset } from '../../../src/shared/format.ts'
import { BLOW_UP, DECAY, openWorkbench } from './workbench.ts'

const HOSTILE = '=1+1 <script>alert(1)</script> 50%_& \\input{x} γδ'
const lacks = (program) => spawnSync(program, ['-v']).error !== undefined

let bench, run, coarse, failed, sweep

beforeAll(async () => {
  bench = openWorkbench()
  run = await bench.solve(`${DECAY}# ${HOSTILE}`, { name: HOSTILE, rtol: 1e-7, set: { rate: 30 }, sensitivities: true })
  bench.archive.editRuns([run.id], { notes: `Notes: ${HOSTILE}`, tags: [HOSTILE] })
  coarse = await bench.solve(DECAY, { name: 'coarse', method: 'uniform', levels: 3, set: { rate: 30 } })
  failed = await bench.solve(BLOW_UP, { set: { rate: 200 } })
  sweep = await bench.sweep(
    { name: HOSTILE, modelText: BLOW_UP, axes: [{ kind: 'parameter', name: 'rate', values: [10, 20, 200, 30] }] },
    { skip: [3] },
  )
})

afterAll(() => bench.close())

const render = async (ids, format, options = {}) =>
  (await renderReport(bench.archive, { ids, format, ...options })).content
const model = async (ids, options = {}) => buildReport(loadSubject(bench.archive, ids), { format: 'html', ...options })
const blocksOf = ({ sections }, type) => sections.flatMap(({ blocks }) => blocks).filter((block) => block.type === type)

function tidyRows(ids) {
  const { columns, rows } = tidyTable(loadSubject(bench.archive, ids))
  return rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])))
}

describe('the report model', () => {
  test('with no section chosen it still has the result, model, version, command and citation', async () => {
    const report = await model([run.id], { sections: [], title: 'Mine', notes: '' })
    expect(report).toMatchObject({ title: 'Mine', notes: '' })
    expect(report.sections.map(({ id }) => id)).toEqual(['result', 'model', 'repeat'])
    const text = JSON.stringify(report.sections)
    for (const part of [
      typeset(formatResult(run.result, run.errorBar)),
      "u' = sin(2*pi*t) - u",
      `Twoscale ${run.versions.twoscale}`,
      'twoscale solve decay.model --set rate=30',
      'Lautsch',
    ])
      expect(text).toContain(part)
  })

  test('a failed run shows its cause, and its solution with the time marked', async () => {
    const report = await model([failed.id])
    const [{ message, time }] = failed.diagnostics
    expect(blocksOf(report, 'warning').map(({ text }) => text)).toContain(`blow-up: ${message}`)
    expect(blocksOf(report, 'figure')[0].figure).toMatchObject({
      id: 'over-time-1',
      marks: [{ axis: 'x', value: time }],
    })
  })

  test('it shows what is in view, of one run or of several', async () => {
    const view = { of: ['2*u'], range: { from: 5000, to: 5001 } }
    const { id } = await bench.solve(DECAY, { rtol: 1e-3 })
    for (const ids of [[run.id], [run.id, id]]) {
      const { figure } = blocksOf(await model(ids, { view }), 'figure').find(({ figure }) => figure.stacked)
      expect(figure).toMatchObject({ title: '2*u over time', x: { range: [5000, 5001] } })
      const peaks = figure.series
        .filter(({ style }) => style === 'band')
        .map(({ points }) => Math.max(...points.map(({ y }) => y)))
      expect(peaks).toEqual(ids.map(() => expect.closeTo(2 / Math.hypot(1, 2 * Math.PI), 4)))
    }
  })

  test('another run can be the reference', async () => {
    bench.archive.editRuns([coarse.id], { referenceId: run.id })
    const { figure } = blocksOf(await model([coarse.id]), 'figure').find((block) => block.figure.id === 'error-effort')
    const errors = figure.series.find(({ label }) => label === '|true error|').points.map(({ y }) => y)
    expect(errors).toEqual(coarse.levels.map(({ value }) => Math.abs(run.result - value)))
  })

  test('a saved comparison has its name, and a diff of the models', async () => {
    const { id } = bench.archive.saveComparison({ name: 'Two models', runIds: [coarse.id, failed.id] })
    const report = await model([id])
    expect(report.title).toBe('Two models')
    expect(blocksOf(report, 'code')[0].text).toContain("-y' = -eps * rate * u^2 * y\n+y' = eps * rate * u^2 * y^2")
    expect(blocksOf(report, 'code').at(-1).text).toMatch(/solve decay\.model[^]*solve decay_2\.model/)
  })

  test('a bad call is refused with the remedy', async () => {
    await expect(model([run.id], { sections: ['plots'] })).rejects.toThrow(
      /no section "plots". Choose from result, solution/,
    )
    await expect(model([run.id, sweep.id])).rejects.toThrow(/Give it alone/)
  })
})

describe('HTML', () => {
  test.each([
    ['run', () => [run.id]],
    ['comparison', () => [run.id, coarse.id, failed.id]],
    ['sweep', () => [sweep.id]],
  ])("a %s is one file with figures and equations, in which users' text stays text", async (_, ids) => {
    const html = await render(ids(), 'html')
    expect(html).toContain('=1+1 &lt;script&gt;alert(1)&lt;/script&gt; 50%_&amp; \\input{x} γδ')
    expect(html).not.toMatch(/<script|<img|<link| (src|href)=|NaN|undefined/)
    expect(html).toMatch(/<figure><svg[^]*<div class="formula"><svg/)
  })
})

describe('PDF', () => {
  let pdf
  beforeAll(async () => (pdf = Buffer.from(await render([run.id], 'pdf'))))

  test('has pages with embedded fonts and no bitmap', () => {
    const source = pdf.toString('latin1')
    expect(source).toMatch(/^%PDF[^]*%%EOF\s*$/)
    expect(source.match(/\/Type \/Page\n/g).length).toBeGreaterThan(2)
    expect(source).toContain('/ToUnicode')
    expect(source).not.toContain('/Subtype /Image')
  })

  test('has the model as an attachment', () => {
    expect(pdf.toString('latin1')).toMatch(/\/Type \/Filespec[^]*decay\.model/)
  })

  test.skipIf(lacks('pdftotext') || lacks('sh'))(
    'a long command that is copied from it gives a shell its words',
    async () => {
      const name = "A name that's long, ".repeat(9).trim()
      const { id } = await bench.solve(DECAY, { name, rtol: 1e-3, set: { rate: 30.123456789 } })
      const input = await render([id], 'pdf', { sections: [] })
      const [command] = /^twoscale solve[^]*?[^\\\n]$/m.exec(
        execFileSync('pdftotext', ['-raw', '-', '-'], { input }).toString(),
      )
      const words = execFileSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' })
      expect(words.trim().split('\n')).toEqual([
        ...'twoscale solve decay.model --set rate=30.123456789 --rtol 0.001 --name'.split(' '),
        name,
      ])
    },
  )

  test.skipIf(lacks('pdftotext'))('its text, and that of its figures, can be selected', () => {
    const text = execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' })
    for (const part of [HOSTILE, typeset(formatResult(run.result, run.errorBar)), 'time within the period'])
      expect(text).toContain(part)
  })
})

describe('LaTeX', () => {
  let files, tex
  beforeAll(async () => {
    files = unzipSync(await render([run.id, coarse.id], 'zip', { title: HOSTILE, notes: `[${HOSTILE}\n漢 é` }))
    tex = strFromU8(files['report.tex'])
  })

  test('the bundle holds every table and figure that it names, the data of each, and the models', () => {
    const tables = [...tex.matchAll(/\\input\{(.*?)\}/g)].map(([, name]) => name)
    const figures = [...tex.matchAll(/\{figures\/(.*?)\.pdf\}/g)].map(([, name]) => name)
    expect(tables).toEqual(['tables/results', 'tables/differences'])
    expect(figures).toContain('convergence')
    for (const name of tables) expect(strFromU8(files[`${name}.tex`])).toContain('\\toprule')
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining(figures.flatMap((name) => [`figures/${name}.pdf`, `data/${name}.csv`])),
    )
    expect(strFromU8(files['decay.model'])).toBe(run.modelText)
  })

  test.skipIf(lacks('pdflatex'))('it compiles as it is, within its margins', () => {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(bench.folder, name)), { recursive: true })
      writeFileSync(join(bench.folder, name), content)
    }
    const log = execFileSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'report'], {
      cwd: bench.folder,
      encoding: 'utf8',
    })
    expect(log).toContain('Output written on report.pdf')
    expect(log).not.toContain('Overfull')
  })

  test.skipIf(lacks('pdflatex'))('a table compiles in a paper that loads only what it asks for', async () => {
    const quoted = await bench.solve(DECAY, { name: '"soft" «beam»' })
    const table = strFromU8(unzipSync(await render([run.id, quoted.id], 'zip'))['tables/results.tex'])
    const [, packages] = /^% Needs (.*)/.exec(table)
    const paper = `\\documentclass{article}${packages}\\begin{document}\n${table}\\end{document}`
    writeFileSync(join(bench.folder, 'paper.tex'), paper)
    const options = { cwd: bench.folder, encoding: 'utf8' }
    expect(execFileSync('pdflatex', ['-interaction=nonstopmode', 'paper'], options)).toContain('Output written')
  })
})

describe('data', () => {
  test("a run's CSV has a row for each level, at full precision", async () => {
    expect(tidyRows([coarse.id])).toMatchObject(
      coarse.levels.map(({ value }, i) => ({ level: i + 1, value, result: coarse.result, rate: 30 })),
    )
    expect(await render([run.id], 'csv')).toContain(`'${HOSTILE},0.000001,30,converged,${run.result},${run.errorBar},`)
  })

  test("a sweep's CSV has a row for each point, run or not", () => {
    expect(tidyRows([sweep.id])).toMatchObject([
      { rate: 10, status: 'converged' },
      { rate: 20, status: 'converged' },
      { rate: 200, status: 'failed', diagnostics: 'blow-up' },
      { rate: 30, status: 'not run' },
    ])
  })

  test('a parameter cannot take the name of another column', async () => {
    const { id, result } = await bench.solve(DECAY.replaceAll('rate', 'result'))
    expect(tidyRows([id])[0]).toMatchObject({ result, 'parameter.result': 40 })
  })

  test('JSON holds the runs as they are stored', async () => {
    expect(JSON.parse(await render([run.id], 'json')).runs).toMatchObject([bench.archive.getRun(run.id)])
  })
})

describe('an exported figure', () => {
  const exported = async (format, changes = {}, options = {}) =>
    (await renderFigure({ ...convergenceFigure(coarse, run.result), ...changes }, format, options)).content

  test('as SVG has whole labels as text, and dashes as dashes', async () => {
    const svg = await exported('svg', { y: { label: HOSTILE, log: true } })
    expect(svg).toContain('>effort</text>')
    expect(svg).toContain('stroke-dasharray="7 4"')
    expect(svg).not.toContain('<script')
  })

  test('keeps a zoom, and clips to it', async () => {
    const svg = await exported('svg', { y: { label: 'error', log: true, range: [1e-30, 1e-26] } })
    expect(svg).toContain('>10⁻²⁸</text>')
    expect(svg).toContain('clip-path')
  })

  test('as PNG has the resolution for print, in either theme', async () => {
    const [light, dark] = [await exported('png'), await exported('png', {}, { theme: 'dark' })].map((png) =>
      Buffer.from(png),
    )
    expect(light.readUInt32BE(16)).toBeGreaterThanOrEqual(1500)
    expect(light.equals(dark)).toBe(false)
  })

  test('as PDF is one page of vectors', async () => {
    const source = Buffer.from(await exported('pdf')).toString('latin1')
    expect(source.match(/\/Type \/Page\n/g)).toHaveLength(1)
    expect(source).not.toContain('/Subtype /Image')
  })
})
