import { isStepAxis, studyOrders, type StudyOrders } from '../../shared/analysis/orders.ts'
import type { StoredRun, Study } from '../../shared/records.ts'
import type { Archive } from '../archive/types.ts'

/** A study's runs with their levels, in the order of its points. */
export function studyRuns(archive: Archive, { points }: Study): StoredRun[] {
  return points.flatMap(({ run }) => (run ? [archive.getRun(run.id)] : []))
}

/** Null unless the study is a sweep over a step size. */
export function readOrders(archive: Archive, studyId: string): StudyOrders | null {
  const study = archive.getStudy(studyId)
  return study.axes.some(isStepAxis) ? studyOrders(study, studyRuns(archive, study)) : null
}
