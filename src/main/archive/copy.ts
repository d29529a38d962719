/** Moves rows between two archives of the same format that are open on one connection. */
import { type Connection, LIST } from './connection.ts'
import { COMPUTED_TABLES } from './schema.ts'

export interface Selection {
  runs: string[]
  studies: string[]
  comparisons: string[]
}

export type Side = 'main' | 'other'

/** A run that is replaced by its finished self keeps these. */
const USERS_COLUMNS = ['name', 'notes', 'starred', 'reference_id', 'deleted_at']

/** Opens a second archive as `other`. */
export function withAttached<T>(connection: Connection, path: string, work: () => T): T {
  connection.guard(() => connection.db.prepare('ATTACH ? AS other').run(path))
  try {
    return work()
  } finally {
    connection.db.exec('DETACH other')
  }
}

/** Adds the selected records to the other side. A run that is there already is replaced. */
export function copyRecords(connection: Connection, from: Side, selection: Selection): void {
  const to = from === 'main' ? 'other' : 'main'
  const ids = {
    runs: JSON.stringify(selection.runs),
    studies: JSON.stringify(selection.studies),
    comparisons: JSON.stringify(selection.comparisons),
  }
  const copy = (table: string, condition: string, ...lists: string[]): void =>
    void connection.run(`INSERT OR IGNORE INTO ${to}.${table} SELECT * FROM ${from}.${table} WHERE ${condition}`, lists)
  const modelsOf = (table: string): string => `hash IN (SELECT model_hash FROM ${from}.${table} WHERE id IN ${LIST})`
  const newRuns = connection.column(
    `SELECT value FROM json_each(?) WHERE value NOT IN (SELECT id FROM ${to}.runs)`,
    ids.runs,
  )

  copy('models', `${modelsOf('runs')} OR ${modelsOf('studies')}`, ids.runs, ids.studies)
  copy('studies', `id IN ${LIST}`, ids.studies)
  copy('study_points', `study_id IN ${LIST}`, ids.studies)
  copyRuns(connection, from, to, ids.runs)
  copy('tags', `run_id IN ${LIST}`, JSON.stringify(newRuns))
  for (const table of COMPUTED_TABLES) {
    connection.run(`DELETE FROM ${to}.${table} WHERE run_id IN ${LIST}`, ids.runs)
    copy(table, `run_id IN ${LIST}`, ids.runs)
  }
  copy('comparisons', `id IN ${LIST}`, ids.comparisons)
  copy('comparison_runs', `comparison_id IN ${LIST}`, ids.comparisons)
}

function copyRuns(connection: Connection, from: Side, to: Side, ids: string): void {
  const columns = connection.column<string>("SELECT name FROM pragma_table_info('runs', 'main') WHERE name <> 'number'")
  const replaced = columns.filter((name) => name !== 'id' && !USERS_COLUMNS.includes(name))
  const sql = `INSERT INTO ${to}.runs (${columns}) SELECT ${columns} FROM ${from}.runs
    WHERE id IN ${LIST} ORDER BY created_at, number
    ON CONFLICT (id) DO UPDATE SET ${replaced.map((name) => `${name} = excluded.${name}`)}`
  connection.run(sql, ids)
  // No process will ever write to the copy of a run that is under way.
  const abandon = `UPDATE ${to}.runs SET status = 'interrupted' WHERE id IN ${LIST} AND status IN ('queued', 'running')`
  connection.run(abandon, ids)
}
