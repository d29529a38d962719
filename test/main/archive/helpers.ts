import { randomUUID } from 'node:crypto'
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished } from 'vitest'
import { letGo } from '../../../src/main/archive/claims.ts'
import { toRows } from '../../../src/main/archive/detail-rows.ts'
import { openArchive } from '../../../src/main/archive/index.ts'
import * as recording from '../../../src/main/archive/recording.ts'
import { blankRun } from '../../../src/main/jobs/blank-run.ts'

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export const tempPath = (name = 'archive.sqlite') => join(tempFolder(), name)

export function tempArchive(path = tempPath()) {
  const archive = openArchive(path)
  onTestFinished(() => archive.close())
  return archive
}

/** Queues a run, as the job queue does, and leaves it claimed by this connection. */
export function queue({ connection }, given = {}) {
  const {
    id = randomUUID(),
    name = 'run',
    modelName = 'model',
    modelText = 'text',
    options,
    tags,
    study = null,
  } = given
  const run = { id, name, modelName, method: 'adaptive', request: { modelText, options, tags }, study }
  connection.write(() => recording.queueRun(connection, run, given.onCancel ?? (() => {})))
  return id
}

/** Stores a finished run with the given fields, and `details[i]` for `levels[i]`. */
export function record(archive, given = {}) {
  const { connection } = archive
  const run = { ...blankRun({}), status: 'converged', ...given }
  return connection.write(() => {
    const id = queue(archive, given)
    run.levels.forEach((level, index) => recording.addLevel(connection, id, index, level, toRows(given.details[index])))
    if (given.partial) recording.addPartial(connection, id, toRows(given.partial))
    recording.finishRun(connection, id, run)
    letGo(connection, id)
    return id
  })
}

export function runSql(path, sql) {
  const db = new Sqlite(path)
  db.pragma('foreign_keys = OFF')
  db.exec(sql)
  db.close()
}

export function queryValue(path, sql) {
  const db = new Sqlite(path)
  const value = db.prepare(sql).pluck().get()
  db.close()
  return value
}

export function filesIn(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]))
}

export const failure = (code, message = /./) => ({
  name: 'ArchiveError',
  code,
  message: typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message),
})

export function thrownBy(work) {
  try {
    work()
  } catch (error) {
    return error
  }
}
