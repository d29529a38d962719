/** The lines of an `.ode` file as XPPAUT sees them: joined at a backslash, and with arrays written out. */
import { MAX_MODEL_LENGTH } from '../../model/limits.ts'
import { malformed, quote, REMEDY, tooLarge, unsupported } from '../refusal.ts'
import type { Translation } from '../translation.ts'

export interface Line {
  text: string
  line: number
  /** Whether it is one of the lines of an array. */
  isElement: boolean
}

const RANGE = /\[\s*(-?\d+)\s*\.\.\s*(-?\d+)\s*\]/
const INDEX = /(?<!int)\[([^[\]]*)\]/gi

/** `%` and `"` begin remarks too: XPPAUT takes the one for a command that it does not know, and displays the other. */
export function isComment(text: string): boolean {
  return /^[#%"]/.test(text)
}

/** Lazily, since what follows `done` may be anything. */
export function* linesOf(file: string, translation: Translation): Generator<Line> {
  const lines = joined(file, translation)
  let length = 0
  for (const first of lines) {
    const { text, line } = first
    if (/^#include\b/.test(text)) unsupported(line, quote(text), REMEDY.import)
    const isBlock = /^%\s*\[/.test(text)
    const range = (isBlock || !isComment(text)) && RANGE.exec(text.split('#', 1)[0])
    if (!range) {
      yield isComment(text) || text.startsWith('@') ? first : { ...first, text: withIndices(first, null) }
      continue
    }
    const body = isBlock ? blockOf(lines, line) : [{ ...first, text: text.replace(RANGE, '[j]') }]
    const [from, to] = [Number(range[1]), Number(range[2])]
    for (let j = from; body.length > 0; j += Math.sign(to - from)) {
      for (const part of body) {
        length += part.text.length
        if (length > MAX_MODEL_LENGTH)
          tooLarge(`Written out, the arrays have over ${MAX_MODEL_LENGTH} characters`, line)
        yield { text: withIndices(part, j), line: part.line, isElement: true }
      }
      if (j === to) break
    }
  }
}

/** A backslash ends its line wherever it stands, in a comment too. */
function* joined(file: string, translation: Translation): Generator<Line> {
  const raw = file.split('\n')
  for (let index = 0; index < raw.length;) {
    const line = index + 1
    const parts = [raw[index++]]
    while (parts.at(-1)!.includes('\\') && index < raw.length) parts.push(raw[index++])
    const text = parts
      .map((part) => part.split('\\', 1)[0])
      .join('')
      .trim()
    if (isComment(text) && parts.some((part) => part.trim() && !isComment(part.trim())))
      translation.notice('A backslash joins the next line to this comment, as it does in XPPAUT.', line)
    yield { text, line, isElement: false }
  }
}

function blockOf(lines: Iterator<Line>, opened: number): Line[] {
  const body: Line[] = []
  for (let next = lines.next(); !next.done; next = lines.next()) {
    if (next.value.text.startsWith('%')) return body
    if (next.value.text && !isComment(next.value.text)) body.push(next.value)
  }
  malformed(opened, 'This block is never closed. End it with a line that begins with “%”.')
}

/** An index is replaced by its digits, so `u[j-1]` becomes a name and `[j]` a number. */
function withIndices({ text, line }: Line, j: number | null): string {
  return text.split('#', 1)[0].replace(INDEX, (whole, inside: string) => {
    const index = inside.replace(/\s/g, '')
    if (/^-?\d+$/.test(index)) return String(Number(index))
    const [, operator, amount = 0] = (j !== null && /^j(?:([+*-])(\d+))?$/.exec(index)) || badIndex(whole, line)
    return String(operator === '*' ? j! * Number(amount) : operator === '-' ? j! - Number(amount) : j! + Number(amount))
  })
}

function badIndex(index: string, line: number): never {
  malformed(
    line,
    `${quote(index)} is not an index. In a line with a range such as [1..9], write [j], [j+1], [j-1] or [j*2].`,
  )
}
