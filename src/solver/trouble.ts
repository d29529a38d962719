import type { Span } from './model/index.ts'
import type { Diagnostic, DiagnosticCode } from './types.ts'

/** Something that stops the numerics. A shorter step may still get round it, unless it is `final`. */
export class Trouble extends Error {
  readonly code: DiagnosticCode
  readonly at: Span | undefined
  /** The model time, filled in by the first caller that knows it. */
  time: number | undefined

  constructor(code: DiagnosticCode, message: string, at?: Span) {
    super(message)
    this.code = code
    this.at = at
  }

  get final(): boolean {
    return this.code === 'limit-reached'
  }

  /** Whether the equations themselves give out, whichever method follows them. */
  get singular(): boolean {
    return this.code === 'blow-up' || this.code === 'not-finite'
  }

  when(time: number): this {
    this.time ??= time
    return this
  }

  toDiagnostic(severity: Diagnostic['severity']): Diagnostic {
    const { code, time } = this
    const opening = time === undefined || code === 'weak-separation' ? '' : `At t = ${brief(time, 4)}: `
    const message = opening ? opening + this.message.replace(/^[A-Z](?=[a-z ])/, (c) => c.toLowerCase()) : this.message
    return { severity, code, message, ...(this.at?.line ? this.at : {}), ...(time === undefined ? {} : { time }) }
  }
}

/** Runs `attempt`, and returns rather than throws any trouble that a retry could avoid. */
export function trying<T>(attempt: () => T): T | Trouble {
  try {
    return attempt()
  } catch (error) {
    if (error instanceof Trouble && !error.final) return error
    throw error
  }
}

/** Runs `attempt`, and dates any trouble that has no time yet. */
export function at<T>(time: number, attempt: () => T): T {
  const result = trying(attempt)
  if (result instanceof Trouble) throw result.when(time)
  return result
}

/** A number for a message. */
export function brief(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  return size !== 0 && (size >= 1e6 || size < 1e-3) ? rounded.toExponential().replace('e+', 'e') : String(rounded)
}
