import { type Connection, LIST, now } from './connection.ts'
import { resolveRuns } from './ids.ts'
import { requestStop } from './stopping.ts'

export function binRuns(connection: Connection, ids: string[]): void {
  const list = JSON.stringify(resolveRuns(connection, ids))
  connection.run(`UPDATE runs SET deleted_at = coalesce(deleted_at, ?) WHERE id IN ${LIST}`, now(), list)
  connection.run(`UPDATE claims SET cancel = 1 WHERE run_id IN ${LIST}`, list)
}

/** A run takes its study out of the bin with it. */
export function restoreRuns(connection: Connection, ids: string[]): void {
  const list = JSON.stringify(resolveRuns(connection, ids))
  connection.run(`UPDATE runs SET deleted_at = NULL WHERE id IN ${LIST}`, list)
  connection.run(
    `UPDATE studies SET deleted_at = NULL WHERE id IN (SELECT study_id FROM runs WHERE id IN ${LIST})`,
    list,
  )
}

export function binStudy(connection: Connection, id: string): void {
  const time = now()
  connection.run('UPDATE studies SET deleted_at = coalesce(deleted_at, ?) WHERE id = ?', time, id)
  connection.run('UPDATE runs SET deleted_at = coalesce(deleted_at, ?) WHERE study_id = ?', time, id)
  requestStop(connection, id)
}

/** Runs that were in the bin before the study went there stay. */
export function restoreStudy(connection: Connection, id: string): void {
  const sql = `UPDATE runs SET deleted_at = NULL
    WHERE study_id = @id AND deleted_at >= (SELECT deleted_at FROM studies WHERE id = @id)`
  connection.run(sql, { id })
  connection.run('UPDATE studies SET deleted_at = NULL WHERE id = ?', id)
}

/** A run that is still under way stays in the bin, as its process goes on writing to it. A comparison outlives its runs. */
export function emptyBin(connection: Connection, ids?: string[]): number {
  const binned = 'DELETE FROM runs WHERE deleted_at IS NOT NULL AND id NOT IN (SELECT run_id FROM claims)'
  const count = ids
    ? connection.run(`${binned} AND id IN ${LIST}`, JSON.stringify(resolveRuns(connection, ids)))
    : connection.run(binned)
  connection.run(`DELETE FROM studies
    WHERE deleted_at IS NOT NULL AND NOT EXISTS (SELECT 1 FROM runs WHERE study_id = studies.id)`)
  dropUnusedModels(connection)
  return count
}

/** For a run whose model turned out to be unusable. */
export function discardRun(connection: Connection, id: string): void {
  connection.run('DELETE FROM runs WHERE id = ?', id)
  dropUnusedModels(connection)
}

function dropUnusedModels(connection: Connection): void {
  connection.run(`DELETE FROM models WHERE NOT EXISTS (SELECT 1 FROM runs WHERE model_hash = hash)
    AND NOT EXISTS (SELECT 1 FROM studies WHERE model_hash = hash)`)
}
