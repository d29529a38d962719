/** The memory that the PDF report of a large sweep takes, and how that grows. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { twoscale } from '../../scripts/browser.ts'
import { packagePath } from '../../src/main/package.ts'
import type { RunRow } from '../../src/shared/records.ts'
import { weighNode } from '../child.ts'
import { figure } from '../markdown.ts'
import type { Section } from '../verdicts.ts'

/** Of the second axis; the first has 50 values. */
const SIZES = { small: 10, large: 40 }

export async function report(): Promise<Section> {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-bench-'))
  const archive = join(folder, 'archive.sqlite')
  async function weigh(count: number): Promise<{ pdf: number; html: number }> {
    const axes = ['--vary', 'damping=0.4:0.8:50', '--vary', `eps=1e-7:1e-6:${count}`]
    const [{ study }] = await twoscale<RunRow[]>(archive, 'sweep', 'resonance', '--rtol', '1e-3', ...axes)
    const command = [packagePath('out', 'main', 'cli.js'), 'report', study!.id, '--archive', archive, '--out']
    const [pdf, html] = ['pdf', 'html'].map((ending) => weighNode([...command, join(folder, `report.${ending}`)]))
    return { pdf: pdf.megabytes, html: html.megabytes }
  }
  try {
    const [small, large] = [await weigh(SIZES.small), await weigh(SIZES.large)]
    const from = `${figure(small.pdf)} MB for 500 points; HTML takes ${figure(large.html)} MB`
    const title = 'Peak memory for the PDF report of a sweep of 2,000 points'
    return { targets: [{ title, measured: large.pdf, from, bound: { atMost: 500 }, unit: ' MB' }] }
  } finally {
    rmSync(folder, { recursive: true })
  }
}
