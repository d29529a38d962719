import { diffLines } from 'diff'

export interface DiffLine {
  sign: '+' | '−' | ''
  text: string
}

/** Unlike texts take a time that grows with the square of their length. */
const TIMEOUT_MS = 500

export function lineDiff(before: string, after: string): DiffLine[] {
  const changes = diffLines(before, after, {
    stripTrailingCr: true,
    ignoreNewlineAtEof: true,
    timeout: TIMEOUT_MS,
  }) ?? [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ]
  return changes.flatMap(({ value, added, removed }) =>
    value
      .replace(/\n$/, '')
      .split('\n')
      .map((text): DiffLine => ({ sign: added ? '+' : removed ? '−' : '', text })),
  )
}
