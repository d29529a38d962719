/** The tokens that depend on their place. Few words are reserved, so `slow` or `at` is a keyword only where one fits. */
import { ExternalTokenizer, type InputStream, type Stack } from '@lezer/lr'
import { NAME_PART, NAME_START, PRIMES, SPACE, canonicalName, lazyPattern } from './characters.ts'
import { definesWord, readDerivative, startsItem, startsStatement } from './heads.ts'
import * as terms from './parser.terms.ts'

const STATEMENT_KEYWORDS = new Map([
  ['title', terms.TitleKeyword],
  ['param', terms.ParamKeyword],
  ['slow', terms.SlowKeyword],
  ['fast', terms.FastKeyword],
  ['state', terms.StateKeyword],
  ['jump', terms.JumpKeyword],
  ['goal', terms.GoalKeyword],
])
const INFIX_KEYWORDS = new Map([
  ['and', terms.And],
  ['or', terms.Or],
  ['by', terms.ByKeyword],
  ['to', terms.ToKeyword],
  ['at', terms.AtKeyword],
  ['when', terms.WhenKeyword],
  ['for', terms.ForKeyword],
  ['in', terms.InKeyword],
  ['over', terms.OverKeyword],
  ['period', terms.PeriodKeyword],
])

const END = -1
const HASH = 0x23
const POINT = 0x2e
const SEMICOLON = 0x3b
/** How far to look ahead for the `=` of a statement. */
const LOOKAHEAD = 400

const nameStart = lazyPattern(NAME_START)
const namePart = lazyPattern(NAME_PART)
const space = new RegExp(SPACE)
const periodFollows = new RegExp(`^${SPACE}+period\\b`, 'i')
const signCodes = new Set(Array.from('+-−–‐‑', (sign) => sign.charCodeAt(0)))
const primeCodes = new Set(Array.from(PRIMES, (prime) => prime.charCodeAt(0)))

function isBreak(code: number): boolean {
  return code === 0x0a || code === 0x0d || code === 0x85 || code === 0x2028 || code === 0x2029
}

function endsLine(code: number): boolean {
  return code === END || code === HASH || isBreak(code)
}

function isSpace(code: number): boolean {
  return code === 0x20 || ((code < 0x20 || code > 0x7f) && space.test(String.fromCharCode(code)))
}

/** The next character if it can be part of a name, or the empty string. */
function nextLetter(input: InputStream, first: boolean): string {
  const code = input.next
  if (code < 0x80) {
    const lower = code | 0x20
    const fits = (lower >= 0x61 && lower <= 0x7a) || code === 0x5f || (!first && code >= 0x30 && code <= 0x39)
    return fits ? String.fromCharCode(code) : ''
  }
  const isPair = code >= 0xd800 && code < 0xdc00 && input.peek(1) >= 0xdc00 && input.peek(1) < 0xe000
  const letter = isPair ? String.fromCharCode(code, input.peek(1)) : String.fromCharCode(code)
  return (first ? nameStart() : namePart()).test(letter) ? letter : ''
}

function readWord(input: InputStream): string {
  let word = ''
  for (let letter; (letter = nextLetter(input, word === '')); input.advance(letter.length)) word += letter
  return word
}

function restOfLine(input: InputStream): string {
  let rest = ''
  for (let code; rest.length < LOOKAHEAD && !endsLine((code = input.peek(rest.length)));) {
    rest += String.fromCharCode(code)
  }
  return rest
}

function acceptWord(input: InputStream, stack: Stack, word: string, ownNames: ReadonlySet<string>): void {
  if (word[0] === 'd' && stack.canShift(terms.Derivative)) {
    const derivative = readDerivative(word + restOfLine(input))
    if (derivative) return input.acceptToken(terms.Derivative, derivative.length - word.length)
  }
  const lower = canonicalName(word).toLowerCase()
  const opening = STATEMENT_KEYWORDS.get(lower)
  if (opening && stack.canShift(opening) && !definesWord(restOfLine(input))) return input.acceptToken(opening)
  if (lower === 'last' && stack.canShift(terms.LastKeyword) && periodFollows.test(restOfLine(input)))
    return input.acceptToken(terms.LastKeyword)
  const inner = lower === 'not' && !ownNames.has(word) ? terms.Not : INFIX_KEYWORDS.get(lower)
  input.acceptToken(inner && stack.canShift(inner) ? inner : terms.Name)
}

/** A line break ends a statement that is complete, or that is followed by another. */
function acceptBreak(input: InputStream, stack: Stack): void {
  input.advance()
  if (stack.canShift(terms.lineEnd)) return input.acceptToken(terms.lineEnd)
  const line = restOfLine(input)
  const isItem = stack.canShift(terms.Name) && !stack.canShift(terms.Number) && startsItem(line)
  input.acceptToken(startsStatement(line) && !isItem ? terms.lineEnd : terms.lineJoin)
}

/** Semicolons at the end of a line count as space. */
function acceptSemicolons(input: InputStream): void {
  while (input.next === SEMICOLON || isSpace(input.next)) input.advance()
  if (endsLine(input.next)) input.acceptToken(terms.space)
}

function acceptRun(input: InputStream, term: number, belongs: (code: number) => boolean): void {
  while (belongs(input.next)) input.advance()
  input.acceptToken(term)
}

function isPrime(code: number): boolean {
  return primeCodes.has(code)
}

/** `ownNames` are the spellings of `not`, such as `NOT`, that the model uses as names. */
export function wordTokenizer(ownNames: ReadonlySet<string>): ExternalTokenizer {
  return new ExternalTokenizer(
    (input, stack) => {
      if (input.next === END) return
      if (isBreak(input.next)) return acceptBreak(input, stack)
      if (isSpace(input.next)) return acceptRun(input, terms.space, isSpace)
      if (isPrime(input.next)) return acceptRun(input, terms.Primes, isPrime)
      if (input.next === HASH) return acceptRun(input, terms.Comment, (code) => code !== END && !isBreak(code))
      if (input.next === SEMICOLON) return acceptSemicolons(input)
      const word = readWord(input)
      if (word) acceptWord(input, stack, word, ownNames)
    },
    { contextual: true },
  )
}

export const words = wordTokenizer(new Set())

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39
}

/** A point belongs to a number unless another follows: `1..2` is a range. */
export const numbers = new ExternalTokenizer((input) => {
  if (!isDigit(input.next) && !(input.next === POINT && isDigit(input.peek(1)))) return
  while (isDigit(input.next)) input.advance()
  if (input.next === POINT && input.peek(1) !== POINT) input.advance()
  while (isDigit(input.next)) input.advance()
  if (String.fromCharCode(input.next).toLowerCase() === 'e') {
    const toDigits = signCodes.has(input.peek(1)) ? 2 : 1
    if (isDigit(input.peek(toDigits))) input.advance(toDigits)
  }
  acceptRun(input, terms.Number, isDigit)
})

export const titleText = new ExternalTokenizer((input) => {
  if (!endsLine(input.next) && !isSpace(input.next)) acceptRun(input, terms.TitleText, (code) => !endsLine(code))
})
