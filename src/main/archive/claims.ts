/** A queued or running run has a claim, which names the process that answers for it. */
import { randomUUID } from 'node:crypto'
import { type Connection, now } from './connection.ts'
import { ArchiveError, unlessArchiveFails } from './errors.ts'
import { isGone, type ProcessIdentity, thisProcess } from './liveness.ts'
import { requestStop } from './stopping.ts'

const POLL_MS = 500
const HEARTBEAT_MS = 20_000

interface Claim extends ProcessIdentity {
  runId: string
  owner: string
  seenAt: string
}

/** What one connection has claimed, with the way to cancel each run. */
interface Holder {
  owner: string
  runs: Map<string, () => void>
  timer?: NodeJS.Timeout
  beatAt: number
}

const holders = new WeakMap<Connection, Holder>()

function holderOf(connection: Connection): Holder {
  let holder = holders.get(connection)
  if (!holder) holders.set(connection, (holder = { owner: randomUUID(), runs: new Map(), beatAt: Date.now() }))
  return holder
}

/** Inside the write that makes the run. `onCancel` is called when another process asks for that. */
export function claim(connection: Connection, runId: string, onCancel: () => void): void {
  const holder = holderOf(connection)
  insertClaim(connection, runId)
  holder.runs.set(runId, onCancel)
  holder.timer ??= setInterval(() => unlessArchiveFails(() => poll(connection, holder)), POLL_MS).unref()
}

function insertClaim(connection: Connection, runId: string): void {
  const sql = `INSERT INTO claims (run_id, owner, host, boot, namespace, pid, process_start, seen_at)
    VALUES (@runId, @owner, @host, @boot, @namespace, @pid, @processStart, @seenAt)`
  connection.run(sql, { ...thisProcess(), runId, owner: holderOf(connection).owner, seenAt: now() })
}

/** Inside each write to a run. A process that was only asleep takes back what others gave up for interrupted. */
export function confirmClaim(connection: Connection, runId: string): void {
  const [owner] = connection.column<string>('SELECT owner FROM claims WHERE run_id = ?', runId)
  if (owner === holderOf(connection).owner) return
  const revive = "UPDATE runs SET status = 'running' WHERE id = ? AND status = 'interrupted'"
  if (owner === undefined && connection.run(revive, runId)) return insertClaim(connection, runId)
  const cause = 'this process was silent for minutes, and another has taken the run over or deleted it'
  throw new ArchiveError('locked', `The run was not stored: ${cause}. Run it again to store it.`)
}

/** Stops answering for a run. If its claim could not be deleted, it is an orphan from now on. */
export function letGo(connection: Connection, runId: string): void {
  const holder = holderOf(connection)
  holder.runs.delete(runId)
  if (holder.runs.size > 0) return
  clearInterval(holder.timer)
  holder.timer = undefined
}

export function letGoOfAll(connection: Connection): void {
  const runIds = [...holderOf(connection).runs.keys()]
  for (const runId of runIds) letGo(connection, runId)
  if (runIds.length > 0) unlessArchiveFails(() => releaseOrphans(connection))
}

function poll(connection: Connection, holder: Holder): void {
  const sql = 'SELECT run_id FROM claims WHERE owner = ? AND cancel'
  for (const runId of connection.read(() => connection.column<string>(sql, holder.owner))) holder.runs.get(runId)?.()
  if (Date.now() - holder.beatAt < HEARTBEAT_MS) return
  holder.beatAt = Date.now()
  connection.write(() => {
    for (const runId of holder.runs.keys()) unlessArchiveFails(() => confirmClaim(connection, runId))
    connection.run('UPDATE claims SET seen_at = ? WHERE owner = ?', now(), holder.owner)
  })
}

/** Asks whichever processes have the run, or the study, to cancel it. */
export function requestCancel(connection: Connection, id: string): boolean {
  return connection.write(() =>
    connection.get('SELECT 1 FROM studies WHERE id = ?', id)
      ? requestStop(connection, id)
      : connection.run('UPDATE claims SET cancel = 1 WHERE run_id = ?', id) > 0,
  )
}

/** Marks the runs whose process is gone as interrupted. It takes the lock only if there are any. */
export function releaseOrphans(connection: Connection): void {
  if (connection.refusal || connection.read(() => orphans(connection)).length === 0) return
  connection.write(() => {
    for (const { runId } of orphans(connection)) {
      connection.run("UPDATE runs SET status = 'interrupted' WHERE id = ?", runId)
      connection.run('DELETE FROM claims WHERE run_id = ?', runId)
    }
  })
}

function orphans(connection: Connection): Claim[] {
  const holder = holderOf(connection)
  const claims = connection.all<Claim>(`SELECT run_id AS runId, owner, host, boot, namespace, pid,
    process_start AS processStart, seen_at AS seenAt FROM claims`)
  return claims.filter((claim) =>
    claim.owner === holder.owner ? !holder.runs.has(claim.runId) : isGone(claim, claim.seenAt),
  )
}
