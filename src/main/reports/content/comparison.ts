import { structuredPatch } from 'diff'
import { agreement, disagreements, sameProblem } from '../../../shared/analysis/agreement.ts'
import { goalChoices } from '../../../shared/analysis/goals.ts'
import { runLabels } from '../../../shared/analysis/labels.ts'
import {
  convergenceOverlay,
  meshOverlay,
  resultsFigure,
  slowStateNames,
  solutionOverlay,
} from '../../../shared/figures/comparison.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { differencesTable, resultsTable } from '../../../shared/report/comparison-tables.ts'
import type { Block } from '../../../shared/report/types.ts'
import { lastDetail, solutionDetail, type ModelSource, type Subject } from '../subject.ts'
import { figures, paragraph, subheading, tables, warning, type Contents } from './blocks.ts'
import { referenceBlocks, referenceOf, type ChosenReference } from './reference.ts'
import { diagnosticText } from './run.ts'
import type { ViewBlocks } from './view.ts'

const MOST_STATES = 8
/** A diff of more than this share of the lines says less than the two texts. */
const MOSTLY = 0.6
const MOST_WARNINGS = 12

function agreementBlocks(runs: StoredRun[]): Block[] {
  const { confirmed, unchecked } = agreement(runs)
  const warnings = [...disagreements(runs).map(({ message }) => message), ...unchecked]
  if (warnings.length > 0) return warnings.slice(0, MOST_WARNINGS).map(warning)
  return [
    paragraph(
      confirmed
        ? 'Wherever two runs solve the same problem, they agree within their bars.'
        : 'No two results are of the same problem, so they need not agree.',
    ),
  ]
}

function resultBlocks(runs: StoredRun[]): Block[] {
  const labels = runLabels(runs)
  const goals = goalChoices(runs)
  return [
    ...agreementBlocks(runs),
    ...tables(resultsTable(runs)),
    ...runs.flatMap(({ diagnostics }, i) =>
      diagnostics.map((diagnostic) => warning(`“${labels[i]}”, ${diagnosticText(diagnostic)}`)),
    ),
    ...figures(...(goals.length > 0 ? goals.map((goal) => resultsFigure(runs, goal)) : [resultsFigure(runs)])),
  ]
}

function diffBlocks(first: ModelSource, other: ModelSource): Block[] {
  const [before, after] = [first, other].map(({ text }) => `${text.replace(/\r\n?/g, '\n').trimEnd()}\n`)
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 1 })
  const text = hunks.map(({ lines }) => lines.join('\n').trimEnd()).join('\n…\n')
  const changed = hunks.flatMap(({ lines }) => lines).filter((line) => !line.startsWith(' ')).length
  if (changed > MOSTLY * `${before}${after}`.split('\n').length)
    return [paragraph(`${first.fileName} and ${other.fileName} have little in common.`)]
  return [
    subheading(`From ${first.fileName} to ${other.fileName}`),
    text ? { type: 'code', text } : paragraph('Only the ends of lines differ.'),
  ]
}

function differenceBlocks({ runs, models: [first, ...others] }: Subject): Block[] {
  const table = tables(differencesTable(runs))
  return table.length > 0
    ? [...table, ...others.flatMap((other) => diffBlocks(first, other))]
    : [paragraph('The runs have the same model and settings.')]
}

function solutionBlocks(subject: Subject): Block[] {
  const compared = subject.runs.map((run) => ({ run, detail: solutionDetail(subject, run) }))
  const states = slowStateNames(subject.runs)
  return [
    ...(states.length > MOST_STATES
      ? [paragraph(`These are the first ${MOST_STATES} of ${states.length} slow states.`)]
      : []),
    ...figures(...states.slice(0, MOST_STATES).map((state) => solutionOverlay(compared, state))),
  ]
}

function convergenceBlocks(subject: Subject, chosen: ChosenReference): Block[] {
  const { runs } = subject
  const oneProblem = runs.every((run) => sameProblem(run, runs[0]))
  const reference = oneProblem ? runs.map((run) => referenceOf(subject, run, chosen)).find(Boolean) : null
  const bars = figures(convergenceOverlay(runs))
  if (!reference) return bars
  return [
    ...referenceBlocks(reference, runs),
    ...bars,
    ...figures({ ...convergenceOverlay(runs, reference.value), id: 'true-errors', title: 'True errors' }),
  ]
}

export function comparisonContents(subject: Subject, chosen: ChosenReference, view: ViewBlocks | null): Contents {
  return {
    result: () => resultBlocks(subject.runs),
    differences: () => differenceBlocks(subject),
    solution: () => (view ? [...view.overTime, ...view.atTime] : solutionBlocks(subject)),
    meshes() {
      const compared = subject.runs.map((run) => ({ run, detail: lastDetail(subject, run) }))
      return figures(meshOverlay(compared, 'macro'), meshOverlay(compared, 'micro'))
    },
    convergence: () => convergenceBlocks(subject, chosen),
  }
}
