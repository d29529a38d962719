import { randomUUID } from 'node:crypto'
import type { Comparison } from '../../shared/records.ts'
import { type Connection, now } from './connection.ts'
import { cleanName } from './edit.ts'
import { resolveId, resolveRuns } from './ids.ts'
import type { Archive } from './types.ts'

export function listComparisons(connection: Connection): Comparison[] {
  const ids = connection.column<string>('SELECT id FROM comparisons ORDER BY created_at DESC, rowid DESC')
  return ids.map((id) => readComparison(connection, id))
}

export function readComparison(connection: Connection, id: string): Comparison {
  const sql = 'SELECT id, name, notes, created_at AS createdAt FROM comparisons WHERE id = ?'
  const runsSql = 'SELECT run_id FROM comparison_runs WHERE comparison_id = ? ORDER BY position'
  return { ...connection.get<Omit<Comparison, 'runIds'>>(sql, id)!, runIds: connection.column(runsSql, id) }
}

/** It may be without runs, as one whose runs were deleted is: its name and notes are still the user's work. */
export function saveComparison(connection: Connection, given: Parameters<Archive['saveComparison']>[0]): Comparison {
  const id = given.id === undefined ? randomUUID() : resolveId(connection, 'comparison', given.id)
  const runIds = resolveRuns(connection, given.runIds)

  const sql = `INSERT INTO comparisons VALUES (@id, @name, coalesce(@notes, ''), @now)
    ON CONFLICT (id) DO UPDATE SET name = @name, notes = coalesce(@notes, notes)`
  connection.run(sql, { id, name: cleanName(given.name), notes: given.notes ?? null, now: now() })
  connection.run('DELETE FROM comparison_runs WHERE comparison_id = ?', id)
  runIds.forEach((runId, position) =>
    connection.run('INSERT INTO comparison_runs VALUES (?, ?, ?)', id, position, runId),
  )
  return readComparison(connection, id)
}

export function deleteComparison(connection: Connection, id: string): void {
  connection.run('DELETE FROM comparisons WHERE id = ?', id)
}
