/** Divides an `.mmt` file into statements. What follows `[[script]]` is never looked at. */
import { malformed } from '../refusal.ts'

export interface Line {
  /** Without its comment, its description and its line breaks. */
  code: string
  /** What follows a colon: the value of a property, or a variable's description. */
  text?: string
  /** The comments on the lines above. */
  comments: string[]
  indent: number
  line: number
}

const QUOTES = '"""'
const TAB = 8

export function splitLines(file: string): Line[] {
  const raw = file.split('\n')
  const lines: Line[] = []
  let comments: string[] = []
  let index = 0

  /** Reads on to the closing quotes, and gives what stands before and after them. */
  function quoted(rest: string): [inside: string, after: string] {
    const opened = index
    const parts = [rest]
    while (!parts.at(-1)!.includes(QUOTES))
      parts.push(raw[index++] ?? malformed(opened, `This text is never closed. End it with ${QUOTES}.`))
    const whole = parts.join('\n')
    const end = whole.indexOf(QUOTES)
    return [whole.slice(0, end), whole.slice(end + QUOTES.length)]
  }

  function readText(rest: string): string {
    if (rest.startsWith(QUOTES)) return quoted(rest.slice(QUOTES.length))[0]
    const parts = [withoutComment(rest)]
    while (parts.at(-1)!.endsWith('\\') && index < raw.length) parts.push(withoutComment(raw[index++]))
    return parts.map((part) => part.replace(/\\$/, '')).join('')
  }

  while (index < raw.length) {
    let source = raw[index++]
    if (source.startsWith(QUOTES)) source = quoted(source.slice(QUOTES.length))[1]
    if (withoutComment(source) === '[[script]]') break
    if (!withoutComment(source)) {
      if (source.startsWith('#')) comments.push(source.replace(/^#+/, '').trim())
      continue
    }
    const statement: Line = { code: '', comments, indent: indentOf(source), line: index }
    comments = []
    lines.push(statement)
    for (let depth = 0; ; source = raw[index++]) {
      const code = withoutComment(source)
      const colon = code.indexOf(':')
      if (colon >= 0) {
        // The name of a property may have parts, as in `group:name: value`.
        const key = /^(?:[a-zA-Z]\w*:)+/.exec(code)?.[0].length ?? colon + 1
        statement.code += code.slice(0, key - 1)
        statement.text = readText(source.trim().slice(key).trim())
        break
      }
      statement.code += `${code.replace(/\\$/, '')} `
      depth += code.split('(').length - code.split(')').length
      const goesOn = depth > 0 || code.endsWith('\\') || (!code && source.includes('#'))
      if (!goesOn || index === raw.length) break
    }
    statement.code = statement.code.trim()
  }
  return lines
}

function withoutComment(line: string): string {
  return line.split('#', 1)[0].trim()
}

function indentOf(line: string): number {
  const margin = line.slice(0, line.length - line.trimStart().length)
  return [...margin].reduce((column, space) => (space === '\t' ? column + TAB - (column % TAB) : column + 1), 0)
}
