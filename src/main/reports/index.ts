/** Each format's renderer is loaded when it is first needed: the typesetter and the canvas are slow to start. */
import { slug } from '../../shared/analysis/command.ts'
import type { Theme } from '../../shared/charts/palette.ts'
import { toCsv } from '../../shared/csv.ts'
import { figureCsv } from '../../shared/figures/data.ts'
import type { Figure } from '../../shared/figures/types.ts'
import type { FigureFormat, Report, ReportFormat, ReportOptions } from '../../shared/report/types.ts'
import type { Archive } from '../archive/types.ts'
import { buildReport } from './content/report.ts'
import { reportJson, tidyTable } from './data.ts'
import { loadSubject, type Subject } from './subject.ts'

export interface RenderedFile {
  content: Uint8Array | string
  fileName: string
  mediaType: string
}

export interface ReportRequest extends ReportOptions {
  /** Of one run, of several to compare, or of one study or saved comparison. A unique prefix will do. */
  ids: string[]
  format: ReportFormat
}

const MEDIA_TYPES: Record<ReportFormat | FigureFormat, string> = {
  html: 'text/html; charset=utf-8',
  pdf: 'application/pdf',
  zip: 'application/zip',
  csv: 'text/csv; charset=utf-8',
  json: 'application/json',
  png: 'image/png',
  svg: 'image/svg+xml',
}

const RENDERERS: Record<ReportFormat, (report: Report, subject: Subject) => Promise<RenderedFile['content']>> = {
  html: async (report) => (await import('./html.ts')).reportHtml(report),
  pdf: async (report, subject) => (await import('./pdf/report.ts')).reportPdf(report, subject.models),
  zip: async (report, subject) => (await import('./latex/bundle.ts')).reportBundle(report, subject),
  csv: async (_, subject) => toCsv(tidyTable(subject)),
  json: async (report, subject) => reportJson(report, subject),
}

/** The whole file is made in memory, so a failure leaves nothing half written. */
export async function renderReport(archive: Archive, request: ReportRequest): Promise<RenderedFile> {
  const { format } = request
  const subject = loadSubject(archive, request.ids)
  const report = await buildReport(subject, request)
  const content = await RENDERERS[format](report, subject)
  return { content, fileName: `${slug(report.title, 'report')}.${format}`, mediaType: MEDIA_TYPES[format] }
}

/** About 14 cm wide, with type of 9 pt. */
const EXPORT_SIZE = { width: 520, height: 320 }

async function figureContent(figure: Figure, format: FigureFormat, theme: Theme): Promise<RenderedFile['content']> {
  if (format === 'csv') return figureCsv(figure)
  const { figurePng, figureSize, figureSvg } = await import('./drawing.ts')
  const size = figureSize(figure, EXPORT_SIZE)
  if (format === 'png') return figurePng(figure, size, theme)
  const svg = await figureSvg(figure, size, theme)
  return format === 'svg' ? `${svg}\n` : (await import('./pdf/document.ts')).svgPage(svg, size, figure.title)
}

export async function renderFigure(
  figure: Figure,
  format: FigureFormat,
  { theme = 'light' }: { theme?: Theme } = {},
): Promise<RenderedFile> {
  const content = await figureContent(figure, format, theme)
  return { content, fileName: `${slug(figure.id, 'figure')}.${format}`, mediaType: MEDIA_TYPES[format] }
}
