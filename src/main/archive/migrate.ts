import type { Database } from 'better-sqlite3'
import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs'
import { ArchiveError, damaged, foreign } from './errors.ts'
import { openDatabase } from './sqlite.ts'
import { APPLICATION_ID, MIGRATIONS } from './schema.ts'

/** The format of an archive, 0 for an empty file. Refuses what is not ours, and what is newer than we are. */
export function formatOf(db: Database, path: string, migrations = MIGRATIONS): number {
  // Not by the pragma_ functions: a view of the same name in the file would be run in their place.
  const queries = ['PRAGMA application_id', 'PRAGMA user_version', 'SELECT count(*) FROM sqlite_schema']
  // One transaction, so that all three are from before or all from after another process's migration.
  const read = db.transaction(() => queries.map((sql) => db.prepare(sql).pluck().get() as number))
  const [application, format, objects] = read()
  if (application === 0 && format === 0 && objects === 0) return 0
  if (application !== APPLICATION_ID) throw foreign(path)
  if (format < 1) throw damaged(path, 'it has no format number')
  if (format > migrations.length) {
    const cause = `was written by a newer Twoscale (format ${format}; this one reads up to ${migrations.length})`
    throw new ArchiveError('newer', `${path} ${cause}. It was left as it is. Update Twoscale to open it.`)
  }
  return format
}

export function checkPages(db: Database, path: string, pragma = 'quick_check(1)'): void {
  const verdict = String(db.pragma(pragma, { simple: true }))
  if (verdict !== 'ok') throw damaged(path, verdict.split('\n').at(-1)!)
}

/** Brings an archive to the latest format in one transaction, after a backup beside it. */
export function migrate(db: Database, path: string, migrations = MIGRATIONS): void {
  withoutForeignKeys(db, () => {
    // Another process may have done the work while this one waited for the lock.
    const format = formatOf(db, path, migrations)
    if (format === migrations.length) return
    if (format > 0) {
      checkPages(db, path)
      backUp(path, `${path}.format-${format}.backup`)
    }
    applyMigrations(db, path, format, migrations)
  })
}

/** For a private copy, which needs no backup. `path` names the original in messages. */
export function migrateCopy(db: Database, path: string): void {
  withoutForeignKeys(db, () => applyMigrations(db, path, formatOf(db, path), MIGRATIONS))
}

function applyMigrations(db: Database, path: string, format: number, migrations: readonly string[]): void {
  if (format === migrations.length) return
  for (const sql of migrations.slice(format)) db.exec(sql)
  checkReferences(db, path)
  db.pragma(`application_id = ${APPLICATION_ID}`)
  db.pragma(`user_version = ${migrations.length}`)
}

export function checkReferences(db: Database, path: string, table?: string): void {
  const sql = `SELECT "table" FROM pragma_foreign_key_check${table ? `('${table}')` : ''} LIMIT 1`
  const broken = db.prepare(sql).pluck().get()
  if (broken) throw damaged(path, `a row of ${broken} refers to one that is missing`)
}

/** Rebuilding a table drops the old one, which would cascade to the rows that refer to it. */
function withoutForeignKeys(db: Database, work: () => void): void {
  db.pragma('foreign_keys = OFF')
  try {
    db.transaction(work).immediate()
  } finally {
    db.pragma('foreign_keys = ON')
  }
}

/** Through a second connection, as VACUUM cannot run in the transaction that keeps other writers out meanwhile. */
function backUp(path: string, target: string): void {
  const draft = `${target}.part`
  const reader = openDatabase(path, { readonly: true })
  try {
    rmSync(draft, { force: true })
    reader.prepare('VACUUM INTO ?').run(draft)
    const file = openSync(draft, 'r+')
    fsyncSync(file)
    closeSync(file)
    renameSync(draft, target)
  } finally {
    reader.close()
    rmSync(draft, { force: true })
  }
}
