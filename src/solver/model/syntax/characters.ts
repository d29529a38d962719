/** What counts as a letter, a prime or a space, as sources of regular expressions with the flag `u`. */

/** Unicode files some look-alikes of the prime and the caret under letters. */
const NOT_A_SYMBOL = '(?![ʹʺʼˆ])'
export const NAME_START = `(?:${NOT_A_SYMBOL}[\\p{L}\\p{Nl}_])`
export const NAME_PART = `(?:${NOT_A_SYMBOL}[\\p{L}\\p{Nl}\\p{M}\\p{Nd}_₀-₉])`
export const NAME = `${NAME_START}${NAME_PART}*`

const SINGLE_PRIMES = "'’′‘´ʹʼ"
const DOUBLE_PRIMES = '″"”ʺ'
export const PRIMES = SINGLE_PRIMES + DOUBLE_PRIMES + '‴'

/** The characters after which a line goes on. */
export const OPERATOR_SYMBOLS = '+\\-*/^=<>,−–‐‑·×⋅∙∗÷∕⁄ˆ≤⩽≥⩾≠'

/** Spaces other than the plain one, marks without width, and the end-of-file mark of DOS. */
export const ODD_SPACES = '\\t\\v\\f\\x1A\\xA0\\u1680\\u2000-\\u200B\\u200E\\u200F\\u202F\\u205F-\\u2061\\u3000\\uFEFF'
export const SPACE = `[ ${ODD_SPACES}]`

/** Compiles on first use: a pattern with Unicode's letters costs a millisecond, and most texts need few of them. */
export function lazyPattern(source: string, flags = 'u'): () => RegExp {
  let pattern: RegExp | undefined
  return () => (pattern ??= new RegExp(source, flags))
}

export function countPrimes(primes: string): number {
  let count = 0
  for (const prime of primes) count += SINGLE_PRIMES.includes(prime) ? 1 : DOUBLE_PRIMES.includes(prime) ? 2 : 3
  return count
}

/** Normalising takes quadratic time on a long run of accents. */
const LONGEST_NORMALISED = 256
const NOT_ASCII = /[^ -~]/
/** The micro and ohm signs, ligatures, and the mathematical italics that come with text copied from a PDF. */
const LOOK_ALIKES = /[µℎ\uFB00-\uFB06\u{1D400}-\u{1D7CB}]/gu

/** One spelling for names that a reader cannot tell apart. */
export function canonicalName(name: string): string {
  if (!NOT_ASCII.test(name) || name.length > LONGEST_NORMALISED) return name
  return name.replace(LOOK_ALIKES, (letter) => letter.normalize('NFKC')).normalize('NFC')
}
