import { statSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import type { ExportSummary } from '../../shared/records.ts'
import { type Connection, LIST } from './connection.ts'
import { copyRecords, type Selection, withAttached } from './copy.ts'
import { ArchiveError, explain } from './errors.ts'
import { type RecordKind, resolveAny } from './ids.ts'
import { migrateCopy } from './migrate.ts'
import { MOST_UNPACKED_BYTES, pack } from './packing.ts'
import { isSameFile, openDatabase, scratchFile } from './sqlite.ts'
import { writeWhole } from './whole-file.ts'

export function exportFile(connection: Connection, ids: string[] | 'all', path: string): Promise<ExportSummary> {
  if (['', '-wal', '-shm'].some((suffix) => isSameFile(path, connection.path + suffix)))
    throw new ArchiveError('invalid', `${path} belongs to the archive itself. Export to another file.`)
  return withExtract(connection, ids, async (extract, { runs, studies, comparisons }) => {
    await writeWhole(path, pack(extract))
    return { runs: runs.length, studies: studies.length, comparisons: comparisons.length }
  })
}

export function exportBytes(connection: Connection, ids: string[] | 'all'): Promise<Uint8Array> {
  return withExtract(connection, ids, (extract) => buffer(pack(extract)))
}

/** Makes a temporary archive that holds only what was asked for. */
async function withExtract<T>(
  connection: Connection,
  ids: string[] | 'all',
  use: (extract: string, selection: Selection) => Promise<T>,
): Promise<T> {
  const extract = scratchFile()
  try {
    const db = openDatabase(extract.path)
    try {
      migrateCopy(db, extract.path)
    } finally {
      db.close()
    }
    // A reading transaction, as far as the archive goes: others can write to it meanwhile.
    const selection = withAttached(connection, extract.path, () => connection.read(() => fill(connection, ids)))
    if (statSync(extract.path).size <= MOST_UNPACKED_BYTES) return await use(extract.path, selection)
    const cause = `An export holds at most ${MOST_UNPACKED_BYTES / 2 ** 30} GB`
    throw new ArchiveError('too-large', `${cause}. Export fewer runs at a time, or hand over the archive file itself.`)
  } catch (error) {
    throw explain(error, extract.path)
  } finally {
    extract.remove()
  }
}

function fill(connection: Connection, ids: string[] | 'all'): Selection {
  const all = (table: string): string[] => connection.column(`SELECT id FROM main.${table}`)
  const selection =
    ids === 'all'
      ? { runs: all('runs'), studies: all('studies'), comparisons: all('comparisons') }
      : select(connection, ids)
  copyRecords(connection, 'main', selection)
  return selection
}

/** A study or comparison brings its runs. A run brings its study's plan, and the comparisons that it completes. */
function select(connection: Connection, ids: string[]): Selection {
  if (ids.length === 0) throw new ArchiveError('invalid', 'There is nothing to export. Choose a run or a study.')
  const found = ids.map((id) => resolveAny(connection, id))
  const named = (kind: RecordKind): string => JSON.stringify(found.filter((f) => f.kind === kind).map((f) => f.id))
  const runsSql = `SELECT id FROM runs WHERE id IN ${LIST}
    UNION SELECT runs.id FROM runs JOIN studies ON studies.id = study_id
      WHERE study_id IN ${LIST} AND (runs.deleted_at IS NULL OR runs.deleted_at >= studies.deleted_at)
    UNION SELECT run_id FROM comparison_runs WHERE comparison_id IN ${LIST}`
  const runs = connection.column<string>(runsSql, named('run'), named('study'), named('comparison'))
  const list = JSON.stringify(runs)
  const studiesSql = `SELECT id FROM studies WHERE id IN ${LIST} OR id IN (SELECT study_id FROM runs WHERE id IN ${LIST})`
  const comparisonsSql = `SELECT comparison_id FROM comparison_runs GROUP BY comparison_id HAVING min(run_id IN ${LIST})
    UNION SELECT id FROM comparisons WHERE id IN ${LIST}`
  return {
    runs,
    studies: connection.column(studiesSql, named('study'), list),
    comparisons: connection.column(comparisonsSql, list, named('comparison')),
  }
}
