import type { Database } from 'better-sqlite3'
import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { releaseOrphans } from './claims.ts'
import { Connection } from './connection.ts'
import { ArchiveError, errorCode, explain, isMachineFault, unlessBusy } from './errors.ts'
import { chooseJournal } from './journal.ts'
import { checkPages, formatOf, migrate, migrateCopy } from './migrate.ts'
import { MIGRATIONS } from './schema.ts'
import {
  checkIsFile,
  checkWritable,
  copyUnlocked,
  LOCK_WAIT_MS,
  openDatabase,
  openToInspect,
  scratchFile,
} from './sqlite.ts'

/** Every command opens the archive, so only up to this size are all pages checked first; beyond, as they are read. */
const CHECKED_BYTES = 32 * 2 ** 20

export interface Opened {
  connection: Connection
  close(): void
}

/** Opens or creates an archive. One that cannot be written, on a full disk for instance, can still be read. */
export function connect(given: string, waitMs = LOCK_WAIT_MS): Opened {
  const path = resolve(given)
  try {
    if (!existsSync(path)) return connectInPlace(create(path), 0, waitMs)
    checkIsFile(path)
    return connectToExisting(realpathSync(path), waitMs)
  } catch (error) {
    throw explain(error, path)
  }
}

function create(path: string): string {
  // better-sqlite3 trims the name, and would make another file than the one asked for.
  if (path !== path.trim()) throw new ArchiveError('invalid', `"${path}" ends in a space. Leave that out.`)
  makeFolder(dirname(path))
  checkWritable(path)
  return path
}

/** Node's own recursive mkdir never returns where a file system answers ENOENT for a folder that it will not make. */
function makeFolder(folder: string): void {
  if (!existsSync(folder) && dirname(folder) !== folder) makeFolder(dirname(folder))
  try {
    mkdirSync(folder)
  } catch (error) {
    if (existsSync(folder) && statSync(folder).isDirectory()) return
    if (!['ENOENT', 'ENOTDIR', 'EEXIST'].includes(errorCode(error))) throw error
    throw new ArchiveError('io', `Cannot make the folder ${folder} for the archive. Check the path, or choose another.`)
  }
}

function connectToExisting(path: string, waitMs: number): Opened {
  try {
    checkWritable(path)
    return connectInPlace(path, inspect(path, waitMs), waitMs)
  } catch (error) {
    const cause = explain(error, path)
    if (!isMachineFault(cause) || cause.code === 'locked') throw cause
    return connectToCopy(path, cause)
  }
}

function inspect(path: string, waitMs: number): number {
  const db = openToInspect(path, waitMs)
  try {
    const format = formatOf(db, path)
    if (statSync(path).size <= CHECKED_BYTES) checkPages(db, path)
    return format
  } finally {
    db.close()
  }
}

function connectInPlace(path: string, format: number, waitMs: number): Opened {
  const connection = setUp(openDatabase(path, { timeout: waitMs }), path, (db) => {
    chooseJournal(db, path, format === 0)
    if (format < MIGRATIONS.length) migrate(db, path)
  })
  return { connection, close: () => void connection.db.close() }
}

/** Even reading an archive with a write-ahead log makes files beside it. */
function connectToCopy(path: string, cause: ArchiveError): Opened {
  const copy = scratchFile()
  try {
    copyUnlocked(path, copy.path)
    const connection = setUp(openDatabase(copy.path), path, (db) => migrateCopy(db, path))
    connection.refusal = cause
    const close = (): void => {
      connection.db.close()
      copy.remove()
    }
    return { connection, close }
  } catch (error) {
    copy.remove()
    const failure = explain(error, path)
    throw isMachineFault(failure) ? cause : failure
  }
}

function setUp(db: Database, path: string, prepare: (db: Database) => void): Connection {
  try {
    prepare(db)
    const connection = new Connection(db, path)
    // Whoever holds the lock does not keep a reader out: the next look at the claims makes up for it.
    unlessBusy(() => releaseOrphans(connection))
    return connection
  } catch (error) {
    db.close()
    throw error
  }
}
