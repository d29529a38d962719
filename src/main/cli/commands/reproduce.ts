import { shortId } from '../../../shared/analysis/agreement.ts'
import type { Reproduction } from '../../../shared/report/types.ts'
import { readReproduction, startReproduction } from '../../reports/reproduction.ts'
import { withArchive } from '../archive.ts'
import { print, type CommonFlags } from '../output.ts'
import { runStudy } from '../run-study.ts'
import { bullets, captioned, paragraphs } from '../text/layout.ts'

export async function reproduce(flags: CommonFlags & { resolved?: boolean; threads?: number }): Promise<void> {
  await withArchive(flags, async (archive) => {
    const { progress, runs } = await runStudy(archive, flags.threads, (jobs) =>
      startReproduction(jobs, { resolved: flags.resolved }),
    )
    const { id, name } = progress
    const reproduction = readReproduction(archive, id)
    print(flags, { id, name, ...reproduction, runs: runs.map(({ run }) => run) }, () =>
      paragraphs(
        name,
        describeReproduction(reproduction),
        `For the figures: twoscale report ${shortId(id)} --out reproduction.pdf`,
      ),
    )
  })
}

function describeReproduction({ findings, tables, corrections, differences }: Reproduction): string {
  return paragraphs(
    bullets(findings),
    ...tables.map(captioned),
    `Corrections to the printed problems\n${bullets(corrections)}`,
    `Differences that remain\n${bullets(differences)}`,
  )
}
