/** Advice on notation from other languages and from print. */
import { quote } from '../source.ts'

export interface ForeignSymbol {
  from: number
  symbol: string
  message: string
  /** Something no longer than the symbol that parses in its place. */
  standIn?: string
}

const COMMENT = 'A comment begins with “#”.'

const SYMBOLS: [pattern: RegExp, advice: string, standIn?: string][] = [
  [/\/\/|\/\*/y, COMMENT],
  [/%/y, `${COMMENT} A remainder is written “mod(a, b)”, and 5% is 0.05.`],
  [/&&?|∧/y, 'Write “and”.', '*'],
  [/\|\||∨/y, 'Write “or”.', '*'],
  [/\|/y, 'An absolute value is written “abs(x)”, and alternatives with “or”.'],
  [/~=|<>|\/=/y, 'Write “!=”.', '!='],
  [/=>/y, 'Write “>=”.', '>='],
  [/=</y, 'Write “<=”.', '<='],
  [/!(?!=)|[~¬]/y, `A negation is written “not”. ${COMMENT}`],
  [/:=|<-|←/y, 'Write “=”.', '='],
  [/\?/y, 'A choice is written “if(condition, a, b)”.'],
  [/:/y, 'A keyword needs no colon, and a definition or the name of a goal takes “=”.'],
  [/;/y, 'Give each statement its own line, and separate items and arguments with commas.'],
  [/[{}]/y, 'Group with round brackets, and write a list as “[1, 2, 3]”.'],
  [/∞/y, 'A run that lasts until the motion repeats has “horizon = inf”.'],
  [/\.\.\.|…|\\$/y, 'To continue a line, end it with an operator, or put the expression in brackets.'],
  [/\\/y, 'Write names without a backslash, and a fraction as “(a) / (b)”.'],
  [/\.[*/^]/y, 'All values are single numbers: leave out the point.', '*'],
  [/\.(?=[a-z])/iy, 'A name has only letters, digits and “_”, and a function has no prefix: “sin(x)”.'],
  [/√/y, 'Write “sqrt(x)”.', ''],
  [/°/y, 'Angles are in radians: multiply degrees by “pi/180”. A unit belongs in a comment.', ''],
  [/∂/y, "A derivative is written “y'” or “dy/dt”."],
  [/—/y, 'For a minus, write “-”.', '-'],
  [/\uFFFD/y, 'It stands for a character that was lost when the file was saved. Type that again, and save as UTF-8.'],
]

/** Characters of the language; one of these out of place is a matter of grammar. */
const KNOWN = /^[\p{L}\d_ .+\-*/^()[\],<>=!'’′″"−–·×≤≥≠⁺⁻⁰¹²³⁴-⁹]/u

/** Explains the symbol at which parsing stopped. Its first character may have passed as an operator or a number. */
export function adviceOnSymbol(text: string, at: number): ForeignSymbol | undefined {
  for (const [pattern, advice, standIn] of SYMBOLS) {
    for (const from of [at, at - 1]) {
      pattern.lastIndex = Math.max(0, from)
      const symbol = pattern.exec(text)?.[0]
      if (!symbol || from + symbol.length <= at) continue
      return { from, symbol, standIn, message: `${quote(symbol)} cannot be used here. ${advice}` }
    }
  }
  if (at >= text.length || KNOWN.test(text.slice(at, at + 2))) return undefined
  const code = text.codePointAt(at)!
  const symbol = String.fromCodePoint(code)
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`
  const shown = /\p{C}/u.test(symbol) ? `The invisible character ${number}` : `${quote(symbol)} (${number})`
  return { from: at, symbol, message: `${shown} cannot be used here. Remove it, or type it again in plain characters.` }
}
