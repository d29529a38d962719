import { goalChoices, goalId } from '../../../shared/analysis/goals.ts'
import { rankSensitivities, sensitivityNote } from '../../../shared/analysis/sensitivities.ts'
import {
  causeOf,
  hasFailed,
  heatMapFigure,
  orderFigure,
  runsOfStudy,
  studyForGoal,
  sweepFigure,
} from '../../../shared/figures/study.ts'
import { countOf, formatCount, formatNumber, formatResult, typeset } from '../../../shared/format.ts'
import { type Study } from '../../../shared/records.ts'
import { axisFields, numberField, ordersTable, sweepTable, tabulate, textField } from '../../../shared/report/tables.ts'
import type { Block } from '../../../shared/report/types.ts'
import { readReproduction } from '../reproduction.ts'
import { ordersOf } from '../studies.ts'
import type { Subject } from '../subject.ts'
import { figures, paragraph, subheading, tables, warning, type Contents } from './blocks.ts'
import { diagnosticText } from './run.ts'

function countsBlock({ counts }: Study): Block {
  const states = {
    succeeded: counts.succeeded,
    'failed or missed the target': counts.failed,
    'still under way': counts.active,
    'not run to the end': counts.missing,
  }
  const parts = Object.entries(states)
    .filter(([, count]) => count > 0)
    .map(([state, count]) => `${formatCount(count)} ${state}`)
  return paragraph(`The sweep has ${countOf(counts.points, 'point')}: ${parts.join(', ')}.`)
}

function overviewBlocks(study: Study): Block[] {
  const varied = [...study.axes.keys()].filter((axis) => study.axes[axis].values.length > 1)
  if (varied.length === 0) return []
  // Axes past the second are held at their first value; the table of results has them all.
  const fixed = study.axes.map(({ values }, axis) => (varied.indexOf(axis) > 1 ? values[0] : undefined))
  const [first, second] = varied
  if (second === undefined) return figures(sweepFigure(study, first))
  return figures(
    heatMapFigure(study, first, second),
    sweepFigure(study, first, fixed),
    sweepFigure(study, second, fixed),
  )
}

/** The first point of each cause, with its message. */
function failureBlocks({ points }: Study): Block[] {
  const failed = points.filter(hasFailed).map(({ label, run }) => ({ label, cause: causeOf(run) }))
  return [...new Set(failed.map(({ cause }) => cause.code))].map((code) => {
    const [first, ...others] = failed.filter(({ cause }) => cause.code === code)
    const more = others.length > 0 ? ` (and ${countOf(others.length, 'other point')})` : ''
    return warning(`At ${first.label}${more}, ${diagnosticText(first.cause)}`)
  })
}

function convergenceBlocks({ archive, runs }: Subject, study: Study): Block[] {
  const orders = ordersOf(archive, study, runs)
  if (!orders) return []
  if (orders.series.length === 0) return [paragraph(orders.note)]
  const limit = orders.limit && typeset(formatResult(orders.limit.limit, orders.limit.uncertainty))
  return [
    ...(limit
      ? [
          paragraph(
            `Extrapolated to steps of zero, the value is ${limit}, where ± is the uncertainty of the extrapolation and no error bar.`,
          ),
        ]
      : []),
    ...figures(orderFigure(orders.series, 'macroStep'), orderFigure(orders.series, 'microStep')),
    ...tables(ordersTable(orders)),
  ]
}

function sensitivityBlocks(study: Study): Block[] {
  const points = study.points.flatMap((point) =>
    point.run?.sensitivities ? [{ ...point, run: point.run, ranked: rankSensitivities(point.run) }] : [],
  )
  if (points.length === 0) return []
  const caption = `The change of the goal, in percent, for one percent of each parameter p. ${sensitivityNote(...points.map(({ run }) => run))}`
  const source = textField<(typeof points)[number]>('from', ({ run }) => run.sensitivityMethod ?? '')
  const columns = points[0].ranked.map(({ name }) =>
    numberField<(typeof points)[number]>(`p = ${name}`, ({ ranked }) =>
      formatNumber(ranked.find((entry) => entry.name === name)?.relative, 3),
    ),
  )
  return tables(
    tabulate({ id: 'sensitivities', title: 'Relative sensitivities', caption }, points, [
      ...axisFields(study),
      ...columns,
      source,
    ]),
  )
}

/** The figures and tables of a study once for each of its goals, with ids of their own. */
function perGoal(study: Study, blocksOf: (study: Study) => Block[]): Block[] {
  const goals = goalChoices(runsOfStudy(study))
  if (goals.length === 0) return blocksOf(study)
  return goals.flatMap((goal) =>
    blocksOf(studyForGoal(study, goal)).map((block): Block => {
      if (block.type === 'figure')
        return { ...block, figure: { ...block.figure, id: goalId(block.figure.id, goals, goal) } }
      if (block.type !== 'table') return block
      const { id, title } = block.table
      return { ...block, table: { ...block.table, id: goalId(id, goals, goal), title: `${title} of ${goal}` } }
    }),
  )
}

export function sweepContents(subject: Subject, study: Study): Contents {
  return {
    figures: () => perGoal(study, overviewBlocks),
    result: () => [countsBlock(study), ...failureBlocks(study), ...tables(sweepTable(study))],
    convergence: () => convergenceBlocks(subject, study),
    sensitivities: () => perGoal(study, sensitivityBlocks),
  }
}

export function reproductionContents({ archive }: Subject, study: Study): Contents {
  const paper = readReproduction(archive, study.id)
  const list = (items: string[]): Block => ({ type: 'list', items: items.map(typeset) })
  return {
    result: () => [
      ...paper.missing.map(paragraph),
      ...(paper.findings.length > 0 ? [subheading('What agrees'), list(paper.findings)] : []),
      subheading('Corrections to the problems'),
      list(paper.corrections),
      subheading('Differences that remain'),
      list(paper.differences),
    ],
    tables: () => tables(...paper.tables),
    figures: () => figures(...paper.figures),
  }
}
