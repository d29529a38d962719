/** Tables that the app, the terminal and the reports share. */
import type { Level, Run } from '../../solver/types.ts'
import { forGoal, goalChoices } from '../analysis/goals.ts'
import { shortId } from '../analysis/labels.ts'
import { levelAccuracy } from '../analysis/effectivity.ts'
import { averages, budgetParts, type BudgetedRun } from '../analysis/methods.ts'
import { axisName, axisTexts, type StudyOrders } from '../analysis/orders.ts'
import { resultText, roundRun } from '../analysis/result.ts'
import { rankSensitivities, sensitivityNote, type SensitiveRun } from '../analysis/sensitivities.ts'
import { optionName } from '../analysis/settings.ts'
import { outcomeOf, runsOfStudy } from '../figures/study.ts'
import {
  formatBar,
  formatCount,
  formatNumber,
  formatPercent,
  formatScientific,
  formatShare,
  MISSING,
  roundResult,
  type RoundedResult,
} from '../format.ts'
import { type RunRow, type Study } from '../records.ts'
import type { Column, Table } from './types.ts'

export type Field<Row> = Column & { cell: (row: Row, index: number) => string }

export function textField<Row>(label: string, cell: Field<Row>['cell']): Field<Row> {
  return { label, cell }
}

export function numberField<Row>(label: string, cell: Field<Row>['cell']): Field<Row> {
  return { label, numeric: true, cell }
}

/** Leaves out the columns that have nothing in them. */
export function tabulate<Row>(head: Pick<Table, 'id' | 'title' | 'caption'>, rows: Row[], fields: Field<Row>[]): Table {
  const filled = fields
    .map(({ cell, ...column }) => ({ column, cells: rows.map(cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== MISSING && cell !== ''))
  return {
    ...head,
    columns: filled.map(({ column }) => column),
    rows: rows.map((_, i) => filled.map(({ cells }) => cells[i])),
  }
}

/** With `goals`, each of them has a column, with its bar. */
export function resultFields<Row>(runOf: (row: Row) => RunRow | null, goals: string[] = []): Field<Row>[] {
  function rounded(row: Row): RoundedResult {
    const run = runOf(row)
    return run ? roundRun(run) : { value: MISSING, bar: null }
  }
  const ofGoal = (label: string): Field<Row> =>
    numberField(label, (row) => {
      const run = runOf(row)
      return run ? resultText(forGoal(run, label)) : MISSING
    })
  const ofFirst: Field<Row>[] = [
    numberField('result', (row) => rounded(row).value),
    numberField('error bar', (row) => rounded(row).bar ?? MISSING),
  ]
  return [
    ...(goals.length > 0 ? goals.map(ofGoal) : ofFirst),
    textField('status', (row) => statusText(runOf(row))),
    textField('method', (row) => (runOf(row)?.levelCount ? (runOf(row)?.method ?? MISSING) : MISSING)),
  ]
}

function statusText(run: RunRow | null): string {
  return run ? outcomeOf(run) : 'not run'
}

export function budgetTable(run: BudgetedRun): Table {
  return tabulate(
    { id: 'budget', title: 'Where the error bar comes from', caption: 'Before rounding, the parts add up to the bar.' },
    budgetParts(run),
    [
      textField('part', ({ label }) => label),
      textField('source', ({ meaning }) => meaning),
      numberField('size', ({ value }) => formatBar(value)),
      numberField('share', ({ share }) => formatShare(share)),
    ],
  )
}

function corrected({ value, estimate, errorBar }: Level): RoundedResult {
  return roundResult(estimate && value + estimate.total, errorBar)
}

function accuracyFields(reference: number | null): Field<Level>[] {
  return [
    numberField('true − value', (level) => formatScientific(levelAccuracy(level, reference).error, 2)),
    numberField('effectivity', (level) => formatPercent(levelAccuracy(level, reference).effectivity, 0)),
  ]
}

export function accuracyTable({ levels }: Pick<Run, 'levels'>, reference: number): Table {
  const caption =
    'The effectivity is the estimate over the true error of the value. The bar is to cover the true error of the result.'
  return tabulate({ id: 'accuracy', title: 'Estimates against the reference', caption }, levels, [
    numberField('level', (_, i) => String(i + 1)),
    numberField('estimate', ({ estimate }) => formatScientific(estimate?.total, 2)),
    ...accuracyFields(reference),
    numberField('true − result', (level) => formatScientific(levelAccuracy(level, reference).correctedError, 2)),
    numberField('error bar', (level) => corrected(level).bar ?? MISSING),
  ])
}

export function levelsTable({ levels }: Pick<Run, 'levels'>, reference: number | null): Table {
  const mixed = new Set(levels.map(({ method }) => method)).size > 1
  const skips = ({ method }: Level): boolean => method !== 'resolved'
  const parts = levels.some(averages)
    ? 'Macro, micro and averaging are the signed parts of'
    : levels.some(skips)
      ? 'Macro and micro are the signed parts of'
      : 'Micro is'
  const caption = `${parts} the estimate of true minus value. The result is the value plus that estimate, and the bar is for the result.`
  return tabulate({ id: 'levels', title: 'Levels', caption }, levels, [
    numberField('level', (_, i) => String(i + 1)),
    textField('method', ({ method }) => (mixed ? method : '')),
    numberField('degree', ({ degree }) => String(degree)),
    numberField('macro steps', (level) => (skips(level) ? formatCount(level.macroSteps) : MISSING)),
    numberField('effort', ({ effort }) => formatCount(effort)),
    numberField(
      'value',
      ({ value, estimate, errorBar }) =>
        roundResult(value, errorBar && errorBar + Math.abs(estimate?.total ?? 0)).value,
    ),
    numberField('macro', (level) => formatScientific(skips(level) ? level.estimate?.macro : null, 2)),
    numberField('micro', ({ estimate }) => formatScientific(estimate?.micro, 2)),
    numberField('averaging', (level) => formatScientific(averages(level) ? level.estimate?.averaging : null, 2)),
    ...accuracyFields(reference),
    numberField('result', (level) => corrected(level).value),
    numberField('error bar', (level) => corrected(level).bar ?? MISSING),
  ])
}

export function sensitivityTable(run: SensitiveRun): Table {
  const caption = `Relative is the change of the goal, in percent, for one percent of the parameter. ${sensitivityNote(run)}`
  return tabulate({ id: 'sensitivities', title: 'Sensitivities', caption }, rankSensitivities(run), [
    textField('parameter', ({ name }) => name),
    numberField('value', ({ value }) => formatNumber(value)),
    numberField('derivative', ({ derivative }) => formatNumber(derivative, 4)),
    numberField('relative', ({ relative }) => formatNumber(relative, 3)),
  ])
}

export function axisFields({ axes }: Study): Field<Study['points'][number]>[] {
  const texts = axes.map(axisTexts)
  return axes.map((axis, i) => ({
    label: axisName(axis),
    numeric: axis.values.every((value) => typeof value === 'number'),
    cell: ({ values }) => texts[i].get(values[i]) ?? MISSING,
  }))
}

export function sweepTable(study: Study): Table {
  const caption = 'One row for each point. Each result has only the digits that its bar supports.'
  return tabulate({ id: 'results', title: 'Results', caption }, study.points, [
    ...(study.axes.length > 0 ? axisFields(study) : [textField<Study['points'][number]>('run', ({ label }) => label)]),
    ...resultFields<Study['points'][number]>(({ run }) => run, goalChoices(runsOfStudy(study))),
    textField('id', ({ run }) => (run ? shortId(run.id) : MISSING)),
  ])
}

export function ordersTable({ series, note }: StudyOrders): Table {
  const rows = series.flatMap((line) => line.rows.map((row, i) => ({ ...row, line, last: i === line.rows.length - 1 })))
  const limit = ({ line, last }: (typeof rows)[number]): RoundedResult | null =>
    last && line.extrapolation ? roundResult(line.extrapolation.limit, line.extrapolation.uncertainty) : null
  const caption = `${note} The uncertainty is how far the last step moved the limit; it is not an error bar.`
  return tabulate({ id: 'orders', title: 'Observed orders', caption }, rows, [
    textField('refined', ({ line }) => optionName(line.option)),
    textField('at', ({ line }) => line.label),
    numberField('step', ({ step }) => formatNumber(step)),
    numberField('value', ({ value }) => value.toPrecision(11)),
    numberField('order', ({ order }) => order?.toFixed(3) ?? ''),
    numberField('limit', (row) => limit(row)?.value ?? ''),
    numberField('uncertainty', (row) => limit(row)?.bar ?? ''),
  ])
}
