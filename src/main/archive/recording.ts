/** The writes of a run's life, from queued to finished. Each is called inside a transaction. */
import { resultOf, type RunRequest } from '../../shared/records.ts'
import type { Level, Run } from '../../solver/types.ts'
import { VERSION } from '../package.ts'
import { claim, confirmClaim } from './claims.ts'
import { type Connection, now, toJson } from './connection.ts'
import type { DetailRows } from './detail-rows.ts'
import { writeTags } from './edit.ts'
import { writeGoals } from './goals.ts'
import { insertDetail, insertLevel } from './levels.ts'
import { storeModel } from './models.ts'
import { COMPUTED_TABLES, PARTIAL_LEVEL } from './schema.ts'

export interface NewRun {
  id: string
  name: string
  method: Run['method']
  modelName: string
  request: RunRequest
  study: { id: string; point: number } | null
}

/** What is known of a run once its model has been read. */
export type Outline = Pick<Run, 'model' | 'parameters'>

/** A run that exists, having been cut short, starts afresh and keeps what the user wrote about it. */
export function queueRun(connection: Connection, run: NewRun, onCancel: () => void): void {
  const { id, name, method, modelName, request, study } = run
  const { name: _name, ...options } = request.options ?? {}
  const exists = connection.get('SELECT 1 FROM runs WHERE id = ?', id)
  const sql = `INSERT INTO runs (id, name, status, method, model_name, model_hash, options, created_at,
      twoscale_version, node_version, platform, rerun_of, study_id, point)
    VALUES (?, ?, 'queued', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
    ON CONFLICT (id) DO UPDATE SET status = 'queued', method = excluded.method, result = NULL, error_bar = NULL,
      budget = NULL, level_count = 0, effort = NULL, micro_steps = 0, evaluations = 0, periods = NULL, seconds = 0,
      sensitivity_method = NULL, started_at = NULL, finished_at = NULL,
      twoscale_version = excluded.twoscale_version, node_version = excluded.node_version, platform = excluded.platform`
  const problem = [method, modelName, storeModel(connection, request.modelText), toJson(options)]
  const versions = [VERSION, process.versions.node, `${process.platform}-${process.arch}`]
  connection.run(sql, id, name, problem, now(), versions, request.rerunOf ?? null, study?.id, study?.point)
  if (exists) for (const table of COMPUTED_TABLES) connection.run(`DELETE FROM ${table} WHERE run_id = ?`, id)
  else writeTags(connection, id, request.tags ?? [])
  claim(connection, id, onCancel)
}

export function outlineRun(connection: Connection, id: string, { model, parameters }: Outline): void {
  const sql = 'UPDATE runs SET model = coalesce(?, model), model_name = coalesce(?, model_name) WHERE id = ?'
  connection.run(sql, toJson(model), model?.title, id)
  writeValues(connection, 'parameters', id, parameters)
}

export function startRun(connection: Connection, id: string, startedAt: string, outline: Outline): void {
  confirmClaim(connection, id)
  outlineRun(connection, id, outline)
  connection.run("UPDATE runs SET status = 'running', started_at = ? WHERE id = ?", startedAt, id)
}

export function addLevel(connection: Connection, id: string, index: number, level: Level, detail: DetailRows): void {
  confirmClaim(connection, id)
  insertLevel(connection, id, index, level)
  insertDetail(connection, id, index, detail)
  const sql = 'UPDATE runs SET level_count = ?, effort = ?, method = ?, result = ?, error_bar = ? WHERE id = ?'
  connection.run(sql, index + 1, level.cumulativeEffort, level.method, resultOf(level), level.errorBar, id)
}

export function addPartial(connection: Connection, id: string, detail: DetailRows): void {
  confirmClaim(connection, id)
  insertDetail(connection, id, PARTIAL_LEVEL, detail)
}

export function finishRun(connection: Connection, id: string, run: Run): void {
  confirmClaim(connection, id)
  const sql = `UPDATE runs SET status = ?, method = ?, result = ?, error_bar = ?, budget = ?, level_count = ?,
    effort = ?, micro_steps = ?, evaluations = ?, periods = ?, seconds = ?, sensitivity_method = ?, finished_at = ?
    WHERE id = ?`
  const outcome = [run.status, run.method, run.result, run.errorBar, toJson(run.budget), run.levels.length]
  const { microSteps, evaluations, periods } = run.work
  const cost = [run.levels.at(-1)?.cumulativeEffort, microSteps, evaluations, periods, run.seconds]
  connection.run(sql, outcome, cost, run.sensitivityMethod, now(), id)
  outlineRun(connection, id, run)
  writeGoals(connection, id, run.goals ?? [])
  writeValues(connection, 'sensitivities', id, run.sensitivities ?? {})
  // The solver may have revised a level's bar since it first reported it.
  connection.run('DELETE FROM levels WHERE run_id = ?', id)
  run.levels.forEach((level, index) => insertLevel(connection, id, index, level))
  const insert = connection.statement('INSERT INTO diagnostics VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)')
  run.diagnostics.forEach(({ severity, code, message, line, column, length, time }, position) =>
    insert.run(id, position, severity, code, message, line, column, length, time),
  )
  connection.run('DELETE FROM claims WHERE run_id = ?', id)
}

function writeValues(connection: Connection, table: string, id: string, values: Record<string, number>): void {
  Object.entries(values).forEach(([name, value], position) =>
    connection.run(`INSERT OR REPLACE INTO ${table} VALUES (?, ?, ?, ?)`, id, name, position, value),
  )
}
