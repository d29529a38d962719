import type { Diagnostic, DiagnosticCode } from '../types.ts'
import { MAX_ERRORS } from './limits.ts'
import type { Span } from './types.ts'

/** Offsets into a text. */
export interface Range {
  from: number
  to: number
}

/** Thrown to stop reading, once the reason is among the diagnostics. */
export class Abandoned extends Error {}

const LINE_BREAK = /\r\n|[\n\r\x85\u2028\u2029]/g
const LONGEST_QUOTE = 60

/** User text for a message: on one line, shortened, and with nothing in it that a terminal would obey. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text
  return `“${shown.replace(/\s+/g, ' ').replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, '')}”`
}

/** A text with its lines, and the place where its problems are collected. */
export class Source {
  readonly text: string
  readonly lines: Range[] = []
  readonly diagnostics: Diagnostic[]
  private readonly blamed = new Set<string>()

  constructor(text: string, diagnostics: Diagnostic[] = []) {
    this.text = text
    this.diagnostics = diagnostics
    let from = 0
    for (const match of text.matchAll(LINE_BREAK)) {
      this.lines.push({ from, to: match.index })
      from = match.index + match[0].length
    }
    this.lines.push({ from, to: text.length })
  }

  get failed(): boolean {
    return this.diagnostics.some(({ severity }) => severity === 'error')
  }

  slice({ from, to }: Range): string {
    return this.text.slice(from, to)
  }

  quote(range: Range): string {
    return quote(this.slice(range))
  }

  /** A range over several lines is cut at the end of the first. */
  span({ from, to }: Range): Span {
    let low = 0
    for (let high = this.lines.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1
      if (this.lines[middle].from <= from) low = middle
      else high = middle - 1
    }
    const line = this.lines[low]
    return { line: low + 1, column: from - line.from + 1, length: Math.max(1, Math.min(to, line.to) - from) }
  }

  error(code: DiagnosticCode, range: Range | null, message: string): void {
    this.diagnostics.push(this.diagnostic('error', code, range, message))
    if (this.diagnostics.length < MAX_ERRORS) return
    const last = `Reading stopped after ${MAX_ERRORS} problems. Check that this is a model file, and mend these first.`
    this.diagnostics.push({ severity: 'error', code: 'syntax', message: last })
    throw new Abandoned()
  }

  /** As `error`, for text that is read many times, as in a loop: only its first error counts. */
  errorOnce(code: DiagnosticCode, range: Range, message: string | (() => string)): void {
    if (this.isNew('error', range)) this.error(code, range, typeof message === 'string' ? message : message())
  }

  warn(range: Range, message: string): void {
    if (this.diagnostics.length >= MAX_ERRORS / 2 || !this.isNew('warning', range)) return
    this.diagnostics.push(this.diagnostic('warning', 'syntax', range, message))
  }

  /** Reports an error after which there is no use in reading on. */
  abandon(code: DiagnosticCode, range: Range | null, message: string): never {
    this.error(code, range, message)
    throw new Abandoned()
  }

  private isNew(severity: Diagnostic['severity'], { from, to }: Range): boolean {
    return this.blamed.size < this.blamed.add(`${severity} ${from} ${to}`).size
  }

  protected diagnostic(
    severity: Diagnostic['severity'],
    code: DiagnosticCode,
    range: Range | null,
    message: string,
  ): Diagnostic {
    return { severity, code, message, ...(range && this.span(range)) }
  }
}
