import { type Connection, fromJson, toJson } from './connection.ts'

export function readSetting(connection: Connection, key: string): unknown {
  return fromJson(connection.column<string>('SELECT value FROM settings WHERE key = ?', key)[0] ?? null)
}

export function writeSetting(connection: Connection, key: string, value: unknown): void {
  if (value == null) connection.run('DELETE FROM settings WHERE key = ?', key)
  else connection.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', key, toJson(value))
}
