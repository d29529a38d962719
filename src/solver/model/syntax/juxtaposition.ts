/** Two operands with nothing between them: mostly a product without its `*`, but not always. */
import { quote } from '../source.ts'
import { isOperand, keywordOf, patch, type Mistake, type Site } from './site.ts'

const SUPERSCRIPT = /^[⁺⁻⁰¹²³⁴-⁹]/
const FUNCTION = '(?:a?(?:sin|cos|tan)h?|exp|log|ln|sqrt|abs)'
const IS_FUNCTION = new RegExp(`^${FUNCTION}$`, 'i')
const RAISED_FUNCTION = new RegExp(`\\b${FUNCTION}(?:\\^-?\\d|[⁻¹²³⁴]+)$`, 'i')
/** How much of the text around the gap is looked at. */
const CONTEXT = 40

export function missingOperator(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  const closed = previous === ')' || previous === ']' || SUPERSCRIPT.test(previous)
  if (!(closed || isOperand(previous)) || !(token === '(' || isOperand(token))) return
  if (/^(?:and|or|not)$/i.test(previous)) return

  const left = (closed && /[^ ()=*/+-]*(?:\([^()]*\)|\[[^[\]]*\])?[⁺⁻⁰¹²³⁴-⁹]*$/.exec(before(site))![0]) || previous
  const right = (token === '(' && /^\([^()]*\)/.exec(text.slice(at, at + CONTEXT))?.[0]) || token
  const range = { from: previousAt + previous.length - left.length, to: at + right.length }
  const written = quote(text.slice(range.from, range.to))
  const advice = otherMeaning(site)
  if (advice) return { ...range, message: `${written} cannot be read. ${advice}` }

  const unit = isNumber(previous) && token !== '(' && token !== 'π' ? '; a unit belongs in a comment' : ''
  const mistake = {
    ...range,
    message: `${written} has no operator. To multiply, write ${quote(`${left}*${right}`)}${unit}.`,
  }
  if (text[at - 1] === ' ') return { ...mistake, patched: patch(text, at - 1, '*') }
  return closed ? mistake : { ...mistake, patched: patch(text, previousAt, ' '.repeat(previous.length)) }
}

function isNumber(token: string): boolean {
  return /^\.?\d/.test(token)
}

function before({ text, previous, previousAt }: Site): string {
  return text.slice(Math.max(0, previousAt - CONTEXT), previousAt) + previous
}

function otherMeaning(site: Site): string | undefined {
  const { text, token, at, previous, previousAt } = site
  if (/^(?:if|then|else)$/i.test(token) || /^if$/i.test(previous)) return 'A choice is written “if(condition, a, b)”.'
  if (keywordOf(text) === 'goal' && text.slice(0, previousAt).trim().length === 'goal'.length) {
    return `Put the goal's expression in brackets, as in ${quote(`${previous}(${text.slice(at)})`)}.`
  }
  if (IS_FUNCTION.test(previous)) return `Write ${quote(`${previous}(${token})`)}.`
  if (token === 'mod') return 'A remainder is written “mod(a, b)”.'
  if (RAISED_FUNCTION.test(before(site)))
    return 'Write a power of a function as “sin(x)^2”, and its inverse as “asin(x)”.'
  if (!isNumber(previous)) return
  const after = text.slice(previousAt + previous.length, at + CONTEXT)
  if (/^[dD][-+]?\d/.test(after)) return 'An exponent is written with “e”, as in “1e-6”.'
  if (/^ ?x ?10(?![\w.])/.test(after)) return 'Write a power of ten as in “2e-6” or “2*10^-6”.'
  if (/^(?:[_.]?\d|[eE]$)/.test(token)) return 'Write a number in one piece, as in “12000.5” or “1e-6”.'
}
