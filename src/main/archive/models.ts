import { createHash } from 'node:crypto'
import type { Connection } from './connection.ts'
import { damaged } from './errors.ts'

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}

/** Keeps a model's text once, however many runs use it, and gives its key. */
export function storeModel(connection: Connection, text: string): string {
  const hash = hashOf(text)
  connection.run('INSERT OR IGNORE INTO models VALUES (?, ?)', hash, text)
  return hash
}

export function readModel(connection: Connection, hash: string): string {
  const [text] = connection.column<string>('SELECT text FROM models WHERE hash = ?', hash)
  if (text === undefined) throw damaged(connection.path, 'the text of a model is missing')
  return text
}
