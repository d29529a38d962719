import Sqlite, { type Database, type Options } from 'better-sqlite3'
import { accessSync, constants, copyFileSync, chmodSync, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { ArchiveError, errorMessage, explain, foreign } from './errors.ts'

/** Far longer than any transaction of ours, a large import included. */
export const LOCK_WAIT_MS = 5 * 60_000
const SMALLEST_DATABASE = 512

/** The first database loads the binding, which is where a system that is too old for it shows. */
function create(path: string, options: Options): Database {
  try {
    return new Sqlite(path, options)
  } catch (error) {
    const lacking = /version .(GLIBC\w*_[\d.]+). not found/.exec(errorMessage(error))?.[1]
    if (!lacking) throw error
    const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'))
    const cause = `This system lacks ${lacking}: the archive's SQLite binding was built for glibc 2.34 or later`
    const build = `Compile it here, with a C++20 compiler: in ${folder}, run \`npx node-gyp rebuild --release --force_build=1\``
    throw new ArchiveError('io', `${cause}. ${build}. Or use a container of a newer system, or solve with --no-save.`)
  }
}

export function openDatabase(path: string, options: Options = {}): Database {
  const db = create(path, { timeout: LOCK_WAIT_MS, ...options })
  db.pragma('trusted_schema = OFF')
  // On macOS a plain fsync leaves the data in the drive's cache.
  db.pragma('fullfsync = ON')
  return db
}

/**
 * Opens a file that may not be ours so that reading leaves no trace. The last writable connection would fold a log
 * that it finds into the file, and a read-only one cannot remove a log that it makes.
 */
export function openToInspect(path: string, timeout = LOCK_WAIT_MS): Database {
  return openDatabase(path, { timeout, fileMustExist: true, readonly: existsSync(`${path}-wal`) })
}

/** Refuses a folder, a device, and a file so short that SQLite could take it for empty and overwrite it. */
export function checkIsFile(path: string, name = path): void {
  const stats = statSync(path)
  if (stats.isDirectory()) throw explain({ code: 'EISDIR' }, name)
  if (!stats.isFile() || (stats.size > 0 && stats.size < SMALLEST_DATABASE)) throw foreign(name)
}

/** SQLite keeps its journal beside the file, so it needs the folder too. */
export function checkWritable(path: string): void {
  accessSync(dirname(path), constants.W_OK)
  if (existsSync(path)) accessSync(path, constants.W_OK)
}

export interface Scratch {
  /** A file that does not exist yet, in a private folder. */
  path: string
  remove(): void
}

export function scratchFile(): Scratch {
  try {
    const folder = mkdtempSync(join(tmpdir(), 'twoscale-'))
    return { path: join(folder, 'archive.sqlite'), remove: () => rmSync(folder, { recursive: true, force: true }) }
  } catch (error) {
    throw explain(error, tmpdir())
  }
}

/** Copies an archive with its journal where SQLite cannot open it in place. Without its locks, the copy counts only if nothing changed meanwhile. */
export function copyUnlocked(path: string, target: string): void {
  const suffixes = ['', '-wal', '-journal']
  const stamp = (): string =>
    suffixes.map((suffix) => statSync(path + suffix, { bigint: true, throwIfNoEntry: false })?.mtimeNs).join()
  for (let attempt = 0; attempt < 10; attempt++) {
    const before = stamp()
    for (const suffix of suffixes) {
      rmSync(target + suffix, { force: true })
      if (!existsSync(path + suffix)) continue
      copyFileSync(path + suffix, target + suffix, constants.COPYFILE_FICLONE)
      chmodSync(target + suffix, 0o600)
    }
    if (stamp() === before) return
  }
  throw new ArchiveError('locked', `${path} is read-only to you and keeps changing. Try again once its writer is done.`)
}

export function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }))
    return first.dev === second.dev && first.ino === second.ino
  } catch {
    return false
  }
}
