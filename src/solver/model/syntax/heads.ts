/** How statements begin. The tokenizer and the division of a text into statements must agree on this. */
import { NAME, OPERATOR_SYMBOLS, PRIMES, SPACE, countPrimes, lazyPattern } from './characters.ts'

const GAP = `${SPACE}*`
const ASSIGNS = `${GAP}=(?!=)`
/** Any word will do here, so these patterns need no table of letters. */
const WORD_PART = `[^\\s${OPERATOR_SYMBOLS}!()[\\]#⁺⁻]`
const ARGUMENTS = `${GAP}\\([^()=]*\\)`

const INDEX = `${GAP}\\[[^=]*\\]${GAP}[${PRIMES}]*`

const DEFINED_HERE = new RegExp(`^(?:${GAP}[${PRIMES}]+|${ARGUMENTS}|${INDEX})?${ASSIGNS}`)
const STATEMENT = new RegExp(
  `^${GAP}(?:(?:title|param|slow|fast|state|jump|goal)${SPACE}+(?!(?:and|or|at|when|for|to)\\b)(?![⁰¹²³⁴-⁹])${WORD_PART}` +
    `|(?:d\\^?2${GAP})?${WORD_PART}+(?:${ARGUMENTS}|${INDEX})?(?:${GAP}/${GAP}dt(?:\\^?2|²)?)?${ASSIGNS})`,
  'i',
)
const LEIBNIZ = /^d[^=]*\/\s*dt/
const derivative = lazyPattern(
  `^d(?:(?:\\^?2|²)(?=[^/]*/${GAP}dt(?:\\^?2|²)))?${GAP}(\\(${GAP})?(${NAME})([${PRIMES}]*)(${GAP}\\))?` +
    `${GAP}/${GAP}dt(\\^?2|²)?(?=${ASSIGNS})`,
)

/** Whether the text after a word makes it the name being defined, as in `slow = 1` or `goal(x) = x`. */
export function definesWord(rest: string): boolean {
  return DEFINED_HERE.test(rest)
}

/** Whether a line can only be a new statement. An unclosed bracket does not swallow such a line. */
export function startsStatement(line: string): boolean {
  return STATEMENT.test(line)
}

/** After a list's trailing comma, `b = 2` is the next item and not a new statement. */
export function startsItem(line: string): boolean {
  return /^\s*[^\s=(/[]+(?:\[[^=]*)?\s*=/.test(line)
}

/** Reads `da/dt`, `d(a)/dt` or `d²a/dt²` from the start of an equation. */
export function readDerivative(line: string): { name: string; primes: number; length: number } | null {
  const match = LEIBNIZ.test(line) && derivative().exec(line)
  if (!match) return null
  const [text, open, name, primes, close, squared] = match
  if (!open !== !close || !squared === /^d(\^?2|²)/.test(text)) return null
  return { name, primes: countPrimes(primes) + (squared ? 2 : 1), length: text.length }
}
