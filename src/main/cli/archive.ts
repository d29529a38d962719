import { openArchive } from '../archive/index.ts'
import type { Archive } from '../archive/types.ts'
import { archivePath } from '../locations.ts'
import type { CommonFlags } from './output.ts'

export async function withArchive<Result>(
  flags: CommonFlags,
  use: (archive: Archive) => Result | Promise<Result>,
): Promise<Result> {
  const archive = openArchive(archivePath(flags.archive))
  try {
    return await use(archive)
  } finally {
    archive.close()
  }
}
