/** What a reader makes of a file, and what the model text is written from. */
import type { Diagnostic } from '../types.ts'
import type { Formula } from './formula.ts'

export interface Section {
  /** Written above it as comments. */
  heading: string[]
  /** Whether the heading is the file's own comment, which is written even if nothing follows it. */
  isKept?: boolean
}

export interface Quantity {
  /** As in the file. With a `base`, it is what is added to the name of that. */
  name: string
  /** What the name belongs to, nearest first. These qualify it where it clashes. */
  scopes?: string[]
  /** For a quantity that the file does not have: the one that it serves. */
  base?: Quantity
  role: 'parameter' | 'state' | 'expression' | 'function' | 'argument'
  /** A state's start value, or the definition. One that has none is left out, unless it is used. */
  value?: Formula
  rate?: Formula
  arguments?: Quantity[]
  section: Section
  unit?: string
  note?: string
  line: number
}

export interface Jump {
  target: Quantity
  change: 'to' | 'by'
  value: Formula
  timing: 'when' | 'at'
  /** The condition, or the first time. */
  moment: Formula
  section: Section
  line: number
}

export class Translation {
  /** With its version, as in `CellML 1.1`. */
  format: string
  title = ''
  /** Paragraphs on where the model comes from. */
  source: string[] = []
  timeUnit?: string
  /** The time unit, where the file relates it to the second. */
  secondsPerUnit?: number
  /** Only where the equations do not show it. */
  period?: Formula
  horizon?: number
  /** The horizon that the file or its format suggests for a model with no period. */
  unpacedHorizon?: number
  /** What the file marks as its main quantity. */
  observed?: Quantity
  readonly sections: Section[] = []
  readonly quantities: Quantity[] = []
  readonly jumps: Jump[] = []
  readonly notices: Diagnostic[] = []

  constructor(format: string) {
    this.format = format
  }

  addSection(...heading: string[]): Section {
    const section = { heading }
    this.sections.push(section)
    return section
  }

  add(quantity: Quantity): Quantity {
    this.quantities.push(quantity)
    return quantity
  }

  /** A quantity that the file does not have, named after the one that it serves and written beside it. */
  addHelper(base: Quantity, suffix: string, role: Quantity['role'], value?: Formula): Quantity {
    return this.add({ name: suffix, base, role, value, section: base.section, line: base.line })
  }

  /** Tells of a guess, or of a difference from the file's own meaning. */
  notice(message: string, line?: number): void {
    this.notices.push({ severity: 'warning', code: 'converted', message, ...(line ? { line } : {}) })
  }
}
