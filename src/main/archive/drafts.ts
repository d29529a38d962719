/** Drafts are settings, each under a key of its own: `draft-ID`, or `draft` for the one that version 0.1.0 kept. */
import type { Draft, DraftRow } from '../../shared/drafts.ts'
import { type Connection, now } from './connection.ts'
import { ArchiveError } from './errors.ts'
import { readSetting, writeSetting } from './settings.ts'

const DRAFTS = "key GLOB 'draft*'"

/** The one written last comes first: replacing a row gives it the highest rowid. */
export function listDrafts(connection: Connection): DraftRow[] {
  const sql = `SELECT key, value FROM settings WHERE ${DRAFTS} ORDER BY rowid DESC`
  return connection.all<{ key: string; value: string }>(sql).flatMap(({ key, value }) => {
    const { fileName = '', modelText, savedText, keptAt = null }: Partial<Draft & DraftRow> = JSON.parse(value)
    if (typeof modelText !== 'string') return []
    const title = /^title[ \t]+(.+)$/m.exec(modelText)?.[1] ?? null
    const lines = modelText.trimEnd().split('\n').length
    return [{ id: key, fileName, title, lines, unsaved: modelText !== savedText, keptAt }]
  })
}

export function readDraft(connection: Connection, id: string): Draft {
  const draft = readSetting(connection, id) as Draft | null
  if (!draft) throw new ArchiveError('not-found', 'That draft has been removed. Choose another under Recent.')
  return draft
}

/** A new draft takes the place of those that are the same in every respect, such as an example opened before. */
export function writeDraft(connection: Connection, id: string, draft: Draft): void {
  const { fileName, modelText, savedText, form } = draft
  const sql = `SELECT key FROM settings WHERE ${DRAFTS} AND value ->> 'fileName' = ? AND value ->> 'modelText' = ?
    AND value -> 'form' = json(?)`
  const isNew = !connection.get('SELECT 1 FROM settings WHERE key = ?', id)
  const copies = isNew ? connection.column<string>(sql, fileName, modelText, JSON.stringify(form)) : []
  for (const copy of copies) writeSetting(connection, copy, null)
  writeSetting(connection, id, { fileName, modelText, savedText, form, keptAt: now() })
}
