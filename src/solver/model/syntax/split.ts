import type { Source } from '../source.ts'
import { ODD_SPACES, OPERATOR_SYMBOLS, canonicalName } from './characters.ts'
import { definesWord, startsItem, startsStatement } from './heads.ts'

/** One statement's text, with comments, line breaks and odd spaces turned into as many plain spaces. */
export interface Chunk {
  from: number
  text: string
}

const ODD_SPACE = new RegExp(`[${ODD_SPACES}]`, 'g')
const ENDS_IN_OPERATOR = new RegExp(`(?:[${OPERATOR_SYMBOLS}]|[ ()](?:and|or|not))$`, 'i')
const ENDS_IN_JUMP_WORD = /[ )](?:by|at)$/i
const JUMP = /^jump /i
const TITLE = /^title(?![\w\u00AA-\uFFFF])/i
const LIST = /^(?:param|slow|fast|state) /i

/** Divides a text into statements, so that an error in one cannot hide or cause an error in another. */
export function* splitStatements(source: Source): Generator<Chunk> {
  let open: (Chunk & { brackets: number; head: string; inList: boolean }) | null = null
  for (const line of source.lines) {
    const next = meaningfulPart(source.slice(line), line.from)
    if (!next) continue
    if (open && startsStatement(next.text) && !(open.inList && startsItem(next.text))) {
      yield open
      open = null
    }
    if (open) open.text += ' '.repeat(next.from - open.from - open.text.length) + next.text
    else open = { ...next, brackets: 0, head: canonicalName(next.text.slice(0, 6)), inList: false }
    open.brackets += bracketBalance(next.text)
    open.inList = open.brackets === 0 && next.text.endsWith(',') && LIST.test(open.head)
    if (isTitle(open.text, open.head) || !(open.brackets > 0 || endsOpen(next.text, open.head))) {
      yield open
      open = null
    }
  }
  if (open) yield open
}

function meaningfulPart(line: string, from: number): Chunk | null {
  const hash = line.indexOf('#')
  const code = (hash < 0 ? line : line.slice(0, hash)).replace(ODD_SPACE, ' ')
  let end = code.length
  while (code[end - 1] === ' ' || code[end - 1] === ';') end--
  const text = code.slice(0, end).trimStart()
  return text ? { from: from + end - text.length, text } : null
}

function isTitle(text: string, head: string): boolean {
  return TITLE.test(head) && !definesWord(text.slice('title'.length))
}

function endsOpen(line: string, head: string): boolean {
  const tail = ` ${line.slice(-4)}`.slice(-4)
  return ENDS_IN_OPERATOR.test(tail) || (JUMP.test(head) && ENDS_IN_JUMP_WORD.test(tail))
}

function bracketBalance(line: string): number {
  let balance = 0
  for (let i = 0; i < line.length; i++) balance += '(['.includes(line[i]) ? 1 : ')]'.includes(line[i]) ? -1 : 0
  return balance
}
