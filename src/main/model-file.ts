import { closeSync, existsSync, openSync, readSync } from 'node:fs'
import { basename } from 'node:path'
import { stemOf, syntaxOf } from '../solver/formats/file-types.ts'
import { MAX_FILE_BYTES } from '../solver/formats/limits.ts'
import { decodeModel } from '../solver/model/decode.ts'
import { MAX_MODEL_BYTES } from '../solver/model/limits.ts'
import { errorCode } from './archive/errors.ts'
import { exampleNames, readExample } from './examples.ts'
import { refuse } from './jobs/errors.ts'

export interface ModelFile {
  /** Without its folder and the ending of its format. */
  fileName: string
  modelText: string
  /** The whole name of a file in another format. `modelText` is then that file's text, which is yet to be converted. */
  foreignName?: string
}

const STANDARD_INPUT = '-'

/** Reads a file, standard input for `-`, or else the bundled example of that name. */
export function readModelFile(path: string): ModelFile {
  const limit = syntaxOf(path) ? MAX_FILE_BYTES : MAX_MODEL_BYTES
  let bytes: Uint8Array
  try {
    bytes = readAtMost(path, limit + 1)
  } catch (error) {
    const example = ['ENOENT', 'EISDIR'].includes(errorCode(error)) ? readExample(path) : null
    if (example) return { fileName: example.name, modelText: example.text }
    refuse(whyUnreadable(path, errorCode(error)), 'invalid-model')
  }
  if (bytes.length > limit)
    refuse(`${path} is larger than ${limit / 1e6} MB, the limit for a model. Is it the right file?`, 'too-large')
  const name = path === STANDARD_INPUT ? 'model' : basename(path)
  const file = { fileName: stemOf(name), modelText: decodeModel(bytes) }
  return syntaxOf(name, file.modelText) ? { ...file, foreignName: name } : file
}

/** Counts what it reads, since a pipe or a device does not tell its size. */
function readAtMost(path: string, limit: number): Uint8Array {
  const file = path === STANDARD_INPUT ? 0 : openSync(path, 'r')
  try {
    const bytes = Buffer.allocUnsafe(limit)
    for (let length = 0; ;) {
      const read = readSync(file, bytes, length, limit - length, null)
      length += read
      if (read === 0 || length === limit) return bytes.subarray(0, length)
    }
  } finally {
    if (path !== STANDARD_INPUT) closeSync(file)
  }
}

function whyUnreadable(path: string, code: string): string {
  if (code === 'EISDIR') return `${path} is a folder. Give the name of a .model file.`
  if (code === 'EACCES' || code === 'EPERM') return `You may not read ${path}. Change its permissions.`
  if (code !== 'ENOENT' && code !== 'ENOTDIR') return `Cannot read ${path} (${code}). Check the path and its disk.`
  if (existsSync(`${path}.model`)) return `There is no file ${path}. Did you mean ${path}.model?`
  return `There is no file or example named "${path}". Check the path, or choose from ${exampleNames().join(', ')}.`
}
