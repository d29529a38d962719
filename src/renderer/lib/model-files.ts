/** Model files through handles, which can be written back to. Firefox and Safari have none. */
import { FOREIGN_EXTENSIONS, syntaxOf } from '../../solver/formats/file-types.ts'
import { MAX_FILE_BYTES } from '../../solver/formats/limits.ts'
import { decodeModel } from '../../solver/model/decode.ts'
import { MAX_MODEL_BYTES } from '../../solver/model/limits.ts'
import { chooseFiles } from './files.ts'

export interface ChosenFile {
  file: File
  handle?: FileSystemFileHandle
}

const OPENED_ENDINGS = ['.model', '.txt', ...FOREIGN_EXTENSIONS.map((extension) => `.${extension}`)]
/** Only a file in the model language may be written back to. */
export const OWN_ENDING = /\.(model|txt)$/i

function ofEndings(endings: string[]): FilePickerOptions['types'] {
  return [{ description: 'Twoscale model', accept: { 'text/x-twoscale-model': endings } }]
}

function unlessCancelled(error: unknown): undefined {
  if (!(error instanceof DOMException && error.name === 'AbortError')) throw error
}

export async function chooseModel(): Promise<ChosenFile | undefined> {
  if (!window.showOpenFilePicker)
    return (await chooseFiles({ accept: OPENED_ENDINGS.join() })).map((file) => ({ file }))[0]
  const [handle] = (await window.showOpenFilePicker({ types: ofEndings(OPENED_ENDINGS) }).catch(unlessCancelled)) ?? []
  return handle && { file: await handle.getFile(), handle }
}

export async function choosePlace(suggestedName: string): Promise<FileSystemFileHandle | undefined> {
  return window.showSaveFilePicker?.({ suggestedName, types: ofEndings(['.model']) }).catch(unlessCancelled)
}

/** To be called while the drop's event lasts. */
export function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const dropped = [...items].filter(({ kind }) => kind === 'file')
  return Promise.all(
    dropped.map(async (item) => {
      const file = item.getAsFile()!
      const handle = await item.getAsFileSystemHandle?.().catch(() => null)
      return { file, handle: handle?.kind === 'file' ? (handle as FileSystemFileHandle) : undefined }
    }),
  )
}

/** The editor keeps one kind of line end, and a draft must equal what it shows. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

export async function readModelText(file: File): Promise<string> {
  const limit = syntaxOf(file.name) ? MAX_FILE_BYTES : MAX_MODEL_BYTES
  const text = file.size > limit ? null : decodeModel(new Uint8Array(await file.arrayBuffer()))
  if (text === null || text.includes('\0'))
    throw new Error(`${file.name} is ${text ? 'not plain text' : 'too large for a model'}. Choose a .model file.`)
  return withPlainLineEnds(text)
}

/** The browser writes to a copy, which takes the file's place only when it is whole. */
export async function writeModelText(handle: FileSystemFileHandle, text: string): Promise<void> {
  try {
    const stream = await handle.createWritable()
    await stream.write(text)
    await stream.close()
  } catch (cause) {
    const remedy = 'The draft is kept. Choose another place with Save as.'
    throw new Error(`${handle.name} could not be written (${(cause as Error).message}). ${remedy}`, { cause })
  }
}
