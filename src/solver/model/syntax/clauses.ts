/** Mistakes in square brackets, and in the clauses that begin with `for`, `by`, `to`, `at`, `when` and `over`. */
import { quote } from '../source.ts'
import { PRIMES } from './characters.ts'
import { atToken, isOperand, keywordOf, openBrackets, type Mistake, type Site } from './site.ts'

export function wrongLoop(site: Site): Mistake | undefined {
  const { text, token, at } = site
  if (/^for +[^ =]+ *(?:in\b|=)/i.test(text)) {
    return { from: 0, to: 3, message: "A loop follows its statement, as in “u[i]' = -u[i] for i in 1..N”." }
  }
  if (/^for$/i.test(token)) {
    const advice = "It goes after an equation, as in “u[i]' = -u[i] for i in 1..N”, or in “sum(u[i] for i in 1..N)”."
    return atToken(site, `“for” cannot stand here. ${advice} Each takes one loop.`)
  }
  const loop = /[^ =+*/^(,-] +for\b(?: +[^ =]+)? *(?:in\b[^,]*)?$/i.exec(text.slice(Math.max(0, at - 200), at))?.[0]
  if (!loop || (loop.includes('..') && !/^(?:\.|\.\.|step|by)$/i.test(token))) return
  return atToken(site, 'A loop is written “for i in 1..N”, with two points, and counts up in steps of 1.')
}

export function wrongBrackets(site: Site): Mistake | undefined {
  const { text, token, at, previous, previousAt } = site
  if (token === '[') {
    const index = /^\[[^[\]]*\]/.exec(text.slice(at))?.[0] ?? '[i]'
    const primes = previous.search(new RegExp(`[${PRIMES}]`))
    if (primes > 0) {
      const mended = previous.slice(0, primes) + index + previous.slice(primes)
      return { from: previousAt, to: at + 1, message: `The prime follows the index. Write ${quote(mended)}.` }
    }
    if (previous === ']') return atToken(site, 'Only a name takes an index, and only one, as in “u[i]”.')
    if (previous)
      return atToken(site, '“[” cannot be used here. Group with round brackets; a unit belongs in a comment.')
  }
  const open = openBrackets(text, at).pop()
  const inSquare = open !== undefined && text[open] === '['
  if (token === '..' && text[at + 2] !== '.') {
    const advice = inSquare
      ? 'To add elements up, write “sum(u[i] for i in 1..N)”; a list names each of its entries.'
      : 'A stretch of time is written “over A to B”.'
    return atToken(site, `A range stands only after “for i in” or in an index on the left of “=”. ${advice}`)
  }
  if (!token && previous === ']' && /^(?:state|slow|fast)$/.test(keywordOf(text)))
    return atToken(site, 'An array needs “=” and a start value, as in “state u[1..N] = 0”.')
  if (token === ',' && open !== undefined && /\bfor\b/i.test(text.slice(open, at)))
    return atToken(site, 'A sum takes one loop. For two, write “sum(sum(… for j in 1..N) for i in 1..N)”.')
  if (token === ',' && !inSquare && open !== undefined && /= *$/.test(text.slice(0, open)))
    return atToken(site, 'A list stands in square brackets, as in “[1, 2, 3]”.')
  if (!inSquare) return
  if (token === ':') return atToken(site, 'A range is written with two points, as in “1..N”.')
  if (isOperand(text.slice(0, open).trimEnd().slice(-1))) {
    return token === ','
      ? atToken(site, 'An array has one index. Number a grid in one row, as in “u[i + N*j]”.')
      : undefined
  }
  if (token === ';' || (isOperand(token) && isOperand(previous) && text[at - 1] === ' '))
    return atToken(site, 'The entries of a list are separated by commas, as in “[1, 2, 3]”.')
  if (token === ']' && previous === ',')
    return { from: previousAt, to: previousAt + 1, message: 'Nothing follows this comma. Remove it.' }
}

export function wrongJump(site: Site): Mistake | undefined {
  const { text } = site
  if (keywordOf(text) !== 'jump') return
  const changes = /^jump +[^ []+(?:\[.*\]\S*)? +(?:by|to)\b/i.test(text)
  if (changes && /\b(?:at|when)\b/i.test(text)) {
    if (!/^(?:at|when|every)$/i.test(site.token)) return
    const advice = 'To let it depend on a condition, write its amount as “if(condition, AMOUNT, 0)”.'
    return atToken(site, `A jump has one “at”, which repeats every period, or one “when”. ${advice}`)
  }
  const advice = changes
    ? 'Say when it comes: “at PHASE” for every period, or “when CONDITION”.'
    : 'Write “jump STATE by AMOUNT at PHASE” or “jump STATE to VALUE when CONDITION”.'
  return atToken(site, `${quote(text)} is not a whole jump. ${advice}`)
}

export function wrongWindow(site: Site): Mistake | undefined {
  const { text, token, at, previous } = site
  if (keywordOf(text) !== 'goal') return
  const inWindow = /\) *over\b/i.test(text.slice(0, at)) && !/\bto\b/i.test(text.slice(0, at))
  if (!inWindow && !/^over$/i.test(token) && !(previous === ')' && /^(?:from|during|between|in|at|last)$/i.test(token)))
    return
  return atToken(site, 'A goal is limited in time after its brackets, by “over last period” or “over A to B”.')
}
