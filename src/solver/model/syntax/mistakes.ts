/** Turns "no parse here" into what was probably meant, and how to write that. */
import { quote, type Range } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { NAME, NAME_PART, PRIMES, lazyPattern } from './characters.ts'
import { adviceOnSymbol } from './foreign.ts'

export interface Mistake extends Range {
  message: string
  /** The statement without the mistake and of the same length, in which to look for more. */
  patched?: string
}

/** The place at which parsing stopped. */
interface Site {
  text: string
  /** The token that does not fit, which is empty at the end of the text, and its offset. */
  token: string
  at: number
  /** The token before it, and its offset. */
  previous: string
  previousAt: number
}

const NUMBER = '(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+−]?\\d+)?'
const TOKEN = `${NUMBER}|${NAME}[${PRIMES}]*|\\*\\*|[<>=!]=|[^ ]`
const tokens = lazyPattern(TOKEN, 'gu')
const operand = lazyPattern(`^(?:\\.?\\d|${NAME_PART})`)
const SUPERSCRIPT = /^[⁺⁻⁰¹²³⁴-⁹]/
const KEYWORDS = ['title', 'param', 'slow', 'fast', 'jump', 'goal']
const FORMS = new Map([
  ['param', 'param a = 1, b = 2'],
  ['slow', 'slow y = 0, z = 1'],
  ['fast', "fast u = 0, u' = 0"],
  ['jump', 'jump u by 1 at 0'],
  ['goal', 'goal final(y)'],
])
const KEYWORD_SYNONYMS: [RegExp, string][] = [
  [/^(?:par|params|parameters?|const|constants?|let|number)$/, '“param”'],
  [/^(?:init|initial|states?|var|variables?)$/, '“slow” or “fast”'],
  [/^(?:name|model)$/, '“title”'],
  [/^(?:output|objective|target)$/, '“goal”'],
]

const RULES = [
  wrongTitle,
  leadingOperator,
  decimalComma,
  foreignSymbol,
  wrongOpening,
  wrongLeftSide,
  wrongListItem,
  unbalanced,
  wrongJump,
  secondEquals,
  missingOperator,
  unfinished,
]

export function explainMistake(text: string, offset: number): Mistake {
  const site = locate(text, offset)
  for (const rule of RULES) {
    const mistake = rule(site)
    if (mistake) return mistake
  }
  const { token, previous } = site
  const advice = operand().test(previous) ? 'Remove it.' : 'Put a number or a name before it, or remove it.'
  return atToken(
    site,
    `${quote(token)} cannot ${previous ? `follow ${quote(previous)}` : 'begin a statement'}. ${advice}`,
  )
}

function locate(text: string, offset: number): Site {
  const site = { text, token: '', at: text.length, previous: '', previousAt: 0 }
  for (const { 0: token, index } of text.matchAll(tokens())) {
    if (index + token.length > offset) return { ...site, token, at: index }
    site.previous = token
    site.previousAt = index
  }
  return site
}

function atToken({ token, at, previous, previousAt }: Site, message: string): Mistake {
  return token
    ? { from: at, to: at + token.length, message }
    : { from: previousAt, to: previousAt + previous.length, message }
}

function patch(text: string, from: number, replacement: string): string {
  return text.slice(0, from) + replacement + text.slice(from + replacement.length)
}

function keywordOf(text: string): string {
  return /^([a-z]+)(?![^ :]| *=)/i.exec(text)?.[1].toLowerCase() ?? ''
}

function openBrackets(text: string, before: number): number[] {
  const open: number[] = []
  for (let i = 0; i < before; i++) {
    if (text[i] === '(') open.push(i)
    else if (text[i] === ')') open.pop()
  }
  return open
}

function wrongTitle({ text }: Site): Mistake | undefined {
  const match = /^(title|goal) *= *(?=["'“]|\p{L}+ +\p{L})/iu.exec(text)
  if (!match) return
  const to = text.indexOf('=') + 1
  return {
    from: to - 1,
    to,
    message: `${quote(match[1])} takes no “=”. Write ${quote(`${match[1]} ${text.slice(match[0].length)}`)}.`,
  }
}

function leadingOperator(site: Site): Mistake | undefined {
  if (site.at > 0 || !/^(?:[-+*^−·×]|\/(?![/*]))/.test(site.text)) return
  const advice = 'To continue a line, end it with the operator, or put the expression in brackets.'
  return atToken(site, `A line cannot begin with ${quote(site.token)}. ${advice}`)
}

function decimalComma({ text, token, at, previous }: Site): Mistake | undefined {
  const comma = token === ',' ? at : previous === ',' ? at - 1 : -1
  if (comma < 1 || !/^\d,\d$/.test(text.slice(comma - 1, comma + 2))) return
  let from = comma
  while (/[\d.]/.test(text[from - 1] ?? '')) from--
  const to = comma + /^(?:[,.]\d+)+(?:[eE][-+]?\d+)?/.exec(text.slice(comma))![0].length
  const written = text.slice(from, to)
  const asDecimal = /^[\d.]+,[^,.]+$/.test(written) && quote(written.replaceAll('.', '').replace(',', '.'))
  const asThousands = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(written) && quote(written.replaceAll(',', ''))
  const fixes = [asDecimal, asThousands].filter(Boolean).join(' or ') || 'it with a decimal point'
  const message = `${quote(written)} is not a number: the comma separates items. Write ${fixes}.`
  return { from, to, message, patched: patch(text, from, '1'.padEnd(written.length)) }
}

function foreignSymbol({ text, at }: Site): Mistake | undefined {
  const found = adviceOnSymbol(text, at)
  if (!found) return
  const { from, symbol, message, standIn } = found
  const mistake = { from, to: from + symbol.length, message }
  return standIn === undefined ? mistake : { ...mistake, patched: patch(text, from, standIn.padEnd(symbol.length)) }
}

/** The first word is neither a keyword nor followed by `=`. */
function wrongOpening(site: Site): Mistake | undefined {
  const { text, token, previous, previousAt } = site
  if (previousAt > 0 || !previous || (token && !operand().test(token))) return
  const word = previous.toLowerCase()
  const here = { from: 0, to: previous.length }
  if (FORMS.has(word)) return { ...here, message: `${quote(text)} is incomplete. Write it like “${FORMS.get(word)}”.` }
  if (/^(?:period|horizon|start|reference)$/.test(word)) {
    return { ...here, message: `“=” is missing. Write ${quote(`${previous} = ${text.slice(site.at) || '…'}`)}.` }
  }
  const synonym = KEYWORD_SYNONYMS.find(([pattern]) => pattern.test(word))?.[1]
  const meant = nearest(word, KEYWORDS)
  const advice = synonym
    ? ` Did you mean ${synonym}?`
    : didYouMean(meant) || ' Write “name = expression”, with no space in the name, or begin a comment with “#”.'
  return { ...here, message: `${quote(text)} is not a statement.${advice}` }
}

function wrongLeftSide({ text, at }: Site): Mistake | undefined {
  const equals = text.search(/(?<![<>=!])=(?!=)/)
  if (FORMS.has(keywordOf(text)) || (equals >= 0 && equals < at)) return
  if (equals < 0) {
    const message = `${quote(text)} is not a statement. Write “name = expression”, or begin a comment with “#”.`
    return { from: 0, to: text.length, message }
  }
  const left = text.slice(0, equals).trimEnd()
  const initial = /^([^()]+)\( *0 *\)$/.exec(left)
  const advice = initial
    ? `Give a start value where the state is declared, as in ${quote(`slow ${initial[1]} = ${text.slice(equals + 1).trim()}`)}.`
    : /\( *t *\)$/.test(left)
      ? 'Leave out “(t)”.'
      : /\( *\)$/.test(left)
        ? 'Leave out the empty brackets.'
        : "Only a name, “f(x)” or one derivative can: solve for it, as in “u'' = (F - k*u) / m”."
  return {
    from: 0,
    to: left.length,
    message: `${quote(left || '=')} cannot stand on the left of an equation. ${advice}`,
  }
}

function wrongListItem(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  const keyword = keywordOf(text)
  if (!/^(?:param|slow|fast)$/.test(keyword) || openBrackets(text, at).length > 0) return
  const before = text.slice(0, previousAt).trimEnd()
  if (previous === ',' && !token)
    return { ...atToken(site, 'Nothing follows this comma. Remove it.'), patched: patch(text, previousAt, ' ') }
  if (before.length === keyword.length || before.endsWith(',')) {
    const what = keyword === 'param' ? 'value' : 'start value'
    const message = `${quote(previous)} needs “=” and a ${what}, as in ${quote(`${keyword} ${previous} = 1`)}.`
    return { from: previousAt, to: previousAt + previous.length, message }
  }
  if (operand().test(token) && /^ *=(?!=)/.test(text.slice(at + token.length))) {
    const patched = text[at - 1] === ' ' ? patch(text, at - 1, ',') : text
    return { ...atToken(site, `A comma is missing before ${quote(token)}.`), patched }
  }
}

function unbalanced(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  const open = openBrackets(text, at).pop()
  if (token === ')' && open === undefined) {
    return { ...atToken(site, 'This “)” closes no bracket. Remove it, or add the “(”.'), patched: patch(text, at, ' ') }
  }
  if (token === ')' && previous === '(') {
    return { from: previousAt, to: at + 1, message: 'The brackets “()” are empty. Fill them or remove them.' }
  }
  if (token || open === undefined) return
  return { from: open, to: open + 1, message: `The bracket of ${quote(text.slice(open))} is never closed. Add a “)”.` }
}

function wrongJump(site: Site): Mistake | undefined {
  const { text } = site
  if (keywordOf(text) !== 'jump' || (/^jump +\S+ +by\b/i.test(text) && /\bat\b/i.test(text))) return
  return atToken(site, `${quote(text)} is not a whole jump. Write “jump STATE by AMOUNT at PHASE”.`)
}

function secondEquals(site: Site): Mistake | undefined {
  const { text, token, at } = site
  if (token === ',' && openBrackets(text, at).length === 0) {
    return atToken(site, 'Only “param”, “slow” and “fast” take a list with “,”. Give each statement its own line.')
  }
  if (token !== '=') return
  const advice =
    keywordOf(text) === 'goal'
      ? 'A goal has the form “goal final(y)” or “goal time(y >= 1)”.'
      : 'To compare, write “==”, “<=” or “>=”; otherwise give each statement its own line.'
  return { ...atToken(site, `This “=” defines nothing. ${advice}`), patched: patch(text, at, '<') }
}

function missingOperator(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  const closed = previous === ')' || SUPERSCRIPT.test(previous)
  if (!(closed || operand().test(previous)) || !(token === '(' || operand().test(token))) return
  if (/^(?:and|or|not)$/i.test(previous)) return
  const to = at + token.length
  const written = text.slice(previousAt, to)
  const mistake = { from: previousAt, to, message: `${quote(written)} has no operator. ${operatorAdvice(site)}` }
  if (text[at - 1] === ' ') return { ...mistake, patched: patch(text, at - 1, '*') }
  return closed ? mistake : { ...mistake, patched: patch(text, previousAt, ' '.repeat(previous.length)) }
}

function operatorAdvice({ text, token, at, previous, previousAt }: Site): string {
  const afterNumber = /^\.?\d/.test(previous)
  if (/^(?:if|then|else)$/i.test(token) || /^if$/i.test(previous)) return 'A choice is written “if(condition, a, b)”.'
  if (/^(?:a?(?:sin|cos|tan)h?|exp|log|ln|sqrt|abs)$/i.test(previous)) return `Write ${quote(`${previous}(${token})`)}.`
  if (token === 'mod') return 'A remainder is written “mod(a, b)”.'
  if (SUPERSCRIPT.test(previous) && /(?:sin|cos|tan)h?$/.test(text.slice(0, previousAt))) {
    return 'A power of a function is written after its argument, as in “sin(x)^2”.'
  }
  if (afterNumber && /^[dD][-+]?\d/.test(text.slice(at))) return 'An exponent is written with “e”, as in “1e-6”.'
  if (afterNumber && /^(?:[_.]?\d|[eE]$)/.test(token)) return 'Write a number in one piece, as in “12000.5” or “1e-6”.'
  const product = `To multiply, write ${quote(`${previous}*${token}`)}`
  return afterNumber && token !== '(' ? `${product}; a unit belongs in a comment.` : `${product}.`
}

function unfinished(site: Site): Mistake | undefined {
  if (!site.token)
    return atToken(site, `The statement stops after ${quote(site.previous)}. Complete it, or remove that.`)
}
