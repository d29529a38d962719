import type { Diagnostic, DiagnosticCode } from '../types.ts'

/** Ends the reading of a file. Its line is one of that file, not of the model text. */
export class Refusal extends Error {
  readonly diagnostic: Diagnostic

  constructor(code: DiagnosticCode, message: string, line?: number) {
    super(message)
    this.diagnostic = { severity: 'error', code, message, ...(line ? { line } : {}) }
  }
}

/** For what the file's own format does not allow. */
export function malformed(line: number, message: string): never {
  throw new Refusal('syntax', message, line)
}

/** For a file that is well written and yet does not define a model. */
export function invalid(line: number, message: string): never {
  throw new Refusal('invalid-model', message, line)
}

/** For what the format allows and a model cannot say. */
export function unsupported(line: number, what: string, remedy: string): never {
  throw new Refusal('unsupported', `Twoscale cannot read ${what}. ${remedy}`, line)
}

export function unknownName(line: number, name: string, where = 'the file'): never {
  const message = `${quote(name)} is not defined in ${where}. Define it, or correct its spelling.`
  throw new Refusal('unknown-name', message, line)
}

export function definedTwice(line: number, name: string, earlierLine: number): never {
  invalid(line, `${quote(name)} is already defined on line ${earlierLine}. Remove or rename one of the two.`)
}

export function tooLarge(what: string, line?: number): never {
  throw new Refusal('too-large', `${what}. Check that this is the right file, or divide the model.`, line)
}

/** Remedies that several formats share. */
export const REMEDY = {
  delay: 'A model has no delays: replace the delay by a chain of states.',
  noise: 'A model has no noise: replace it by its mean.',
  algebraic: 'Solve the equation for one of its unknowns, so that this stands alone on the left.',
  import: 'No other file is opened: put all of the model into this one.',
}

const LONGEST_QUOTE = 60

/** A file's own words, on one line and of a length that fits a message. */
export function quote(text: string): string {
  const line = oneLine(text)
  return `“${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line}”`
}

/** Without anything that could end a comment, steer a terminal or turn the direction of writing. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cf}\p{Cs}]+/gu, ' ').trim()
}
