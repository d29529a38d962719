import { extname } from 'node:path'
import { REPORT_FORMATS } from '../../../shared/report/types.ts'
import type { Archive } from '../../archive/types.ts'
import { writeWhole } from '../../archive/whole-file.ts'
import { refuse } from '../../jobs/errors.ts'
import { renderReport } from '../../reports/index.ts'
import { withArchive } from '../archive.ts'
import { print, type CommonFlags } from '../output.ts'

interface ReportFlags extends CommonFlags {
  out: string
  title?: string
  notes?: string
  sections?: string
  reference?: string
}

export async function report(ids: string[], flags: ReportFlags): Promise<void> {
  const { out, title, notes } = flags
  const format =
    REPORT_FORMATS.find((known) => extname(out).toLowerCase() === `.${known}`) ??
    refuse(`The ending of ${out} names no format. Use .html, .pdf, .zip (for LaTeX), .csv or .json.`)
  const sections = flags.sections?.split(/[\s,]+/).filter(Boolean)
  const { content } = await withArchive(flags, (archive) => {
    const reference = flags.reference === undefined ? undefined : resultOf(archive, flags.reference)
    return renderReport(archive, { ids, format, title, notes, sections, reference })
  })
  await writeWhole(out, content)
  print(flags, { file: out, format }, () => `Wrote ${out}.`)
}

function resultOf(archive: Archive, id: string): number {
  return archive.getRun(id).result ?? refuse(`Run ${id} has no result to serve as a reference. Choose another.`)
}
