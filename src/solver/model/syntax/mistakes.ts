/** Turns "no parse here" into what was probably meant, and how to write that. */
import { quote } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { PRIMES } from './characters.ts'
import { adviceOnSymbol } from './foreign.ts'
import { wrongBrackets, wrongJump, wrongLoop, wrongWindow } from './clauses.ts'
import { missingOperator } from './juxtaposition.ts'
import { atToken, isOperand, keywordOf, locate, openBrackets, patch, type Mistake, type Site } from './site.ts'

const KEYWORDS = ['title', 'param', 'slow', 'fast', 'state', 'jump', 'goal']
const FORMS = new Map([
  ['param', 'param a = 1, b = 2'],
  ['slow', 'slow y = 0, z = 1'],
  ['fast', "fast u = 0, u' = 0"],
  ['state', 'state y = 0, z = 1'],
  ['jump', 'jump u by 1 at 0'],
  ['goal', 'goal final(y)'],
])
const KEYWORD_SYNONYMS: [RegExp, string][] = [
  [/^(?:par|params|parameters?|const|constants?|let|number)$/, '“param”'],
  [/^(?:init|initial|states|var|variables?)$/, '“state”'],
  [/^(?:name|model)$/, '“title”'],
  [/^(?:output|objective|target)$/, '“goal”'],
]

const RULES = [
  wrongTitle,
  leadingOperator,
  decimalComma,
  wrongLoop,
  wrongBrackets,
  foreignSymbol,
  wrongOpening,
  wrongLeftSide,
  wrongListItem,
  unbalanced,
  wrongJump,
  wrongWindow,
  misplacedPrime,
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
  const advice = /^[-+*/^=<>(,]|^$/.test(previous) ? 'Put a number or a name before it' : 'Add brackets'
  return atToken(
    site,
    `${quote(token)} cannot ${previous ? `follow ${quote(previous)}` : 'begin a statement'}. ${advice}, or remove it.`,
  )
}

function wrongTitle({ text }: Site): Mistake | undefined {
  const match = /^(title) *= *(?=["'“]|\p{L}+ +\p{L})/iu.exec(text)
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
  if (previousAt > 0 || !previous || (token && !isOperand(token))) return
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
  const message = `${quote(left || '=')} cannot stand on the left of an equation. ${leftSideAdvice(left, text.slice(equals + 1).trim())}`
  return { from: 0, to: left.length, message }
}

function leftSideAdvice(left: string, right: string): string {
  const [, name, argument] = /^([^()]+)\( *(?:([0t]) *)?\)$/.exec(left) ?? []
  if (argument === '0')
    return `Give a start value where the state is declared, as in ${quote(`state ${name} = ${right}`)}.`
  if (name) return `Write ${quote(name)} alone.`
  const element = /^d *([^ [\]]+\[.*\]) *\/ *dt$/.exec(left)?.[1]
  if (element) return `The derivative of an element is written ${quote(`${element}'`)}.`
  if (/^d *\/ *dt/.test(left)) return "A derivative is written “y'” or “dy/dt”."
  return "Only a name, “f(x)” or one derivative can: solve for it, as in “u'' = (F - k*u) / m”."
}

function wrongListItem(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  const keyword = keywordOf(text)
  if (!/^(?:param|slow|fast|state)$/.test(keyword) || openBrackets(text, at).length > 0) return
  const before = text.slice(0, previousAt).trimEnd()
  if (previous === ',' && !token)
    return { ...atToken(site, 'Nothing follows this comma. Remove it.'), patched: patch(text, previousAt, ' ') }
  if (
    token === '(' &&
    /^\( *0 *\)/.test(text.slice(at)) &&
    (before.length === keyword.length || before.endsWith(','))
  ) {
    return atToken(site, `A start value needs no “(0)”. Write ${quote(`${keyword} ${previous} = …`)}.`)
  }
  if (isOperand(previous) && (before.length === keyword.length || before.endsWith(','))) {
    const what = keyword === 'param' ? 'value' : 'start value'
    const message = `${quote(previous)} needs “=” and a ${what}, as in ${quote(`${keyword} ${previous} = 1`)}.`
    return { from: previousAt, to: previousAt + previous.length, message }
  }
  if (isOperand(token) && /^ *=(?!=)/.test(text.slice(at + token.length))) {
    const patched = text[at - 1] === ' ' ? patch(text, at - 1, ',') : text
    return { ...atToken(site, `A comma is missing before ${quote(token)}.`), patched }
  }
}

function unbalanced(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  const open = openBrackets(text, at).pop()
  const closes = token === ')' || token === ']'
  if (open === undefined) {
    const message = `This “${token}” closes no bracket. Remove it, or add the “${token === ')' ? '(' : '['}”.`
    return closes ? { ...atToken(site, message), patched: patch(text, at, ' ') } : undefined
  }
  const closing = text[open] === '(' ? ')' : ']'
  if (token === closing && previous === text[open]) {
    const message = `The brackets “${previous}${token}” are empty. Fill them or remove them.`
    return { from: previousAt, to: at + 1, message }
  }
  if (token && !(closes && token !== closing)) return
  const message = `The bracket of ${quote(text.slice(open, at))} is never closed. Add a “${closing}”.`
  return { from: open, to: open + 1, message }
}

function secondEquals(site: Site): Mistake | undefined {
  const { text, token, at } = site
  if (token === ',' && openBrackets(text, at).length === 0) {
    return atToken(
      site,
      'Only “param”, “state”, “slow” and “fast” take a list with “,”. Give each statement its own line.',
    )
  }
  if (token !== '=') return
  const advice =
    keywordOf(text) === 'goal'
      ? 'A goal has the form “goal final(y)”, “goal peak = max(y)” or “goal time(y >= 1)”.'
      : 'To compare, write “==”, “<=” or “>=”; otherwise give each statement its own line.'
  const mistake = atToken(site, `This “=” defines nothing. ${advice}`)
  return openBrackets(text, at).length > 0 ? { ...mistake, patched: patch(text, at, '<') } : mistake
}

function misplacedPrime(site: Site): Mistake | undefined {
  if (!site.token || !PRIMES.includes(site.token)) return
  return atToken(site, `${quote(site.token)} must follow the name of a state, as in “u'”. Write other derivatives out.`)
}

function unfinished(site: Site): Mistake | undefined {
  if (!site.token)
    return atToken(site, `The statement stops after ${quote(site.previous)}. Complete it, or remove that.`)
}
