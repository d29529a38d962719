import { duration, figure, table } from '../markdown.ts'
import { breaksTarget, errorOverBar, isBeyondTruth, isConverged, isMiss, type Outcome, summarise } from './outcome.ts'

const SLOWEST_SHOWN = 8

const percent = (part: number, whole: number): string => (whole ? `${+((100 * part) / whole).toFixed(1)}%` : '–')

function summaryRow(name: string, outcomes: Outcome[]): string[] {
  const summary = summarise(outcomes)
  return [
    name,
    String(summary.runs),
    percent(summary.converged, summary.runs),
    percent(summary.averaged, summary.runs),
    percent(summary.converged - summary.averaged, summary.runs),
    String(summary.misses),
    figure(summary.worstErrorOverBar),
    ...[summary.result, summary.value, summary.averagedValue].map((pair) => pair.map(figure).join(' / ')),
    duration(summary.seconds),
  ]
}

function summaryTable(title: string, outcomes: Outcome[], groupOf: (outcome: Outcome) => string): string {
  const groups = [...Map.groupBy(outcomes, groupOf)].sort(([a], [b]) => a.localeCompare(b))
  const shares = ['runs', 'converged', 'averaged', 'resolved', 'outside', 'worst error/bar']
  const header = [title, ...shares, 'bar/error: result', 'value', 'value, averaged', 'time']
  return table(header, [...groups.map(([name, group]) => summaryRow(name, group)), summaryRow('all', outcomes)])
}

function runList(title: string, outcomes: Outcome[]): string[] {
  if (outcomes.length === 0) return []
  const rows = outcomes.map((outcome) => {
    const { seed, family, goal, eps, rtol, truth, run } = outcome
    const error = run.result === null ? NaN : run.result - truth.value
    const relative = [run.errorBar ?? NaN, error].map((size) => size / Math.abs(truth.value))
    const ending = [run.status, run.method, ...new Set(run.diagnostics.map(({ code }) => code))].join(' ')
    const figures = [eps, rtol, ...relative, errorOverBar(outcome)].map(figure)
    return [String(seed), family, goal, ...figures, duration(run.seconds), ending]
  })
  const header = ['seed', 'family', 'goal', 'ε', 'rtol', 'rel. bar', 'rel. error', 'error/bar', 'time', 'end']
  return [`## ${title} (${outcomes.length})`, table(header, rows)]
}

function decade({ eps }: Outcome): string {
  const power = Math.min(-2, Math.floor(Math.log10(eps)))
  return `1e${power} to 1e${power + 1}`
}

export function report(outcomes: Outcome[]): string {
  const byFamily = outcomes.toSorted((a, b) => a.family.localeCompare(b.family))
  const slowest = outcomes.toSorted((a, b) => b.run.seconds - a.run.seconds).slice(0, SLOWEST_SHOWN)
  const misses = byFamily.filter(isMiss)
  const unconverged = (outcome: Outcome): boolean => !isConverged(outcome)
  return [
    ...runList('Slowest', slowest),
    ...runList('Not converged', byFamily.filter(unconverged)),
    ...runList('Converged with a bar above the target', byFamily.filter(breaksTarget)),
    ...runList('Not converged, and outside the bar', misses.filter(unconverged)),
    ...runList('Converged, and outside the bar', misses.filter(isConverged)),
    '## Summary',
    'Bar over error is the median / the 90th percentile over converged runs; `value` is the last level’s, uncorrected.',
    summaryTable('family', outcomes, ({ family }) => family),
    summaryTable('goal', outcomes, ({ goal }) => goal),
    summaryTable('ε', outcomes, decade),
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
    `error/bar ${figure(errorOverBar(outcome))}, budget ${JSON.stringify(run.budget)}`,
    ...run.diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
    '',
    table(['method', 'degree', 'steps', 'effort', 'true − value', ...estimates, 'left', 'bar'], rows),
  ].join('\n')
}
