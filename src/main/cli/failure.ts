import { CommanderError } from 'commander'
import type { Diagnostic } from '../../solver/types.ts'
import { ArchiveError, errorMessage } from '../archive/errors.ts'
import { RequestError } from '../jobs/errors.ts'
import { EXIT, print, tell } from './output.ts'
import { describeDiagnostics, type Source } from './text/diagnostics.ts'

const PRINT_ARRAYS = ['runs', 'sweep']

/** A refusal whose diagnostics can be shown with the lines that they point to. */
export class RefusedModel extends RequestError {
  readonly source: Source

  constructor(diagnostics: Diagnostic[], source: Source) {
    super(diagnostics)
    this.source = source
  }
}

/** Ends a command that threw. With `--json`, a script finds the cause where it would look for a run's. */
export function reportFailure(error: unknown, { json, command }: { json: boolean; command?: string }): void {
  // Commander also throws once it has printed the help or the version.
  if (error instanceof CommanderError && error.exitCode === 0) return
  const diagnostics = diagnose(error)
  const internal = diagnostics.some(({ code }) => code === 'internal')
  tell(describeDiagnostics(diagnostics, error instanceof RefusedModel ? error.source : undefined))

  const run = {
    id: null,
    status: internal ? 'failed' : 'invalid',
    result: null,
    errorBar: null,
    levels: [],
    diagnostics,
  }
  print({ json }, PRINT_ARRAYS.includes(command ?? '') ? [run] : run, () => '')
  process.exitCode = internal ? EXIT.failure : EXIT.refusal
}

function diagnose(error: unknown): Diagnostic[] {
  const only = (code: Diagnostic['code'], message: string): Diagnostic[] => [{ severity: 'error', code, message }]
  if (error instanceof RequestError) return error.diagnostics
  if (error instanceof ArchiveError)
    return only(error.code === 'too-large' ? error.code : 'invalid-option', error.message)
  if (error instanceof CommanderError) {
    if (error.code === 'commander.help')
      return only('invalid-option', 'There is no such command. Choose one of those above.')
    const cause = error.message
      .replace(/^error: /, '')
      .replace(/\n\((.*)\)/, '. $1')
      .replace(/[^.?]$/, '$&.')
    return only('invalid-option', `${cause[0].toUpperCase()}${cause.slice(1)} Add --help to see what can be given.`)
  }
  return only('internal', `Twoscale met an error of its own: ${errorMessage(error)}. Please report it.`)
}
