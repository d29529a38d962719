import type { Database } from 'better-sqlite3'
import { realpathSync, statfsSync } from 'node:fs'
import { dirname } from 'node:path'
import { ArchiveError, errorCode } from './errors.ts'

/** What Linux's statfs reports for file systems that several machines can share. */
const SHARED_TYPES = new Map([
  [0x6969, 'NFS'],
  [0x517b, 'SMB'],
  [0xff534d42, 'CIFS'],
  [0xfe534d42, 'SMB2'],
  [0x0bd00bd0, 'Lustre'],
  [0x47504653, 'GPFS'],
  [0x19830326, 'BeeGFS'],
  [0x00c36400, 'Ceph'],
  [0x5346414f, 'OpenAFS'],
  [0x6b414653, 'kAFS'],
  [0xaad7aaea, 'PanFS'],
  [0x01161970, 'GFS2'],
  [0x7461636f, 'OCFS2'],
  [0x20030528, 'OrangeFS'],
  [0x18031977, 'WekaFS'],
  [0x01021997, '9P'],
  [0x786f4256, 'VirtualBox'],
  [0x65735546, 'FUSE, as under SSHFS and GlusterFS'],
])

export interface Place {
  platform: string
  /** With links and mapped drives resolved. */
  folder: string
  /** The file system's type, from statfs. */
  type: number
  /** The same for the root folder. */
  rootType: number
}

export function mayBeShared({ platform, folder, type, rootType }: Place): boolean {
  if (platform === 'win32') return folder.startsWith('\\\\')
  if (platform === 'linux') return SHARED_TYPES.has(type >>> 0)
  // macOS numbers its file systems as it loads them, so only the kind that it started from is known to be local.
  return type !== rootType
}

/**
 * The write-ahead log needs memory that all its users share, so it is unsafe across machines (sqlite.org/wal.html).
 * Only a new archive gets one: an archive that was once used over a network keeps the rollback journal, also when
 * it is opened on the file server itself.
 */
export function chooseJournal(db: Database, path: string, isNew: boolean): void {
  const wanted = forcedJournal() ?? (mayBeShared(placeOf(path)) ? 'delete' : isNew ? 'wal' : null)
  if (wanted && db.pragma('journal_mode', { simple: true }) !== wanted) switchJournal(db, wanted)
}

function forcedJournal(): string | null {
  const value = process.env.TWOSCALE_JOURNAL?.toLowerCase()
  if (!value) return null
  if (value === 'wal' || value === 'delete') return value
  throw new ArchiveError('invalid', `TWOSCALE_JOURNAL is "${value}". Set it to "wal" or "delete", or unset it.`)
}

function placeOf(path: string): Place {
  const folder = realpathSync.native(dirname(path))
  return { platform: process.platform, folder, type: statfsSync(folder).type, rootType: statfsSync('/').type }
}

/** A change of journal needs the file to itself, and SQLite does not always wait for that. */
function switchJournal(db: Database, mode: string): void {
  // Leaving the log is impossible while another process has the archive open, which can last for days.
  const deadline = Date.now() + (mode === 'wal' ? Number(db.pragma('busy_timeout', { simple: true })) : 5000)
  for (;;) {
    try {
      db.pragma(`journal_mode = ${mode}`)
      return
    } catch (error) {
      if (!errorCode(error).startsWith('SQLITE_BUSY') || Date.now() > deadline) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + 20 * Math.random())
    }
  }
}
