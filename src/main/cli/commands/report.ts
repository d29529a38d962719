import { extname } from 'node:path'
import { REPORT_FORMATS, type ReportFormat } from '../../../shared/report/types.ts'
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
  reference?: number
  referenceRun?: string
}

export function formatOf(file: string): ReportFormat {
  return (
    REPORT_FORMATS.find((format) => extname(file).toLowerCase() === `.${format}`) ??
    refuse(`The ending of ${file} names no format. Use .html, .pdf, .zip (for LaTeX), .csv or .json.`)
  )
}

export async function writeReport(archive: Archive, ids: string[], flags: ReportFlags): Promise<void> {
  const { out, title, notes, reference, referenceRun } = flags
  const sections = flags.sections?.split(/[\s,]+/).filter(Boolean)
  const request = { ids, format: formatOf(out), title, notes, sections, reference, referenceRun }
  const { content } = await renderReport(archive, request)
  await writeWhole(out, content)
}

export async function report(ids: string[], flags: ReportFlags): Promise<void> {
  const format = formatOf(flags.out)
  await withArchive(flags, (archive) => writeReport(archive, ids, flags))
  print(flags, { file: flags.out, format }, () => `Wrote ${flags.out}.`)
}
