import { duration, figure, table } from '../markdown.ts'
import {
  answers,
  breaksTarget,
  errorOverBar,
  isBeyondTruth,
  isConverged,
  isFalseAlarm,
  isMiss,
  LONG,
  type Outcome,
  summarise,
} from './outcome.ts'

const SLOWEST_SHOWN = 8

const percent = (part: number, whole: number): string => (whole ? `${+((100 * part) / whole).toFixed(1)}%` : '–')

function summaryRow(name: string, outcomes: Outcome[]): string[] {
  const summary = summarise(outcomes)
  return [
    name,
    String(summary.runs),
    percent(summary.converged, summary.runs),
    String(summary.misses),
    figure(summary.worstErrorOverBar),
    ...[summary.result, summary.value, summary.marched].map((pair) => pair.map(figure).join(' / ')),
    String(summary.falseAlarms),
    duration(summary.seconds),
  ]
}

function summaryTable(title: string, outcomes: Outcome[], groupOf: (outcome: Outcome) => string): string {
  const groups = [...Map.groupBy(outcomes, groupOf)].sort(([a], [b]) => a.localeCompare(b))
  const shares = ['runs', 'converged', 'outside', 'worst error/bar']
  const header = [title, ...shares, 'bar/error: result', 'value', 'marched', 'false alarms', 'time']
  return table(header, [...groups.map(([name, group]) => summaryRow(name, group)), summaryRow('all', outcomes)])
}

function runList(title: string, outcomes: Outcome[]): string[] {
  if (outcomes.length === 0) return []
  const rows = outcomes.map((outcome) => {
    const { seed, family, goal, periods, rtol, truth, run } = outcome
    const error = run.result === null ? NaN : run.result - truth.value
    const relative = [run.errorBar ?? NaN, error].map((size) => size / Math.abs(truth.value))
    const ending = [run.status, run.method, ...new Set(run.diagnostics.map(({ code }) => code))].join(' ')
    const figures = [periods, rtol, ...relative, errorOverBar(outcome)].map(figure)
    return [String(seed), family, goal, ...figures, duration(run.seconds), ending]
  })
  const header = ['seed', 'family', 'goal', 'periods', 'rtol', 'rel. bar', 'rel. error', 'error/bar', 'time', 'end']
  return [`## ${title} (${outcomes.length})`, table(header, rows)]
}

function decade({ periods }: Outcome): string {
  if (!Number.isFinite(periods)) return 'until settled'
  const from = [9, 6, 5, 4, 3, 2].find((power) => periods >= 10 ** power)
  return from ? `from 1e${from}` : 'below 1e2'
}

export function report(outcomes: Outcome[]): string {
  const byFamily = outcomes.toSorted((a, b) => a.family.localeCompare(b.family))
  const slowest = outcomes.toSorted((a, b) => b.run.seconds - a.run.seconds).slice(0, SLOWEST_SHOWN)
  const misses = byFamily.filter(isMiss)
  const unconverged = (outcome: Outcome): boolean => !isConverged(outcome)
  return [
    ...runList('Slowest', slowest),
    ...runList('Not converged', byFamily.filter(unconverged)),
    ...runList('With a false diagnostic', byFamily.filter(isFalseAlarm)),
    ...runList('Converged with a bar above the target', byFamily.filter(breaksTarget)),
    ...runList('Not converged, and outside the bar', misses.filter(unconverged)),
    ...runList('Converged, and outside the bar', misses.filter(isConverged)),
    '## Summary',
    'Bar over error is the median / the 90th percentile over converged runs; `value` is the last level’s, uncorrected.',
    `Marched is the share of periods marched in converged runs of ${LONG} periods or more: the median / in total.`,
    summaryTable('family', outcomes, ({ family }) => family),
    summaryTable('goal', outcomes, ({ goal }) => goal),
    summaryTable('periods', outcomes, decade),
    `Bars narrower than ten times the truth’s uncertainty: ${outcomes.filter(isBeyondTruth).length}.`,
  ].join('\n\n')
}

/** One run in full, for finding out what went wrong with it. */
export function detail(outcome: Outcome): string {
  const { run, truth } = outcome
  const rows = run.levels.map(({ method, degree, macroSteps, effort, value, estimate, errorBar }) => {
    const parts = (['total', 'macro', 'micro', 'layer', 'drift', 'ripple'] as const).map((part) => estimate?.[part])
    const left = truth.value - value - (estimate?.total ?? 0)
    const figures = [truth.value - value, ...parts, left, errorBar].map((size) => figure(size ?? NaN))
    return [method, ...[degree, macroSteps, effort].map(String), ...figures]
  })
  const estimates = ['estimate', 'macro', 'micro', 'layer', 'drift', 'ripple']
  return [
    `truth  ${truth.value} ± ${figure(truth.uncertainty)}`,
    `result ${run.result} ± ${figure(run.errorBar ?? NaN)}: ${run.status}, ${run.method}, ${duration(run.seconds)}`,
    ...answers(outcome)
      .slice(1)
      .map(
        ({ result, errorBar, truth }, i) =>
          `goal ${i + 2} ${result} ± ${figure(errorBar ?? NaN)}, truth ${truth.value} ± ${figure(truth.uncertainty)}`,
      ),
    `${run.work.periods} periods marched`,
    `error/bar ${figure(errorOverBar(outcome))}, budget ${JSON.stringify(run.budget)}`,
    ...run.diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
    '',
    table(['method', 'degree', 'steps', 'effort', 'true − value', ...estimates, 'left', 'bar'], rows),
  ].join('\n')
}
