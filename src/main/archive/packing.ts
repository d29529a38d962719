/** An export is a small archive, compressed with gzip. */
import { createReadStream, createWriteStream } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { createGunzip, createGzip } from 'node:zlib'
import { ArchiveError, damaged, errorCode, errorMessage, foreign } from './errors.ts'
import { APPLICATION_ID } from './schema.ts'

export const MOST_UNPACKED_BYTES = 4 * 2 ** 30
/** Bounds the work that a small file can cause. Real exports shrink far less; gzip's own bound is 1,032. */
const HIGHEST_RATIO = 300
const ALWAYS_ALLOWED_BYTES = 64 * 2 ** 20
const HEADER_BYTES = 100

export function isPacked(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b
}

export async function* pack(path: string): AsyncIterable<Uint8Array> {
  yield* createReadStream(path).compose(createGzip())
}

/** `name` stands for the source in messages. */
export async function unpack(source: string, sourceBytes: number, target: string, name: string): Promise<void> {
  const limit = Math.min(MOST_UNPACKED_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, HIGHEST_RATIO * sourceBytes))
  const checked = (chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> => withinDeclaredSize(chunks, limit, name)
  try {
    await pipeline(createReadStream(source), createGunzip(), checked, createWriteStream(target))
  } catch (error) {
    throw errorCode(error).startsWith('Z_') ? damaged(name, errorMessage(error)) : error
  }
}

/** A database states its size in its first bytes, so one that is too large is refused before it is unpacked. */
async function* withinDeclaredSize(chunks: AsyncIterable<Buffer>, limit: number, name: string): AsyncIterable<Buffer> {
  let header = Buffer.alloc(0)
  let declared = Infinity
  let total = 0
  for await (const chunk of chunks) {
    if (header.length < HEADER_BYTES) {
      header = Buffer.concat([header, chunk])
      if (header.length >= HEADER_BYTES) declared = declaredSize(header, limit, name)
    }
    total += chunk.length
    if (total > declared) throw damaged(name, 'it goes on past its end')
    yield chunk
  }
  if (total !== declared) throw total < HEADER_BYTES ? foreign(name) : damaged(name, 'it ends too soon')
}

/** The offsets are those of sqlite.org/fileformat.html. */
function declaredSize(header: Buffer, limit: number, name: string): number {
  const isOurs = header.toString('latin1', 0, 16) === 'SQLite format 3\0' && header.readUInt32BE(68) === APPLICATION_ID
  if (!isOurs) throw foreign(name)
  const pageSize = header.readUInt16BE(16)
  const size = (pageSize === 1 ? 65536 : pageSize) * header.readUInt32BE(28)
  if (size <= limit) return size
  const limits = `${MOST_UNPACKED_BYTES / 2 ** 30} GB and ${HIGHEST_RATIO} times the file's own size`
  const cause = `${name} would unpack to ${Math.ceil(size / 2 ** 20)} MB, and the limits are ${limits}`
  throw new ArchiveError('too-large', `${cause}. If you trust it, unpack it with gzip and import the result.`)
}
