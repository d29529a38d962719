import type { Estimate, Level, LevelDetail, OrbitRecord, PathPoint, StepRecord } from '../../solver/types.ts'
import { type Connection, fromJson } from './connection.ts'
import type { DetailRows } from './detail-rows.ts'
import { replaceEnvelope } from './envelopes.ts'
import { damaged } from './errors.ts'

const NO_ESTIMATE = {
  macro: null,
  micro: null,
  microAdjoint: null,
  averaging: null,
  layer: null,
  drift: null,
  ripple: null,
  total: null,
  absolute: null,
}

export function insertLevel(connection: Connection, runId: string, index: number, level: Level): void {
  const sql = `INSERT INTO levels VALUES (@runId, @index, @method, @degree, @macroSteps, @effort, @cumulativeEffort,
    @value, @errorBar, @threshold, @estimated, @macro, @micro, @microAdjoint, @averaging, @layer, @drift, @ripple,
    @total, @absolute)`
  connection.run(sql, { ...level, ...(level.estimate ?? NO_ESTIMATE), runId, index, estimated: level.estimate ? 1 : 0 })
}

export function readLevels(connection: Connection, runId: string): Level[] {
  const sql = `SELECT method, degree, macro_steps AS macroSteps, effort, cumulative_effort AS cumulativeEffort, value,
    error_bar AS errorBar, threshold, estimated, macro, micro, micro_adjoint AS microAdjoint, averaging, layer, drift,
    ripple, total, absolute FROM levels WHERE run_id = ? ORDER BY level`
  return connection.all<Omit<Level, 'estimate'> & Estimate & { estimated: number }>(sql, runId).map((row) => {
    const { method, degree, macroSteps, effort, cumulativeEffort, value, errorBar, threshold, estimated, ...parts } =
      row
    const estimate = estimated ? parts : null
    return { method, degree, macroSteps, effort, cumulativeEffort, value, estimate, errorBar, threshold }
  })
}

export function insertDetail(connection: Connection, runId: string, level: number, detail: DetailRows): void {
  const { microMeshes, envelope, ...others } = detail
  replaceEnvelope(connection, runId, level, envelope)
  for (const [table, rows] of Object.entries({ micro_meshes: microMeshes, ...others })) {
    if (rows.length === 0) continue
    const insert = connection.statement(`INSERT INTO ${table} VALUES (?, ?, ?${', ?'.repeat(rows[0].length)})`)
    rows.forEach((row, index) => insert.run(runId, level, index, ...row))
  }
}

export function readDetail(connection: Connection, runId: string, level: number): LevelDetail {
  return {
    steps: readSteps(connection, runId, level),
    path: readPath(connection, runId, level),
    orbits: readOrbits(connection, runId, level),
  }
}

function readSteps(connection: Connection, runId: string, level: number): StepRecord[] {
  const meshSql = 'SELECT nodes FROM micro_meshes WHERE run_id = ? AND level = ? ORDER BY mesh'
  const meshes = connection.column<string>(meshSql, runId, level).map((nodes) => JSON.parse(nodes) as number[])
  const sql = `SELECT start_time AS start, end_time AS end, mesh, macro, micro, micro_adjoint AS microAdjoint,
    averaging, marked, kind FROM steps WHERE run_id = ? AND level = ? ORDER BY step`
  return connection
    .all<Omit<StepRecord, 'microNodes' | 'kind'> & { mesh: number; kind: StepRecord['kind'] | null }>(sql, runId, level)
    .map(({ mesh, kind, ...step }) => {
      if (!meshes[mesh]) throw damaged(connection.path, `run ${runId} lacks a micro mesh`)
      return { ...(kind !== null && { kind }), ...step, microNodes: meshes[mesh] }
    })
}

function readPath(connection: Connection, runId: string, level: number): PathPoint[] {
  type Row = { time: number; node: number; slow: string; adjoint: string | null; multiplier: number | null }
  const sql = 'SELECT time, node, slow, adjoint, multiplier FROM path WHERE run_id = ? AND level = ? ORDER BY point'
  return connection.all<Row>(sql, runId, level).map((row) => ({
    ...row,
    node: row.node !== 0,
    slow: JSON.parse(row.slow),
    adjoint: fromJson<number[]>(row.adjoint),
  }))
}

function readOrbits(connection: Connection, runId: string, level: number): OrbitRecord[] {
  const sql = 'SELECT time, phases, fast FROM orbits WHERE run_id = ? AND level = ? ORDER BY orbit'
  return connection
    .all<{ time: number; phases: string; fast: string }>(sql, runId, level)
    .map(({ time, phases, fast }) => ({ time, phases: JSON.parse(phases), fast: JSON.parse(fast) }))
}
