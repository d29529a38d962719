/** Apart from the other tables because comparing problems loads the model parser. */
import { disagreements, opponents } from '../analysis/agreement.ts'
import { byGoal, goalLabels, labelOf } from '../analysis/goals.ts'
import { briefLabels, shortId } from '../analysis/labels.ts'
import { differingSettings } from '../analysis/settings.ts'
import { formatCount, formatDuration, MISSING } from '../format.ts'
import type { RunRow, StoredRun } from '../records.ts'
import { type Field, numberField, resultFields, tabulate, textField } from './tables.ts'
import type { Table } from './types.ts'

/** One goal of one of the runs. */
export interface ResultRow {
  /** With that goal alone. */
  run: StoredRun
  place: number
  /** Whether it is the run's first goal, whose row also has what belongs to the whole run. */
  first: boolean
  /** The places of the runs that it disagrees with. */
  opposed: number[]
}

export function resultRows(runs: StoredRun[]): ResultRow[] {
  const pairs = disagreements(runs)
  return runs.flatMap((whole, place) =>
    byGoal(whole).map((run, i) => ({ run, place, first: i === 0, opposed: opponents(pairs, run, place) })),
  )
}

export function resultsTable(runs: StoredRun[]): Table {
  const several = goalLabels(runs).length > 1
  const once = ({ cell, ...column }: Field<ResultRow>): Field<ResultRow> => ({
    ...column,
    cell: (row, i) => (row.first ? cell(row, i) : ''),
  })
  const [result, bar, ...outcome] = resultFields<ResultRow>(({ run }) => run)
  return tabulate(
    { id: 'results', title: 'Results', caption: 'Each result has only the digits that its bar supports.' },
    resultRows(runs),
    [
      once(numberField('run', ({ place }) => String(place + 1))),
      once(textField('name', ({ run }) => (run.deletedAt ? `${run.name} (in the bin)` : run.name))),
      once(textField('id', ({ run }) => shortId(run.id))),
      textField('goal', ({ run }) => (several ? labelOf(run) : '')),
      result,
      bar,
      ...outcome.map(once),
      once(numberField('effort', ({ run }) => formatCount(run.effort))),
      once(numberField('time', ({ run }) => formatDuration(run.seconds))),
      textField('disagrees with', ({ opposed }) => opposed.map((place) => place + 1).join(', ')),
    ],
  )
}

export function differencesTable(runs: RunRow[]): Table {
  const caption =
    'Only what is not the same in all runs. A dash is an option left at its default, or a parameter that the model does not have.'
  const labels = briefLabels(runs)
  return {
    id: 'differences',
    title: 'Settings that differ',
    caption,
    columns: [{ label: 'setting' }, ...labels.map((label) => ({ label }))],
    rows: differingSettings(runs).map(({ kind, name, values }) => [
      kind === 'option' ? `--${name}` : name,
      ...values.map((value) => value ?? MISSING),
    ]),
  }
}
