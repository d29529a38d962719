/** Checks a file from elsewhere, in a private copy, before any of it enters the archive. */
import type { Database } from 'better-sqlite3'
import { setImmediate as pause } from 'node:timers/promises'
import * as v from 'valibot'
import { listComparisons } from './comparisons.ts'
import { Connection } from './connection.ts'
import { readEnvelope } from './envelopes.ts'
import { ArchiveError, damaged, errorMessage, explain, foreign, isMachineFault } from './errors.ts'
import { readDetail } from './levels.ts'
import { checkPages, checkReferences, formatOf, migrateCopy } from './migrate.ts'
import { hashOf } from './models.ts'
import { readRun } from './runs.ts'
import { MIGRATIONS, PARTIAL_LEVEL } from './schema.ts'
import { comparisonShape, detailShape, envelopeShape, runShape, studyShape } from './shapes.ts'
import { openDatabase } from './sqlite.ts'
import { readStudy } from './studies.ts'

const LARGEST_VALUE_BYTES = 64 * 2 ** 20
const PAUSE_EVERY_MS = 30

interface SchemaObject {
  type: string
  name: string
  sql: string
}

/** `name` is the original's, for messages. */
export async function openVerified(copy: string, name: string): Promise<Connection> {
  const db = openDatabase(copy)
  try {
    db.pragma('cell_size_check = ON')
    db.pragma('journal_mode = DELETE')
    checkStructure(db, name)
    migrateCopy(db, name)
    const connection = new Connection(db, name)
    await checkRecords(connection)
    return connection
  } catch (error) {
    db.close()
    // Whatever else goes wrong in reading the copy is the file's doing.
    const explained = explain(error, name)
    if (isMachineFault(explained)) throw explain(error, copy)
    throw explained instanceof ArchiveError ? explained : damaged(name, errorMessage(error))
  }
}

/** A schema can hold SQL of its own. Ours must be there letter by letter, and nothing else in it is ever run. */
function checkStructure(db: Database, name: string): void {
  const format = formatOf(db, name)
  if (format === 0) throw foreign(name)
  if (db.pragma('encoding', { simple: true }) !== 'UTF-8') throw damaged(name, 'its text is not UTF-8')
  const expected = expectedSchema(format)
  const found = schemaOf(db)
  const among = (objects: SchemaObject[], { sql }: SchemaObject): boolean => objects.some((other) => other.sql === sql)
  const tables = expected.filter(({ type }) => type === 'table')
  const changed = tables.find((table) => !among(found, table))
  if (changed) throw damaged(name, `its table ${changed.name} is missing or was changed`)
  for (const extra of found.filter((object) => !among(expected, object))) drop(db, name, extra)
  for (const table of tables) {
    checkPages(db, name, `integrity_check(${table.name})`)
    checkSizes(db, name, table.name)
    checkReferences(db, name, table.name)
  }
}

/** A user may have added views, indexes and triggers of their own. Tables of their own are never read. */
function drop(db: Database, name: string, object: SchemaObject): void {
  if (object.type === 'table') return
  if (!['view', 'index', 'trigger'].includes(object.type)) throw damaged(name, 'its list of tables is wrong')
  db.exec(`DROP ${object.type} IF EXISTS "${object.name.replaceAll('"', '""')}"`)
}

function expectedSchema(format: number): SchemaObject[] {
  const db = openDatabase(':memory:')
  for (const sql of MIGRATIONS.slice(0, format)) db.exec(sql)
  const schema = schemaOf(db)
  db.close()
  return schema
}

function schemaOf(db: Database): SchemaObject[] {
  return db.prepare('SELECT type, name, sql FROM sqlite_schema WHERE sql IS NOT NULL').all() as SchemaObject[]
}

function checkSizes(db: Database, name: string, table: string): void {
  const columns = db.prepare("SELECT name FROM pragma_table_info(?) WHERE type = 'TEXT'").pluck().all(table)
  const tooLarge = columns.map((column) => `octet_length(${column}) > ${LARGEST_VALUE_BYTES}`).join(' OR ')
  if (!db.prepare(`SELECT 1 FROM ${table} WHERE ${tooLarge} LIMIT 1`).get()) return
  const cause = `${name} holds a single value of more than ${LARGEST_VALUE_BYTES / 2 ** 20} MB in its table ${table}`
  throw new ArchiveError('too-large', `${cause}. Export it again without that run.`)
}

async function checkRecords(connection: Connection): Promise<void> {
  for (const { hash, text } of connection.statement('SELECT * FROM models').iterate() as Iterable<
    Record<string, string>
  >)
    if (hash !== hashOf(text)) throw damaged(connection.path, 'the text of a model was changed')
  let pausedAt = Date.now()
  for (const id of connection.column<string>('SELECT id FROM runs')) {
    connection.read(() => checkRun(connection, id))
    if (Date.now() - pausedAt < PAUSE_EVERY_MS) continue
    await pause()
    pausedAt = Date.now()
  }
  for (const id of connection.column<string>('SELECT id FROM studies'))
    checkShape(connection, 'a study', studyShape, readStudy(connection, id))
  for (const comparison of listComparisons(connection))
    checkShape(connection, 'a comparison', comparisonShape, comparison)
}

function checkRun(connection: Connection, id: string): void {
  const run = readRun(connection, id)
  checkShape(connection, 'a run', runShape, run)
  const levels = connection.column<number>('SELECT level FROM levels WHERE run_id = ? ORDER BY level', id)
  if (levels.length !== run.levelCount || levels.some((level, index) => level !== index))
    throw damaged(connection.path, 'a run lacks some of its levels')
  const envelope = readEnvelope(connection, id)
  if (envelope !== null)
    checkShape(connection, 'an envelope', envelopeShape(run.model, run.reach), JSON.parse(envelope))
  const shape = detailShape(run.model)
  for (const level of [PARTIAL_LEVEL, ...levels])
    checkShape(connection, 'a level', shape, readDetail(connection, id, level))
}

function checkShape(connection: Connection, what: string, shape: v.GenericSchema, record: unknown): void {
  const { issues } = v.safeParse(shape, record, { abortEarly: true })
  if (issues) throw damaged(connection.path, `${what} has a bad ${v.getDotPath(issues[0])?.slice(0, 80) ?? 'record'}`)
}
