import { agreement, disagreements } from '../../../shared/analysis/agreement.ts'
import { shortId } from '../../../shared/analysis/labels.ts'
import { differingSettings } from '../../../shared/analysis/settings.ts'
import type { Comparison, StoredRun } from '../../../shared/records.ts'
import { differencesTable, resultsTable } from '../../../shared/report/comparison-tables.ts'
import type { Archive } from '../../archive/types.ts'
import { refuse } from '../../jobs/errors.ts'
import { withArchive } from '../archive.ts'
import { print, type CommonFlags } from '../output.ts'
import { captioned, paragraphs, reportTable } from '../text/layout.ts'

export async function compare(ids: string[], flags: CommonFlags & { name?: string }): Promise<void> {
  await withArchive(flags, (archive) => {
    const runIds = [...new Set(ids.flatMap((id) => runsNamedBy(archive, id)))]
    if (runIds.length < 2) refuse('A comparison needs two different runs. `twoscale runs` lists their ids.')
    const saved = flags.name === undefined ? null : archive.saveComparison({ name: flags.name, runIds })
    printComparison(
      runIds.map((id) => archive.getRun(id)),
      saved,
      flags,
    )
  })
}

function runsNamedBy(archive: Archive, prefix: string): string[] {
  const { kind, id } = archive.resolve(prefix)
  if (kind === 'comparison') return archive.getComparison(id).runIds
  return kind === 'study' ? archive.getStudy(id).points.flatMap(({ run }) => run?.id ?? []) : [id]
}

export function printComparison(runs: StoredRun[], saved: Comparison | null, flags: CommonFlags): void {
  const differences = differingSettings(runs)
  const conflicts = disagreements(runs)
  const warnings = [...conflicts.map(({ message }) => message), ...agreement(runs).unchecked]
  // Names would make the columns too wide for a terminal.
  const namedById = runs.map((run) => ({ ...run, name: shortId(run.id) }))

  print(flags, { id: saved?.id ?? null, name: saved?.name ?? null, runs, differences, disagreements: conflicts }, () =>
    paragraphs(
      saved && `${saved.name} (comparison ${shortId(saved.id)})`,
      saved?.notes,
      reportTable(resultsTable(runs)),
      differences.length ? captioned(differencesTable(namedById)) : 'Their models and settings are the same.',
      warnings.map((message) => `warning: ${message}`).join('\n'),
    ),
  )
}
