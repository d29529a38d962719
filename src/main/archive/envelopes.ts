import type { StoredRun } from '../../shared/records.ts'
import type { Connection } from './connection.ts'
import type { DetailRows } from './detail-rows.ts'

/** A run keeps that of its latest level alone, and none if that level has none. */
export function replaceEnvelope(
  connection: Connection,
  runId: string,
  level: number,
  envelope: DetailRows['envelope'],
): void {
  connection.run('DELETE FROM envelopes WHERE run_id = ?', runId)
  if (envelope) connection.run('INSERT INTO envelopes VALUES (?, ?, ?, ?, ?)', runId, level, ...envelope)
}

/** What a view must know before it marches anything. */
export function readOutline(connection: Connection, runId: string): Pick<StoredRun, 'reach' | 'drifting'> {
  const sql = 'SELECT reach, drifting FROM envelopes WHERE run_id = ?'
  const row = connection.get<{ reach: number; drifting: string }>(sql, runId)
  return row ? { reach: row.reach, drifting: JSON.parse(row.drifting) } : {}
}

export function readEnvelope(connection: Connection, runId: string): string | null {
  return connection.column<string>('SELECT envelope FROM envelopes WHERE run_id = ?', runId)[0] ?? null
}
