import type { Figure } from '../figures/types.ts'
import type { View } from '../view/view.ts'

export const REPORT_FORMATS = ['html', 'pdf', 'zip', 'csv', 'json'] as const
export const FIGURE_FORMATS = ['png', 'svg', 'pdf', 'csv'] as const

export type ReportFormat = (typeof REPORT_FORMATS)[number]
export type FigureFormat = (typeof FIGURE_FORMATS)[number]

export type ReportKind = 'run' | 'comparison' | 'sweep' | 'reproduction'

export interface ReportOptions {
  /** The subject's name unless given. */
  title?: string
  /** The subject's notes unless given. */
  notes?: string
  /** Ids from `REPORT_SECTIONS`; all unless given. Required sections are always there. */
  sections?: string[]
  /** The value against which true errors are shown; the model's own reference unless given. */
  reference?: number
  /** The id of a run whose result is that value. */
  referenceRun?: string
  /** What is shown of the solution; the whole run unless given. */
  view?: View
}

export interface SectionChoice {
  id: string
  title: string
  /** Part of every report. */
  required?: boolean
}

const CLOSING: SectionChoice[] = [
  { id: 'equations', title: 'Equations' },
  { id: 'model', title: 'Model and settings', required: true },
  { id: 'repeat', title: 'Repeat and cite', required: true },
]

export const REPORT_SECTIONS: Record<ReportKind, SectionChoice[]> = {
  run: [
    { id: 'result', title: 'Result', required: true },
    { id: 'solution', title: 'Solution' },
    { id: 'orbit', title: 'Fast orbit' },
    { id: 'meshes', title: 'Meshes and indicators' },
    { id: 'convergence', title: 'Convergence' },
    { id: 'sensitivities', title: 'Sensitivities' },
    ...CLOSING,
  ],
  comparison: [
    { id: 'result', title: 'Results', required: true },
    { id: 'differences', title: 'What differs' },
    { id: 'solution', title: 'Solutions' },
    { id: 'meshes', title: 'Meshes' },
    { id: 'convergence', title: 'Convergence' },
    ...CLOSING,
  ],
  sweep: [
    { id: 'figures', title: 'Overview' },
    { id: 'result', title: 'Results', required: true },
    { id: 'convergence', title: 'Convergence' },
    { id: 'sensitivities', title: 'Sensitivities' },
    ...CLOSING,
  ],
  reproduction: [
    { id: 'result', title: 'Findings', required: true },
    { id: 'tables', title: "The paper's tables" },
    { id: 'figures', title: "The paper's figures" },
    ...CLOSING,
  ],
}

export interface Column {
  label: string
  /** Its cells are formatted numbers, aligned right, which `typeset` may be applied to. */
  numeric?: boolean
}

/** Cells are plain text, rounded for reading. */
export interface Table {
  /** Unique within a report, and safe as a file name. */
  id: string
  title: string
  caption: string
  columns: Column[]
  rows: string[][]
}

/** Every string is plain text, but for the TeX of `equations`. */
export type Block =
  | { type: 'paragraph'; text: string }
  | { type: 'subheading'; text: string }
  | { type: 'warning'; text: string }
  /** The headline: a goal, and its value with its bar. */
  | { type: 'result'; goal: string; value: string }
  | { type: 'list'; items: string[] }
  | { type: 'facts'; facts: [name: string, value: string][] }
  | { type: 'code'; text: string }
  | { type: 'equations'; tex: string[] }
  | { type: 'table'; table: Table }
  | { type: 'figure'; figure: Figure }

export interface Section {
  id: string
  title: string
  blocks: Block[]
}

/** What every format is rendered from. */
export interface Report {
  kind: ReportKind
  title: string
  /** What the report is of, and by which version and when it was made. */
  subtitle: string
  notes: string
  sections: Section[]
}

/** The paper's experiments beside ours. */
export interface Reproduction {
  /** What has not been run. */
  missing: string[]
  /** What agrees, counted from the runs. */
  findings: string[]
  /** Where the problems that were solved differ from the printed ones. */
  corrections: string[]
  /** Every difference that remains. */
  differences: string[]
  tables: Table[]
  figures: Figure[]
}
