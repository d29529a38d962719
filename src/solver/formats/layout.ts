/** Lays statements and comments out in lines, and remembers which line of the file each came from. */
import { oneLine } from './refusal.ts'

export interface Statement {
  code: string
  /** The parts of the comment beside it. */
  remarks?: (string | undefined)[]
  line?: number
}

/** What the editor shows without wrapping. */
const WIDTH = 88
/** Comments beside statements line up, unless that takes them further out than this. */
const FURTHEST_COMMENT = 44
const INDENT = '    '

export class Layout {
  private readonly lines: string[] = []
  private readonly origins: (number | undefined)[] = []

  get text(): string {
    return `${this.lines.join('\n').trimEnd()}\n`
  }

  /** The line of the file that a line of the text was made from. */
  originOf(line: number): number | undefined {
    return this.origins[line - 1]
  }

  comment(paragraph: string): void {
    for (const line of wrap(oneLine(paragraph).split(' '))) this.push(`# ${line}`.trimEnd())
  }

  statements(statements: Statement[]): void {
    const widths = statements.map(({ code }) => code.length).filter((width) => width <= FURTHEST_COMMENT)
    const column = widths.reduce((a, b) => Math.max(a, b), 0)
    for (const { code, remarks = [], line } of statements) {
      const lines = breakCode(code).map((text, i) => (i === 0 ? text : INDENT + text))
      const remark = oneLine(remarks.filter(Boolean).join('; '))
      const beside = `${lines.at(-1)!.padEnd(column)}  # ${remark}`
      const fits = beside.length <= WIDTH || !remark.includes(' ')
      if (remark && fits) lines[lines.length - 1] = beside
      else if (remark) this.comment(remark)
      for (const text of lines) this.push(text, line)
    }
  }

  /** A line that is never broken. */
  push(text: string, origin?: number): void {
    this.lines.push(text)
    this.origins.push(origin)
  }

  gap(): void {
    if (this.lines.at(-1)) this.push('')
  }
}

/** A statement goes on after an operator or a comma. Of those late in a line, the one in the fewest brackets is taken. */
function breakCode(code: string): string[] {
  const lines: string[] = []
  let [from, depth] = [0, 0]
  let best: { at: number; depth: number; isLate: boolean } | null = null
  for (let at = 0; at < code.length; at++) {
    if (best && at - from >= WIDTH - INDENT.length) {
      lines.push(code.slice(from, best.at))
      from = at = best.at + 1
      depth = best.depth
      best = null
    }
    depth += code[at] === '(' ? 1 : code[at] === ')' ? -1 : 0
    const mayBreak = code[at] === ' ' && /(?: [+-]|,| and| or)$/.test(code.slice(Math.max(0, at - ' and'.length), at))
    if (mayBreak && (!best?.isLate || depth <= best.depth)) best = { at, depth, isLate: at - from > WIDTH / 3 }
  }
  return [...lines, code.slice(from)]
}

function wrap(pieces: string[]): string[] {
  const lines = [pieces[0]]
  for (const piece of pieces.slice(1)) {
    if (lines.at(-1)!.length + piece.length < WIDTH - INDENT.length) lines[lines.length - 1] += ` ${piece}`
    else lines.push(piece)
  }
  return lines
}
