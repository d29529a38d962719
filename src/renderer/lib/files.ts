/** Files that come in by file input and go out as downloads, which works alike in the window and in any browser. */
import { messageOf } from './api.ts'

const LONGEST_NAME = 100
const KEEP_ADDRESS_MS = 60_000

export function safeFileName(stem: string, extension: string): string {
  const safe = [...stem.replace(/[\p{Cc}\\/:*?"<>| ]+/gu, ' ').trim()].slice(0, LONGEST_NAME).join('')
  return `${safe || 'twoscale'}.${extension}`
}

export function saveFile(content: Blob, fileName: string): void {
  const href = URL.createObjectURL(content)
  Object.assign(document.createElement('a'), { href, download: fileName }).click()
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS)
}

/** Empty if the user cancels. */
export function chooseFiles(options: { accept: string; multiple?: boolean }): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', ...options })
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])])
    input.click()
  })
}

/** Not as text/plain, to which some browsers add `.txt`. */
export function saveModel(text: string, fileName: string): void {
  saveFile(new Blob([text], { type: 'application/octet-stream' }), fileName)
}

/** A refused file does not keep the others out. Rejects with all the refusals, one a line. */
export async function tryEach<T>(files: T[], take: (file: T) => Promise<unknown>): Promise<void> {
  const refusals: string[] = []
  for (const file of files) await take(file).catch((error: unknown) => refusals.push(messageOf(error)))
  if (refusals.length > 0) throw new Error(refusals.join('\n'))
}
