import type { ActiveRun, QueueState, StudyProgress } from '../../shared/activity.ts'
import type { RunRow, StudyRow } from '../../shared/records.ts'
import { readStudyRow } from '../archive/studies.ts'
import type { Archive } from '../archive/types.ts'

function activeRun({ id, name, status, study, levelCount, result, errorBar }: RunRow): ActiveRun {
  const state = status === 'queued' ? 'queued' : 'running'
  return {
    id,
    name,
    status: state,
    studyId: study?.id ?? null,
    progress: null,
    levelCount,
    result,
    errorBar,
    own: false,
  }
}

function studyProgress({ id, name, counts: { points, succeeded, failed } }: StudyRow): StudyProgress {
  return { id, name, total: points, done: succeeded + failed, reused: 0, failed, state: 'running' }
}

/** What other processes have under way, as far as the archive tells. `own` are this one's runs and studies. */
export function workOfOthers(archive: Archive, own: { id: string }[]): QueueState {
  const { connection } = archive
  const ownIds = new Set(own.map(({ id }) => id))
  return connection.read(() => {
    const { rows } = archive.queryRuns({ statuses: ['queued', 'running'], sort: { key: 'createdAt' } })
    const runs = rows.filter(({ id }) => !ownIds.has(id)).map(activeRun)
    const studyIds = new Set(runs.flatMap(({ studyId }) => (studyId === null || ownIds.has(studyId) ? [] : [studyId])))
    return { runs, studies: [...studyIds].map((id) => studyProgress(readStudyRow(connection, id))) }
  })
}
