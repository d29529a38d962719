import { realpathSync, statSync } from 'node:fs'
import { open, writeFile } from 'node:fs/promises'
import { type ImportSummary, isSettled } from '../../shared/records.ts'
import type { RunStatus } from '../../solver/types.ts'
import type { Connection } from './connection.ts'
import { copyRecords, withAttached } from './copy.ts'
import { explain, foreign, isMachineFault } from './errors.ts'
import { formatOf } from './migrate.ts'
import { isPacked, unpack } from './packing.ts'
import { patiently } from './patience.ts'
import { checkIsFile, checkWritable, copyUnlocked, isSameFile, openToInspect, scratchFile } from './sqlite.ts'
import { openVerified } from './verify.ts'

interface Source {
  path: string
  /** As the user knows it. */
  name: string
}

/** A checked private copy of a source, in today's format. */
interface Stage {
  connection: Connection
  path: string
  remove(): void
}

export function importFiles(connection: Connection, paths: string[]): Promise<ImportSummary> {
  const sources = paths.map((path) => ({ path, name: path }))
  return importSources(connection, sources)
}

export async function importBytes(connection: Connection, bytes: Uint8Array, name: string): Promise<ImportSummary> {
  const upload = scratchFile()
  try {
    await writeFile(upload.path, bytes)
    return await importSources(connection, [{ path: upload.path, name }])
  } catch (error) {
    throw explain(error, upload.path)
  } finally {
    upload.remove()
  }
}

/** Gathers all sources in the copy of the first, so that the archive changes in one short transaction. */
async function importSources(connection: Connection, sources: Source[]): Promise<ImportSummary> {
  if (connection.refusal) throw connection.refusal
  if (sources.length === 0) return { runs: 0, studies: 0, comparisons: 0, updated: 0, skipped: 0, binned: 0 }
  const gathered = await stage(sources[0], connection.path)
  try {
    for (const source of sources.slice(1)) {
      const next = await stage(source, connection.path)
      try {
        merge(gathered.connection, next)
      } finally {
        next.remove()
      }
    }
    return await patiently(() => merge(connection, gathered))
  } finally {
    gathered.remove()
  }
}

async function stage(source: Source, archivePath: string): Promise<Stage> {
  const copy = scratchFile()
  try {
    await copySource(source, copy.path, archivePath)
    const connection = await openVerified(copy.path, source.name)
    const remove = (): void => {
      connection.db.close()
      copy.remove()
    }
    return { connection, path: copy.path, remove }
  } catch (error) {
    copy.remove()
    throw explain(error, source.name)
  }
}

async function copySource({ path, name }: Source, target: string, archivePath: string): Promise<void> {
  // Closing any handle on a file drops all of this process's locks on it, so the archive's own are left to SQLite.
  if (isSameFile(path, archivePath)) return backUp(archivePath, target, name)
  if (isSameFile(path, `${archivePath}-shm`)) throw foreign(name)
  if (statSync(path).isFile() && isPacked(await firstBytes(path)))
    return unpack(path, statSync(path).size, target, name)
  checkIsFile(path, name)
  const real = realpathSync(path)
  try {
    checkWritable(real)
    await backUp(real, target, name)
  } catch (error) {
    if (!isMachineFault(explain(error, name))) throw error
    copyUnlocked(real, target)
  }
}

async function firstBytes(path: string): Promise<Uint8Array> {
  const file = await open(path)
  try {
    return (await file.read(new Uint8Array(2))).buffer
  } finally {
    await file.close()
  }
}

/** SQLite's own copy is of one moment, log included, also while another process writes. */
async function backUp(path: string, target: string, name: string): Promise<void> {
  const db = openToInspect(path)
  try {
    if (formatOf(db, name) === 0) throw foreign(name)
    // All pages in one step: between steps, each write of another process would start the copy again.
    await db.backup(target, { progress: () => 2 ** 31 - 1 })
  } finally {
    db.close()
  }
}

function merge(connection: Connection, source: Stage): ImportSummary {
  source.connection.db.close()
  return withAttached(connection, source.path, () => connection.writeDurably(() => takeFromOther(connection)))
}

interface Pair {
  id: string
  status: RunStatus
  levels: number
  ownStatus: RunStatus | null
  ownLevels: number
}

function takeFromOther(connection: Connection): ImportSummary {
  const pairs = connection.all<Pair>(`SELECT theirs.id, theirs.status, theirs.level_count AS levels,
    own.status AS ownStatus, own.level_count AS ownLevels FROM other.runs AS theirs LEFT JOIN main.runs AS own USING (id)`)
  const added = pairs.filter(({ ownStatus }) => ownStatus === null)
  const updated = pairs.filter(gotFurther)
  const missing = (table: string): string[] =>
    connection.column(`SELECT id FROM other.${table} WHERE id NOT IN (SELECT id FROM main.${table})`)
  const [studies, comparisons] = [missing('studies'), missing('comparisons')]
  connection.run(`UPDATE main.studies SET deleted_at = NULL WHERE id IN
    (SELECT study_id FROM other.runs WHERE deleted_at IS NULL AND id NOT IN (SELECT id FROM main.runs))`)
  copyRecords(connection, 'other', {
    runs: [...added, ...updated].map(({ id }) => id),
    studies: connection.column('SELECT id FROM other.studies'),
    comparisons,
  })
  const skipped = pairs.length - added.length - updated.length
  const binnedSql = 'SELECT count(*) FROM main.runs WHERE deleted_at IS NOT NULL AND id IN (SELECT id FROM other.runs)'
  return {
    runs: added.length,
    studies: studies.length,
    comparisons: comparisons.length,
    updated: updated.length,
    skipped,
    binned: connection.column<number>(binnedSql)[0],
  }
}

/** A shard may be imported while it is cut short, and again once it has been resumed. */
function gotFurther({ status, levels, ownStatus, ownLevels }: Pair): boolean {
  return (ownStatus === 'interrupted' || ownStatus === 'cancelled') && (isSettled(status) || levels > ownLevels)
}
