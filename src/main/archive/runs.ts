import type { RunRow, StoredRun } from '../../shared/records.ts'
import type { Diagnostic, LevelDetail, Run } from '../../solver/types.ts'
import { type Connection, fromJson } from './connection.ts'
import { readOutline } from './envelopes.ts'
import { ArchiveError } from './errors.ts'
import { readGoals } from './goals.ts'
import { readDetail, readLevels } from './levels.ts'
import { readModel } from './models.ts'
import { PARTIAL_LEVEL } from './schema.ts'

type Converted = 'model' | 'options' | 'budget' | 'starred' | 'sensitivityMethod'
type Gathered = 'parameters' | 'goals' | 'sensitivities' | 'diagnostics' | 'tags' | 'work' | 'versions' | 'study'

interface Columns extends Omit<RunRow, Converted | Gathered> {
  model: string | null
  options: string
  budget: string | null
  starred: number
  sensitivityMethod: Run['sensitivityMethod'] | null
  microSteps: number
  evaluations: number
  periods: number | null
  twoscale: string
  node: string
  platform: string
  studyId: string | null
  point: number
}

const SELECT_RUN = `SELECT id, number, name, status, method, result, error_bar AS errorBar, budget, seconds, model,
  model_name AS modelName, model_hash AS modelHash, options, level_count AS levelCount, effort, starred, notes,
  created_at AS createdAt, started_at AS startedAt, finished_at AS finishedAt, deleted_at AS deletedAt,
  rerun_of AS rerunOf, (SELECT id FROM runs AS other WHERE other.id = runs.reference_id) AS referenceId,
  sensitivity_method AS sensitivityMethod, micro_steps AS microSteps, evaluations, periods,
  twoscale_version AS twoscale, node_version AS node, platform, study_id AS studyId, point
  FROM runs WHERE id = ?`

/** These three take a whole id, of a run that exists. */
export function readRow(connection: Connection, id: string): RunRow {
  const { sensitivityMethod, microSteps, evaluations, periods, twoscale, node, platform, studyId, point, ...row } =
    connection.get<Columns>(SELECT_RUN, id)!
  const sensitivities = readValues(connection, 'sensitivities', id)
  const goals = readGoals(connection, id)
  return {
    ...row,
    model: fromJson(row.model),
    options: JSON.parse(row.options),
    budget: fromJson(row.budget),
    starred: row.starred !== 0,
    parameters: readValues(connection, 'parameters', id),
    ...(goals.length > 0 && { goals }),
    ...((sensitivityMethod || Object.keys(sensitivities).length > 0) && { sensitivities }),
    ...(sensitivityMethod && { sensitivityMethod }),
    diagnostics: readDiagnostics(connection, id),
    tags: readTags(connection, id),
    work: { microSteps, evaluations, ...(periods !== null && { periods }) },
    versions: { twoscale, node, platform },
    study: studyId === null ? null : { id: studyId, point },
  }
}

export function readRun(connection: Connection, id: string): StoredRun {
  const row = readRow(connection, id)
  const partial = connection.get('SELECT 1 FROM path WHERE run_id = ? AND level = ? LIMIT 1', id, PARTIAL_LEVEL)
  const modelText = readModel(connection, row.modelHash)
  const outline = readOutline(connection, id)
  return { ...row, levels: readLevels(connection, id), hasPartial: partial !== undefined, modelText, ...outline }
}

export function readRunDetail(connection: Connection, id: string, level: number | 'partial'): LevelDetail {
  if (level === 'partial') return readDetail(connection, id, PARTIAL_LEVEL)
  if (connection.get('SELECT 1 FROM levels WHERE run_id = ? AND level = ?', id, level))
    return readDetail(connection, id, level)
  throw new ArchiveError('not-found', `Run ${id} has no level ${level}. Its levels count from 0.`)
}

export function readTags(connection: Connection, id: string): string[] {
  return connection.column('SELECT tag FROM tags WHERE run_id = ? ORDER BY position', id)
}

function readValues(connection: Connection, table: string, id: string): Record<string, number> {
  const sql = `SELECT name, value FROM ${table} WHERE run_id = ? ORDER BY position`
  // Unlike an assignment, fromEntries takes __proto__ as a name like any other.
  return Object.fromEntries(
    connection.all<{ name: string; value: number }>(sql, id).map((row) => [row.name, row.value]),
  )
}

function readDiagnostics(connection: Connection, id: string): Diagnostic[] {
  const sql =
    'SELECT severity, code, message, line, column, length, time FROM diagnostics WHERE run_id = ? ORDER BY position'
  return connection
    .all<object>(sql, id)
    .map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as Diagnostic)
}
