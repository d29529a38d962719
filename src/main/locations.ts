import { join, resolve } from 'node:path'
import envPaths from 'env-paths'

function userFolders(): ReturnType<typeof envPaths> {
  return envPaths('twoscale', { suffix: '' })
}

/** `--archive`, else `TWOSCALE_ARCHIVE`, else a file in the user's data folder. */
export function archivePath(given?: string): string {
  return resolve(given || process.env.TWOSCALE_ARCHIVE || join(userFolders().data, 'archive.sqlite'))
}

/** Where the app keeps what belongs to its window on one archive. Nothing in it is the user's work. */
export function windowFolder(archive: string): string {
  // Imported here, since only the app needs it and every command loads this file.
  const digest = process.getBuiltinModule('node:crypto').hash('sha256', archive)
  return join(userFolders().cache, 'windows', digest.slice(0, 16))
}
