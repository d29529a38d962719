import { goalChoices, goalLabels } from '../../../shared/analysis/goals.ts'
import { shortId } from '../../../shared/analysis/labels.ts'
import type { StudyOrders } from '../../../shared/analysis/orders.ts'
import { causeOf, runsOfStudy } from '../../../shared/figures/study.ts'
import { roundResult } from '../../../shared/format.ts'
import { isSettled, isSuccess, type Study, type StudyRow } from '../../../shared/records.ts'
import { ordersTable, sweepTable } from '../../../shared/report/tables.ts'
import { captioned, paragraphs, reportTable } from './layout.ts'

/** One line a point, and below them the cause of each that failed. */
export function describeStudy(study: Study, orders: StudyOrders | null): string {
  const runs = runsOfStudy(study)
  // Several goals head the table's columns.
  const goal = study.kind === 'sweep' && goalChoices(runs).length === 0 && goalLabels(runs).at(0)
  const causes = study.points.flatMap(({ label, run }) =>
    run && isSettled(run.status) && !isSuccess(run.status) ? [`${label}: ${causeOf(run).message}`] : [],
  )
  return paragraphs(
    goal ? `${study.name}: ${goal}` : study.name,
    study.notes,
    reportTable(sweepTable(study)),
    causes.join('\n'),
    orders && (orders.series.length ? captioned(ordersTable(orders)) : orders.note),
    orders && describeLimit(orders),
    `Study ${shortId(study.id)}: ${describeCounts(study.counts)}.`,
  )
}

/** The table has the limit of a single series. Written without ±, which is kept for error bars. */
function describeLimit({ series, limit }: StudyOrders): string | null {
  if (!limit || series.length < 2) return null
  const { value, bar } = roundResult(limit.limit, limit.uncertainty)
  return `The limit in both steps is ${value}${bar ? `, with an uncertainty of ${bar}` : ''}.`
}

export function describeCounts({ points, succeeded, failed, active, missing }: StudyRow['counts']): string {
  const others = Object.entries({ failed, 'under way': active, 'not run': missing }).filter(([, count]) => count > 0)
  return [`${succeeded} of ${points} succeeded`, ...others.map(([word, count]) => `${count} ${word}`)].join(', ')
}
