import type { Range } from '../source.ts'
import { NAME, NAME_PART, PRIMES, lazyPattern } from './characters.ts'

export interface Mistake extends Range {
  message: string
  /** The statement without the mistake and of the same length, in which to look for more. */
  patched?: string
}

/** The place at which parsing stopped. */
export interface Site {
  text: string
  /** The token that does not fit, which is empty at the end of the text, and its offset. */
  token: string
  at: number
  /** The token before it, and its offset. */
  previous: string
  previousAt: number
}

const NUMBER = '(?:\\d+(?:\\.(?!\\.)\\d*)?|\\.\\d+)(?:[eE][-+−]?\\d+)?'
const TOKEN = `\\.\\.|${NUMBER}|${NAME}[${PRIMES}]*|\\*\\*|[<>=!]=|[^ ]`
const tokens = lazyPattern(TOKEN, 'gu')
const operand = lazyPattern(`^(?:\\.?\\d|${NAME_PART})`)

/** Whether a token is a number or a name. */
export function isOperand(token: string): boolean {
  return operand().test(token)
}

export function locate(text: string, offset: number): Site {
  const site = { text, token: '', at: text.length, previous: '', previousAt: 0 }
  for (const { 0: token, index } of text.matchAll(tokens())) {
    if (index + token.length > offset) return { ...site, token, at: index }
    site.previous = token
    site.previousAt = index
  }
  return site
}

export function atToken({ token, at, previous, previousAt }: Site, message: string): Mistake {
  return token
    ? { from: at, to: at + token.length, message }
    : { from: previousAt, to: previousAt + previous.length, message }
}

export function patch(text: string, from: number, replacement: string): string {
  return text.slice(0, from) + replacement + text.slice(from + replacement.length)
}

export function keywordOf(text: string): string {
  return /^([a-z]+)(?![^ :]| *=)/i.exec(text)?.[1].toLowerCase() ?? ''
}

export function openBrackets(text: string, before: number): number[] {
  const open: number[] = []
  for (let i = 0; i < before; i++) {
    if (text[i] === '(' || text[i] === '[') open.push(i)
    else if (text[i] === ')' || text[i] === ']') open.pop()
  }
  return open
}

/** How many brackets, signs and powers are open at an offset. */
export function nestingAt(text: string, offset: number): number {
  const outside: number[] = []
  let depth = 0
  let afterOperand = false
  for (const [token] of text.slice(0, offset).matchAll(tokens())) {
    const isValue: boolean = isOperand(token) && !/^(?:and|or|not)$/i.test(token)
    if (token === '(' || token === '[') outside.push(depth++)
    else if (token === ')' || token === ']') depth = outside.pop() ?? 0
    else if (!isValue) depth = !afterOperand || /^(?:[ˆ^]|\*\*)$/.test(token) ? depth + 1 : (outside.at(-1) ?? -1) + 1
    afterOperand = isValue || token === ')' || token === ']'
  }
  return depth
}
