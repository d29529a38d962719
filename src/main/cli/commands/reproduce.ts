import { shortId } from '../../../shared/analysis/labels.ts'
import type { Reproduction } from '../../../shared/report/types.ts'
import { readReproduction, startReproduction } from '../../reports/reproduction.ts'
import { withArchive } from '../archive.ts'
import { print, type CommonFlags } from '../output.ts'
import { runStudy } from '../run-study.ts'
import { bullets, captioned, paragraphs, wrap } from '../text/layout.ts'
import { formatOf, writeReport } from './report.ts'

interface ReproduceFlags extends CommonFlags {
  resolved?: boolean
  threads?: number
  out?: string
}

export async function reproduce(flags: ReproduceFlags): Promise<void> {
  const { resolved, threads, out } = flags
  // A bad ending is refused before the work, not after it.
  if (out !== undefined) formatOf(out)
  await withArchive(flags, async (archive) => {
    const { progress, runs } = await runStudy(archive, threads, (jobs) => startReproduction(jobs, { resolved }))
    const { id, name } = progress
    if (out !== undefined) await writeReport(archive, [id], { out })
    const reproduction = readReproduction(archive, id)
    const figures = out ? `Wrote ${out}.` : `For the figures: twoscale report ${shortId(id)} --out reproduction.pdf`
    print(flags, { id, name, ...reproduction, runs: runs.map(({ run }) => run) }, () =>
      paragraphs(name, describeReproduction(reproduction), figures),
    )
  })
}

function describeReproduction({ missing, findings, tables, corrections, differences }: Reproduction): string {
  return paragraphs(
    ...missing.map((text) => wrap(text)),
    findings.length > 0 && `What agrees\n${bullets(findings)}`,
    ...tables.map(captioned),
    `Corrections to the printed problems\n${bullets(corrections)}`,
    `Differences that remain\n${bullets(differences)}`,
  )
}
