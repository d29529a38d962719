import type { GoalResult } from '../../solver/types.ts'
import { type Connection, toJson } from './connection.ts'

export function writeGoals(connection: Connection, runId: string, goals: GoalResult[]): void {
  const insert = connection.statement('INSERT OR REPLACE INTO goals VALUES (?, ?, ?, ?, ?, ?, ?)')
  goals.forEach(({ name, text, result, errorBar, sensitivities }, position) =>
    insert.run(runId, position, name, text, result, errorBar, toJson(sensitivities ?? null)),
  )
}

export function readGoals(connection: Connection, runId: string): GoalResult[] {
  const sql = `SELECT name, text, result, error_bar AS errorBar, sensitivities FROM goals WHERE run_id = ?
    ORDER BY position`
  return connection
    .all<Omit<GoalResult, 'sensitivities'> & { sensitivities: string | null }>(sql, runId)
    .map(({ sensitivities, ...goal }) =>
      sensitivities === null ? goal : { ...goal, sensitivities: JSON.parse(sensitivities) },
    )
}
