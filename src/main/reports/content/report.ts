import { countOf } from '../../../shared/format.ts'
import {
  REPORT_SECTIONS,
  type Report,
  type ReportFormat,
  type ReportOptions,
  type SectionChoice,
} from '../../../shared/report/types.ts'
import { refuse } from '../../jobs/errors.ts'
import { VERSION } from '../../package.ts'
import type { Subject } from '../subject.ts'
import type { Contents } from './blocks.ts'
import { comparisonContents } from './comparison.ts'
import { provenanceContents } from './provenance.ts'
import { runContents } from './run.ts'
import { reproductionContents, sweepContents } from './study.ts'
import { viewBlocks, type ViewBlocks } from './view.ts'

function chosenSections({ kind }: Subject, ids?: string[]): SectionChoice[] {
  const offered = REPORT_SECTIONS[kind]
  const unknown = ids?.find((id) => !offered.some((section) => section.id === id))
  if (unknown !== undefined)
    refuse(
      `The report of a ${kind} has no section "${unknown}". Choose from ${offered.map(({ id }) => id).join(', ')}.`,
    )
  return offered.filter(({ id, required }) => required || !ids || ids.includes(id))
}

function contentsOf(subject: Subject, options: ReportOptions, view: ViewBlocks | null): Contents {
  const { study } = subject
  if (study) return study.kind === 'sweep' ? sweepContents(subject, study) : reproductionContents(subject, study)
  return subject.kind === 'run' ? runContents(subject, options, view) : comparisonContents(subject, options, view)
}

function subtitleOf({ kind, runs, models }: Subject, title: string): string {
  const what = kind === 'run' ? 'Run' : `${kind[0].toUpperCase()}${kind.slice(1)}, ${countOf(runs.length, 'run')}`
  const model = models.length === 1 && !title.includes(models[0].name) ? ` of “${models[0].name}”` : ''
  return `${what}${model} · Twoscale ${VERSION} · ${new Date().toISOString().slice(0, 10)}`
}

/** Sections that have nothing to show are left out. */
export async function buildReport(
  subject: Subject,
  options: ReportOptions & { format: ReportFormat },
): Promise<Report> {
  const title = options.title?.trim() || subject.name
  const sections = chosenSections(subject, options.sections)
  const showsView = options.format !== 'csv' && sections.some(({ id }) => id === 'solution' || id === 'orbit')
  const view = showsView ? await viewBlocks(subject, options.view) : null
  const contents = { ...contentsOf(subject, options, view), ...provenanceContents(subject, options.format) }
  return {
    kind: subject.kind,
    title,
    subtitle: subtitleOf(subject, title),
    notes: (options.notes ?? subject.notes).trim(),
    sections: sections
      .map(({ id, title }) => ({ id, title, blocks: contents[id]() }))
      .filter(({ blocks }) => blocks.length > 0),
  }
}
