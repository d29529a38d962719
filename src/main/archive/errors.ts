export type ArchiveErrorCode =
  /** The file is refused, and left as it is. */
  | 'foreign'
  | 'damaged'
  | 'newer'
  | 'too-large'
  /** The call is wrong. */
  | 'not-found'
  | 'ambiguous'
  | 'invalid'
  /** The machine stands in the way. */
  | 'disk-full'
  | 'read-only'
  | 'locked'
  | 'io'

/** Its message names the cause and the remedy, and is meant for the user. */
export class ArchiveError extends Error {
  override readonly name = 'ArchiveError'
  readonly code: ArchiveErrorCode

  constructor(code: ArchiveErrorCode, message: string) {
    super(message)
    this.code = code
  }
}

/** Another connection holds the lock. Nothing was changed, and the same call may succeed later. */
export class BusyError extends ArchiveError {}

export function errorCode(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? '')
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function damaged(path: string, detail: string): ArchiveError {
  const remedy = 'It was left as it is. Use a backup or a fresh copy of it.'
  return new ArchiveError('damaged', `${path} is damaged (${detail}). ${remedy}`)
}

export function foreign(path: string): ArchiveError {
  return new ArchiveError('foreign', `${path} is not a Twoscale archive. It was left as it is. Choose another file.`)
}

/** Puts a failure of SQLite or of the file system into the user's terms. Any other error is passed through. */
export function explain(error: unknown, path: string): unknown {
  if (error instanceof ArchiveError) return error
  const code = errorCode(error)
  if (/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT|EFBIG)$/.test(code))
    return new ArchiveError('disk-full', `Cannot write ${path}: the disk is full. Free some space or use another disk.`)
  if (/^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES$|EPERM$|EROFS$)/.test(code)) {
    const cause = 'the file or its folder is read-only or closed to you'
    return new ArchiveError('read-only', `Cannot use ${path}: ${cause}. Change its permissions or use another folder.`)
  }
  if (/^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(code))
    return new BusyError('locked', `Another program keeps ${path} locked. Close that program and try again.`)
  if (/^SQLITE_IOERR_(RD|UN|CHECKRESERVED)?LOCK/.test(code))
    return new ArchiveError('io', `Cannot use ${path}: its file system has no locks. Keep the archive on a local disk.`)
  if (code === 'SQLITE_NOTADB') return foreign(path)
  if (code.startsWith('SQLITE_CORRUPT') || error instanceof SyntaxError) return damaged(path, errorMessage(error))
  if (code === 'EISDIR') return new ArchiveError('invalid', `${path} is a folder. Give the name of a file.`)
  if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'EEXIST')
    return new ArchiveError('not-found', `Cannot find ${path} or its folder. Check the path.`)
  if (/^(SQLITE_IOERR|SQLITE_NOLFS|E[A-Z]+$)/.test(code)) {
    const remedy = 'The disk may be full, over its quota or disconnected. Check it, or use another disk.'
    return new ArchiveError('io', `Cannot read or write ${path} (${code}). ${remedy}`)
  }
  return error
}

/** Whether the file and the call are sound, and only the disk, the permissions or a lock stood in the way. */
export function isMachineFault(error: unknown): error is ArchiveError {
  return error instanceof ArchiveError && ['disk-full', 'read-only', 'locked', 'io'].includes(error.code)
}

/** For upkeep that will be tried again, and whose failure the next real write reports. */
export function unlessArchiveFails<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error
  }
}

/** Gives whether the work was done. */
export function unlessBusy(work: () => unknown): boolean {
  try {
    work()
    return true
  } catch (error) {
    if (error instanceof BusyError) return false
    throw error
  }
}
