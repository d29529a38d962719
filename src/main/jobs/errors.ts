import type { Diagnostic } from '../../solver/types.ts'

/** A run or a study that cannot be made as it was asked for. */
export class RequestError extends Error {
  override readonly name = 'RequestError'
  readonly diagnostics: Diagnostic[]

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join('\n'))
    this.diagnostics = diagnostics
  }
}

export function refuse(message: string, code: Diagnostic['code'] = 'invalid-option'): never {
  throw new RequestError([{ severity: 'error', code, message }])
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error'
}
