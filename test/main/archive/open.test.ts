import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { openArchive } from '../../../src/main/archive/index.ts'
import { mayBeShared } from '../../../src/main/archive/journal.ts'
import { migrate } from '../../../src/main/archive/migrate.ts'
import { MIGRATIONS } from '../../../src/main/archive/schema.ts'
import { failure, filesIn, queryValue, record, runSql, tempArchive, tempFolder, tempPath, thrownBy } from './helpers.ts'

afterEach(() => vi.unstubAllEnvs())

function closedArchive(path = tempPath()) {
  const archive = openArchive(path)
  record(archive, { name: 'kept', tags: ['a'] })
  archive.close()
  return path
}

describe('opening', () => {
  test('makes the file and its folders, and finds its runs again', () => {
    const path = closedArchive(join(tempFolder(), 'é x', 'deep', 'runs.db'))
    expect(tempArchive(path).queryRuns().rows).toMatchObject([{ name: 'kept' }])
  })

  test('takes an empty file for a new archive', () => {
    const path = tempPath()
    writeFileSync(path, '')
    expect(tempArchive(path).facets().runs).toBe(0)
  })

  test.skipIf(process.platform === 'win32')('shares one archive between a link and its file', () => {
    const archive = tempArchive()
    const link = tempPath('link')
    symlinkSync(archive.path, link)
    record(archive)
    expect(tempArchive(link).facets().runs).toBe(1)
  })

  test('refuses a folder', () => {
    expect(thrownBy(() => openArchive(tempFolder()))).toMatchObject(failure('invalid', 'is a folder'))
  })
})

describe('a file that is refused stays as it is', () => {
  const overwritePage = (path) => writeFileSync(closedArchive(path), readFileSync(path).fill(0xab, 8192, 12288))
  test.each([
    ['text', 'foreign', (path) => writeFileSync(path, 'period = 1\n'.repeat(200))],
    ['one byte', 'foreign', (path) => writeFileSync(path, 'x')],
    ['another database', 'foreign', (path) => runSql(path, 'CREATE TABLE runs (id)')],
    ['another database with a log', 'foreign', (path) => runSql(path, 'PRAGMA journal_mode = WAL; CREATE TABLE t (x)')],
    ['a newer format', 'newer', (path) => runSql(closedArchive(path), 'PRAGMA user_version = 99')],
    ['a truncated archive', 'damaged', (path) => truncateSync(closedArchive(path), 20_480)],
    ['an overwritten page', 'damaged', overwritePage],
    ['a missing table', 'damaged', (path) => runSql(closedArchive(path), 'DROP TABLE claims')],
  ])('%s', (_, code, make) => {
    const path = tempPath()
    make(path)
    const before = filesIn(dirname(path))
    expect(thrownBy(() => openArchive(path))).toMatchObject(failure(code, path))
    expect(filesIn(dirname(path))).toEqual(before)
  })

  test('also with a log that was never folded into it', () => {
    const [live, path] = [tempPath(), tempPath()]
    const db = new Sqlite(live)
    db.exec('PRAGMA journal_mode = WAL; CREATE TABLE t (x)')
    for (const suffix of ['', '-wal']) copyFileSync(live + suffix, path + suffix)
    db.close()
    const before = filesIn(dirname(path))
    expect(thrownBy(() => openArchive(path))).toMatchObject(failure('foreign'))
    expect(filesIn(dirname(path))).toMatchObject(before)
  })
})

describe('migration', () => {
  const format = MIGRATIONS.length
  const backupOf = (path) => `${path}.format-${format}.backup`
  function migrateWith(path, sql) {
    const db = new Sqlite(path)
    const error = thrownBy(() => migrate(db, path, [...MIGRATIONS, sql]))
    db.close()
    return error
  }

  test('leaves a backup that the older version opens', () => {
    const path = closedArchive()
    expect(migrateWith(path, 'ALTER TABLE runs ADD COLUMN extra TEXT')).toBeUndefined()
    expect(queryValue(path, 'PRAGMA user_version')).toBe(format + 1)
    expect(queryValue(path, 'SELECT name FROM runs WHERE extra IS NULL')).toBe('kept')
    expect(tempArchive(backupOf(path)).queryRuns().rows).toMatchObject([{ name: 'kept', tags: ['a'] }])
  })

  test('can rebuild a table without losing the rows that refer to it', () => {
    const path = closedArchive()
    const rebuild = `CREATE TABLE fresh (id TEXT PRIMARY KEY); INSERT INTO fresh SELECT id FROM runs;
      DROP TABLE runs; ALTER TABLE fresh RENAME TO runs`
    expect(migrateWith(path, rebuild)).toBeUndefined()
    expect(queryValue(path, 'SELECT tag FROM tags')).toBe('a')
  })

  test.each([
    ['fails half-way', 'DELETE FROM tags; SELECT nonsense()'],
    ['breaks a reference', 'DELETE FROM runs'],
  ])('changes nothing if it %s', (_, sql) => {
    const path = closedArchive()
    expect(migrateWith(path, sql)).toBeInstanceOf(Error)
    expect(tempArchive(path).queryRuns().rows).toMatchObject([{ name: 'kept', tags: ['a'] }])
  })

  test('does not begin if the backup fails', () => {
    const path = closedArchive()
    mkdirSync(join(backupOf(path), 'in the way'), { recursive: true })
    expect(migrateWith(path, 'DELETE FROM tags')).toBeInstanceOf(Error)
    expect(queryValue(path, 'PRAGMA user_version')).toBe(format)
  })
})

describe('the journal', () => {
  test.each([
    ['ext4', false, { platform: 'linux', type: 0xef53 }],
    ['NFS', true, { platform: 'linux', type: 0x6969 }],
    ['Lustre', true, { platform: 'linux', type: 0x0bd00bd0 }],
    ['CIFS, as a signed number', true, { platform: 'linux', type: 0xff534d42 | 0 }],
    ['a Windows disk', false, { platform: 'win32', folder: 'C:\\Users' }],
    ['a Windows share', true, { platform: 'win32', folder: '\\\\server\\home' }],
    ['the disk of a Mac', false, { platform: 'darwin', type: 26, rootType: 26 }],
    ['another volume of a Mac', true, { platform: 'darwin', type: 2, rootType: 26 }],
  ])('takes %s for shared: %s', (_, shared, place) => expect(mayBeShared(place)).toBe(shared))

  test('leaves the log when told to, and does not go back unasked', () => {
    vi.stubEnv('TWOSCALE_JOURNAL', 'wal')
    const path = closedArchive()
    expect(queryValue(path, 'PRAGMA journal_mode')).toBe('wal')
    vi.stubEnv('TWOSCALE_JOURNAL', 'delete')
    closedArchive(path)
    vi.stubEnv('TWOSCALE_JOURNAL', '')
    const archive = tempArchive(path)
    record(archive)
    expect(archive.facets().runs).toBe(3)
    expect(existsSync(`${path}-wal`)).toBe(false)
  })

  test.each([
    ['wal', 1],
    ['delete', 3],
  ])('%s is synced in full for a durable write', (journal, usual) => {
    vi.stubEnv('TWOSCALE_JOURNAL', journal)
    const { connection } = tempArchive()
    const levels = () => ['synchronous', 'fullfsync'].map((name) => connection.db.pragma(name, { simple: true }))
    expect(connection.writeDurably(levels)).toEqual([3, 1])
    expect(connection.write(levels)).toEqual([usual, 1])
  })

  test('refuses a setting that it does not know', () => {
    vi.stubEnv('TWOSCALE_JOURNAL', 'off')
    expect(thrownBy(() => openArchive(tempPath()))).toMatchObject(failure('invalid', 'TWOSCALE_JOURNAL'))
  })
})
