import { readFileSync, readlinkSync } from 'node:fs'
import { hostname, uptime } from 'node:os'
import { errorCode } from './errors.ts'

/** A process that cannot be looked up counts as gone after this long without a sign of life. */
export const SILENCE_MS = 5 * 60_000

/** Tells a process from every other, a later one with the same pid included. The null fields need Linux. */
export interface ProcessIdentity {
  host: string
  boot: string | null
  /** Containers on one machine count pids separately. */
  namespace: string | null
  pid: number
  processStart: string | null
}

let own: ProcessIdentity | undefined

export function thisProcess(): ProcessIdentity {
  return (own ??= {
    host: hostname(),
    boot: orNull(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim()),
    namespace: orNull(() => readlinkSync('/proc/self/ns/pid')),
    pid: process.pid,
    processStart: statusOf(process.pid)?.start ?? null,
  })
}

export function isGone(other: ProcessIdentity, seenAt: string): boolean {
  const here = thisProcess()
  const silence = Date.now() - Date.parse(seenAt)
  const sameMachine = here.boot === null ? other.host === here.host : other.boot === here.boot
  if (sameMachine && other.namespace === here.namespace) {
    if (!pidExists(other.pid)) return true
    const status = statusOf(other.pid)
    if (status && other.processStart) return status.ended || status.start !== other.processStart
  }
  const restartedSince = other.host === here.host && silence > 1000 * uptime()
  return restartedSince || !(silence < SILENCE_MS)
}

function pidExists(pid: number): boolean {
  try {
    // Signal 0 is never delivered. A pid below 1 would stand for a group.
    return pid > 0 && process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) === 'EPERM'
  }
}

/** Fields 3 and 22 of proc_pid_stat(5). A killed process stays a zombie until its parent collects it. */
function statusOf(pid: number): { ended: boolean; start: string } | null {
  const line = orNull(() => readFileSync(`/proc/${pid}/stat`, 'latin1'))
  if (line === null) return null
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ')
  return { ended: fields[0] === 'Z' || fields[0] === 'X', start: fields[19] }
}

function orNull(read: () => string): string | null {
  try {
    return read()
  } catch {
    return null
  }
}
