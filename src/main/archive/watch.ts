import { releaseOrphans } from './claims.ts'
import type { Connection } from './connection.ts'
import { unlessArchiveFails } from './errors.ts'

const POLL_MS = 250

/** Polls, because SQLite tells no one of another process's commit, and watching files fails over a network. */
export function watch(connection: Connection, onChange: () => void): () => void {
  const stamp = (): string | undefined =>
    unlessArchiveFails(() => `${connection.guard(() => connection.column('PRAGMA data_version'))} ${connection.writes}`)
  let last = stamp()
  const timer = setInterval(() => {
    if (!connection.db.open) return clearInterval(timer)
    unlessArchiveFails(() => releaseOrphans(connection))
    const current = stamp()
    if (current === last) return
    last = current
    onChange()
  }, POLL_MS).unref()
  return () => clearInterval(timer)
}
