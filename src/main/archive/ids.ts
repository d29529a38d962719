import type { Connection } from './connection.ts'
import { ArchiveError } from './errors.ts'

const TABLES = { run: 'runs', study: 'studies', comparison: 'comparisons' } as const
const SHOWN = 4

export type RecordKind = keyof typeof TABLES

export interface Found {
  kind: RecordKind
  id: string
}

export function resolveId(connection: Connection, kind: RecordKind, prefix: string): string {
  return resolveAmong(connection, [kind], prefix).id
}

export function resolveRuns(connection: Connection, prefixes: string[]): string[] {
  return [...new Set(prefixes.map((prefix) => resolveId(connection, 'run', prefix)))]
}

export function resolveAny(connection: Connection, prefix: string): Found {
  return resolveAmong(connection, ['run', 'study', 'comparison'], prefix)
}

function resolveAmong(connection: Connection, kinds: RecordKind[], given: string): Found {
  const prefix = given.trim().toLowerCase()
  const matches = prefix === '' ? [] : kinds.flatMap((kind) => beginningWith(connection, kind, prefix))
  if (matches.length === 1) return matches[0]
  if (matches.length === 0) {
    const cause = `No ${kinds.join(' or ')} in ${connection.path} has an id that begins with "${given}"`
    throw new ArchiveError('not-found', `${cause}. Check the id, and that this is the right archive.`)
  }
  const some = matches.slice(0, SHOWN).map(({ id }) => id)
  const list = some.join(', ') + (matches.length > SHOWN ? ' and more' : '')
  throw new ArchiveError('ambiguous', `Several ids begin with "${given}": ${list}. Give more of the id.`)
}

function beginningWith(connection: Connection, kind: RecordKind, prefix: string): Found[] {
  // Ids are made of characters that sort before the tilde.
  const sql = `SELECT id FROM ${TABLES[kind]} WHERE id >= @prefix AND id < @prefix || '~' LIMIT ${SHOWN + 1}`
  return connection.column<string>(sql, { prefix }).map((id) => ({ kind, id }))
}
