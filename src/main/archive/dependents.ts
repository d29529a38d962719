import type { Dependents } from '../../shared/records.ts'
import type { Connection } from './connection.ts'
import { resolveRuns } from './ids.ts'

const CHOSEN = '(SELECT value FROM json_each(@list))'

/** Of the given runs, or else of all in the bin. */
export function dependents(connection: Connection, ids?: string[]): Dependents {
  const runs = ids
    ? resolveRuns(connection, ids)
    : connection.column('SELECT id FROM runs WHERE deleted_at IS NOT NULL')
  const bound = { list: JSON.stringify(runs) }
  const studiesSql = `SELECT name FROM studies WHERE deleted_at IS NOT NULL
    AND NOT EXISTS (SELECT 1 FROM runs WHERE study_id = studies.id AND runs.id NOT IN ${CHOSEN}) ORDER BY created_at`
  const comparisonsSql = `SELECT name, sum(run_id IN ${CHOSEN}) AS taken, count(*) AS size
    FROM comparisons JOIN comparison_runs ON comparison_id = id GROUP BY id HAVING taken > 0 ORDER BY created_at`
  const referrersSql = `SELECT name FROM runs WHERE reference_id IN ${CHOSEN} AND id NOT IN ${CHOSEN} ORDER BY number`
  return {
    runs: runs.length,
    active: connection.column<number>(`SELECT count(*) FROM claims WHERE run_id IN ${CHOSEN}`, bound)[0],
    studies: connection.column(studiesSql, bound),
    comparisons: connection.all(comparisonsSql, bound),
    referrers: connection.column(referrersSql, bound),
  }
}
