import { isStepAxis, studyOrders, type MeshOf, type StudyOrders } from '../../shared/analysis/orders.ts'
import type { StoredRun, Study } from '../../shared/records.ts'
import type { Archive } from '../archive/types.ts'

/** A study's runs with their levels, in the order of its points. */
export function studyRuns(archive: Archive, { points }: Study): StoredRun[] {
  return points.flatMap(({ run }) => (run ? [archive.getRun(run.id)] : []))
}

/** Null unless the study is a sweep over a step size. `runs` spares a caller that has them their reading. */
export function ordersOf(archive: Archive, study: Study, runs?: StoredRun[]): StudyOrders | null {
  if (!study.axes.some(isStepAxis)) return null
  const meshOf: MeshOf = ({ id, levels }) => archive.getDetail(id, levels.length - 1).steps
  return studyOrders(study, runs ?? studyRuns(archive, study), meshOf)
}

export function readOrders(archive: Archive, studyId: string): StudyOrders | null {
  return ordersOf(archive, archive.getStudy(studyId))
}
