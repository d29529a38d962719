import { countOf, formatCount } from '../../../shared/format.ts'
import type { ExportSummary } from '../../../shared/records.ts'
import { refuse } from '../../jobs/errors.ts'
import { withArchive } from '../archive.ts'
import { print, type CommonFlags } from '../output.ts'

function describeContents({ runs, studies, comparisons }: ExportSummary): string {
  const parts = [countOf(runs, 'run')]
  if (studies) parts.push(studies === 1 ? '1 study' : `${formatCount(studies)} studies`)
  if (comparisons) parts.push(countOf(comparisons, 'comparison'))
  return parts.join(', ')
}

export async function exportRuns(ids: string[], flags: CommonFlags & { out: string; all?: boolean }): Promise<void> {
  if (!!flags.all === ids.length > 0) refuse('Give either the ids of what to export, or --all.')
  const summary = await withArchive(flags, (archive) => archive.exportFile(flags.all ? 'all' : ids, flags.out))
  print(flags, { file: flags.out, ...summary }, () => `Wrote ${describeContents(summary)} to ${flags.out}.`)
}

export async function importRuns(files: string[], flags: CommonFlags): Promise<void> {
  const summary = await withArchive(flags, (archive) => archive.importFiles(files))
  const sentences = [`Added ${describeContents(summary)}.`]
  if (summary.updated) sentences.push(`Completed ${countOf(summary.updated, 'run')} that had been cut short.`)
  if (summary.skipped) sentences.push(`Skipped ${countOf(summary.skipped, 'run')} that the archive had already.`)
  if (summary.binned) sentences.push(`The bin holds ${formatCount(summary.binned)} of them; restore them in the app.`)
  print(flags, summary, () => sentences.join(' '))
}
