import type { RunEdit } from '../../shared/records.ts'
import type { Connection } from './connection.ts'
import { ArchiveError } from './errors.ts'
import { resolveId, resolveRuns } from './ids.ts'
import { readTags } from './runs.ts'

export function editRuns(connection: Connection, ids: string[], edit: RunEdit): void {
  const { notes, starred, referenceId, tags, addTags = [], removeTags = [] } = edit
  const name = edit.name === undefined ? null : cleanName(edit.name)
  const reference = referenceId ? resolveId(connection, 'run', referenceId) : null
  const removed = new Set(cleanTags(removeTags))
  const sql = `UPDATE runs SET name = coalesce(?, name), notes = coalesce(?, notes), starred = coalesce(?, starred)
    WHERE id = ?`
  for (const id of resolveRuns(connection, ids)) {
    connection.run(sql, name, notes, starred === undefined ? null : Number(starred), id)
    if (referenceId !== undefined) connection.run('UPDATE runs SET reference_id = ? WHERE id = ?', reference, id)
    const all = cleanTags([...(tags ?? readTags(connection, id)), ...addTags])
    const kept = all.filter((tag) => !removed.has(tag))
    writeTags(connection, id, kept)
  }
}

export function writeTags(connection: Connection, id: string, tags: string[]): void {
  connection.run('DELETE FROM tags WHERE run_id = ?', id)
  cleanTags(tags).forEach((tag, position) => connection.run('INSERT INTO tags VALUES (?, ?, ?)', id, tag, position))
}

export function cleanName(name: string): string {
  if (name.trim() === '') throw new ArchiveError('invalid', 'A name cannot be empty. Type at least one character.')
  return name.trim()
}

function cleanTags(tags: string[]): string[] {
  return [...new Set(tags.map((tag) => tag.trim().toWellFormed()))].filter((tag) => tag !== '')
}
