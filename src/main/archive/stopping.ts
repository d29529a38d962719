/**
 * Stops a study in whichever processes run it. Its runs' claims come and go too quickly to carry that request, so it
 * is also counted in a setting, which a process looks at before it takes each point.
 */
import type { Connection } from './connection.ts'
import { readSetting, writeSetting } from './settings.ts'

const keyOf = (studyId: string): string => `stops of ${studyId}`

export function stopCount(connection: Connection, studyId: string): number {
  return Number(readSetting(connection, keyOf(studyId)))
}

/** Inside a write. Gives whether any of the study's runs was under way. */
export function requestStop(connection: Connection, studyId: string): boolean {
  writeSetting(connection, keyOf(studyId), stopCount(connection, studyId) + 1)
  const sql = 'UPDATE claims SET cancel = 1 WHERE run_id IN (SELECT id FROM runs WHERE study_id = ?)'
  return connection.run(sql, studyId) > 0
}
