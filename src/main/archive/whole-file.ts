import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { explain } from './errors.ts'

type Content = string | Uint8Array | AsyncIterable<Uint8Array>

/** Writes a file whole or not at all: whatever fails, an earlier file of that name stays as it was. */
export async function writeWhole(path: string, content: Content): Promise<void> {
  try {
    const existing = await stat(path).catch(() => null)
    // A rename would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
    if (existing && !existing.isFile()) await writeFile(path, content)
    else await replace(existing ? await realpath(path) : path, content, existing?.mode)
  } catch (error) {
    throw explain(error, path)
  }
}

async function replace(path: string, content: Content, mode: number | undefined): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${crypto.randomUUID().slice(0, 8)}.part`)
  const file = await open(draft, 'wx', mode)
  try {
    try {
      await writeFile(file, content)
      await file.sync()
    } finally {
      await file.close()
    }
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true })
    throw error
  }
}
