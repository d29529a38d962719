import { randomUUID } from 'node:crypto'
import type { Axis, AxisValue, Study, StudyKind, StudyRow } from '../../shared/records.ts'
import { isActive, isSettled, isSuccess } from '../../shared/records.ts'
import type { RunStatus, SolveOptions } from '../../solver/types.ts'
import { type Connection, now, toJson } from './connection.ts'
import { cleanName } from './edit.ts'
import { readModel, storeModel } from './models.ts'
import { readRow } from './runs.ts'

export interface NewStudy {
  kind: StudyKind
  name: string
  axes: Axis[]
  shared?: { modelName: string; modelText: string; options: SolveOptions }
  points: { label: string; values: AxisValue[] }[]
}

export interface PointRun {
  id: string
  point: number
  status: RunStatus
}

/** Frees the id of a study in the bin, which stays there, with its name, notes and runs, under a random one. */
export function setAsideIfBinned(connection: Connection, id: string): void {
  const ids = { id, aside: randomUUID() }
  const copy = `INSERT INTO studies SELECT @aside, kind, name, notes, model_name, model_hash, options, axes, created_at,
    deleted_at FROM studies WHERE id = @id AND deleted_at IS NOT NULL`
  if (connection.run(copy, ids) === 0) return
  connection.run(
    'INSERT INTO study_points SELECT @aside, point, label, axis_values FROM study_points WHERE study_id = @id',
    ids,
  )
  connection.run('UPDATE runs SET study_id = @aside WHERE study_id = @id', ids)
  connection.run('DELETE FROM studies WHERE id = ?', id)
}

/** Adds a study unless it is there, and takes it out of the bin if it is. */
export function ensureStudy(connection: Connection, id: string, study: NewStudy): void {
  if (connection.run('UPDATE studies SET deleted_at = NULL WHERE id = ?', id)) return
  const { kind, name, axes, shared, points } = study
  const sql = `INSERT INTO studies (id, kind, name, model_name, model_hash, options, axes, created_at)
    VALUES (?, ?, ?, ?, ?, ?, ?, ?)`
  const hash = shared && storeModel(connection, shared.modelText)
  connection.run(sql, id, kind, name, shared?.modelName, hash, toJson(shared?.options ?? {}), toJson(axes), now())
  points.forEach(({ label, values }, point) =>
    connection.run('INSERT INTO study_points VALUES (?, ?, ?, ?)', id, point, label, toJson(values)),
  )
}

/** The run that stands for a point. There are several only where archives that both ran it were merged. */
export function runOfPoint(connection: Connection, studyId: string, point: number): PointRun | undefined {
  const sql = `SELECT id, point, status FROM runs WHERE study_id = ? AND point = ? AND deleted_at IS NULL
    ORDER BY created_at, id`
  return bestRuns(connection.all<PointRun>(sql, studyId, point)).get(point)
}

/** A study in the bin is shown with the runs that went there with it. */
function runsOfStudy(connection: Connection, id: string, deletedAt: string | null): Map<number, PointRun> {
  const sql = `SELECT id, point, status FROM runs WHERE study_id = ? AND (deleted_at IS NULL OR deleted_at >= ?)
    ORDER BY point, created_at, id`
  return bestRuns(connection.all<PointRun>(sql, id, deletedAt))
}

/** For each point, the run that got furthest, and of those the last. */
function bestRuns(runs: PointRun[]): Map<number, PointRun> {
  const rank = ({ status }: PointRun): number =>
    isSuccess(status) ? 3 : isSettled(status) ? 2 : isActive(status) ? 1 : 0
  const best = new Map<number, PointRun>()
  for (const run of runs) if (rank(run) >= rank(best.get(run.point) ?? run)) best.set(run.point, run)
  return best
}

export function listStudies(connection: Connection, bin: boolean): StudyRow[] {
  const sql = 'SELECT id FROM studies WHERE (deleted_at IS NOT NULL) = ? ORDER BY created_at DESC, rowid DESC'
  return connection.column<string>(sql, Number(bin)).map((id) => readStudyRow(connection, id))
}

export function readStudyRow(connection: Connection, id: string): StudyRow {
  return summarise(connection, id).row
}

export function readStudy(connection: Connection, id: string): Study {
  const { row, runs } = summarise(connection, id)
  const sharedSql = 'SELECT model_hash AS hash, options FROM studies WHERE id = ?'
  const { hash, options } = connection.get<{ hash: string | null; options: string }>(sharedSql, id)!
  const sql = 'SELECT point, label, axis_values AS json FROM study_points WHERE study_id = ? ORDER BY point'
  const points = connection
    .all<{ point: number; label: string; json: string }>(sql, id)
    .map(({ point, label, json }) => {
      const run = runs.get(point)
      return { index: point, label, values: JSON.parse(json), run: run ? readRow(connection, run.id) : null }
    })
  return { ...row, modelText: hash === null ? null : readModel(connection, hash), options: JSON.parse(options), points }
}

function summarise(connection: Connection, id: string): { row: StudyRow; runs: Map<number, PointRun> } {
  const sql = `SELECT id, kind, name, notes, model_name AS modelName, axes, created_at AS createdAt,
    deleted_at AS deletedAt, (SELECT count(*) FROM study_points WHERE study_id = id) AS points FROM studies WHERE id = ?`
  const { points, ...row } = connection.get<Omit<StudyRow, 'axes' | 'counts'> & { axes: string; points: number }>(
    sql,
    id,
  )!
  const runs = runsOfStudy(connection, id, row.deletedAt)
  const statuses = [...runs.values()].map(({ status }) => status)
  const [succeeded, settled, active] = [isSuccess, isSettled, isActive].map((test) => statuses.filter(test).length)
  const counts = { points, succeeded, failed: settled - succeeded, active, missing: points - settled - active }
  return { row: { ...row, axes: JSON.parse(row.axes), counts }, runs }
}

export function editStudy(
  connection: Connection,
  id: string,
  { name, notes }: { name?: string; notes?: string },
): void {
  const sql = 'UPDATE studies SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?'
  connection.run(sql, name === undefined ? null : cleanName(name), notes, id)
}
