import type { RunStatus } from '../../solver/types.ts'
import { isSuccess } from '../../shared/records.ts'

export const EXIT = { success: 0, failure: 1, refusal: 2 }

/** The flags that every command takes. */
export interface CommonFlags {
  archive?: string
  json?: boolean
}

export function exitStatusOf(status: RunStatus): number {
  if (status === 'invalid') return EXIT.refusal
  return isSuccess(status) ? EXIT.success : EXIT.failure
}

/** Names and notes come from other people's files, and must not be able to steer the terminal. */
function harmless(text: string): string {
  return text.replace(/\r\n/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '\ufffd')
}

/** Writes a command's data to standard output: as one JSON value, or else as text for a person. */
export function print(flags: CommonFlags, value: unknown, describe: () => string): void {
  const text = flags.json ? JSON.stringify(value, null, 2) : harmless(describe())
  if (text) process.stdout.write(text.endsWith('\n') ? text : `${text}\n`)
}

/** Writes all that is not data to standard error. */
export function tell(text: string): void {
  if (text) process.stderr.write(`${harmless(text)}\n`)
}

/** A reader such as `head` may stop early. The command still finishes, so that its runs are stored. */
export function tolerateClosedPipes(): void {
  process.stderr.on('error', () => {})
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return
    tell(`error: Cannot write the output (${error.code}). Check the disk that it goes to.`)
    process.exitCode ||= EXIT.failure
  })
}
