import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { unzipSync } from 'fflate'
import { afterAll, expect, test } from 'vitest'
import { reportBundle } from '../../../src/main/reports/latex/bundle.ts'
import { reportPdf } from '../../../src/main/reports/pdf/report.ts'
import { loadSubject } from '../../../src/main/reports/subject.ts'
import { DECAY, openWorkbench } from './workbench.ts'

const lacks = (program) => spawnSync(program, ['-v']).error !== undefined
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))
const SECTIONS = 48

const bench = openWorkbench()
afterAll(() => bench.close())

/** A figure, a short table or a long one. */
function exhibit(i) {
  const named = { id: `exhibit-${i}`, title: `Exhibit ${i}`, caption: '' }
  const figure = { ...named, x: { label: 'x' }, y: { label: 'y' }, series: [] }
  const table = { ...named, columns: [{ label: 'a' }], rows: times(i % 3 === 1 ? 10 : 45, () => ['b']) }
  return i % 3 === 0 ? { type: 'figure', figure } : { type: 'table', table }
}

/** Code of many lengths moves each heading to another height of its page. */
const sections = times(SECTIONS, (i) => ({
  id: `section-${i}`,
  title: `Heading ${i}.`,
  blocks: [
    { type: 'paragraph', text: `Introduction ${i}.` },
    exhibit(i),
    { type: 'code', text: times(4 + ((7 * i) % 23), () => `line-of-${i}.`).join('\n') },
  ],
}))
const report = { kind: 'run', title: 'Breaks', subtitle: '', notes: '', sections }

function expectGoodBreaks(pdf) {
  const pages = execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' }).split('\f')
  const pageOf = (text) => pages.findIndex((page) => page.includes(text))
  const [headings, exhibits] = ['Heading', 'Exhibit'].map((word) => times(SECTIONS, (i) => pageOf(`${word} ${i}.`)))
  expect(headings).not.toContain(-1)
  expect(headings).toEqual(exhibits)
  const pieces = times(SECTIONS, (i) => pages.map((page) => page.split(`line-of-${i}.`).length - 1).filter(Boolean))
  expect(pieces.some(({ length }) => length > 1)).toBe(true)
  expect(Math.min(...pieces.flat())).toBeGreaterThanOrEqual(3)
}

test.skipIf(lacks('pdftotext'))('in PDF, no heading and no single line of code is stranded', async () => {
  expectGoodBreaks(await reportPdf(report))
})

test.skipIf(lacks('pdftotext') || lacks('pdflatex'))('nor in LaTeX', async () => {
  const subject = loadSubject(bench.archive, [(await bench.solve(DECAY)).id])
  for (const [name, content] of Object.entries(unzipSync(await reportBundle(report, subject)))) {
    mkdirSync(dirname(join(bench.folder, name)), { recursive: true })
    writeFileSync(join(bench.folder, name), content)
  }
  execFileSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'report'], { cwd: bench.folder })
  expectGoodBreaks(readFileSync(join(bench.folder, 'report.pdf')))
})
