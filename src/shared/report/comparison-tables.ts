/** Apart from the other tables because comparing problems loads the model parser. */
import { disagreements } from '../analysis/agreement.ts'
import { briefLabels, shortId } from '../analysis/labels.ts'
import { differingSettings } from '../analysis/settings.ts'
import { formatCount, formatDuration, MISSING } from '../format.ts'
import type { RunRow, StoredRun } from '../records.ts'
import { numberField, resultFields, tabulate, textField } from './tables.ts'
import type { Table } from './types.ts'

export function resultsTable(runs: StoredRun[]): Table {
  const pairs = disagreements(runs)
  const opponents = (i: number): number[] =>
    pairs.flatMap(({ first, second }) => (first === i ? [second + 1] : second === i ? [first + 1] : []))
  const goals = new Set(runs.map(({ model }) => model?.goal.text))
  return tabulate(
    { id: 'results', title: 'Results', caption: 'Each result has only the digits that its bar supports.' },
    runs,
    [
      numberField('run', (_, i) => String(i + 1)),
      textField('name', ({ name, deletedAt }) => (deletedAt ? `${name} (in the bin)` : name)),
      textField('id', ({ id }) => shortId(id)),
      textField('goal', ({ model }) => (goals.size > 1 ? (model?.goal.text ?? MISSING) : '')),
      ...resultFields<StoredRun>((run) => run),
      numberField('effort', ({ effort }) => formatCount(effort)),
      numberField('time', ({ seconds }) => formatDuration(seconds)),
      textField('disagrees with', (_, i) => opponents(i).join(', ')),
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
