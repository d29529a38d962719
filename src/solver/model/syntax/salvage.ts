import { NAME, NAME_PART, PRIMES, canonicalName, countPrimes, lazyPattern } from './characters.ts'
import { readDerivative } from './heads.ts'
import type { Node, Statement, Variable } from './nodes.ts'
import type { Chunk } from './split.ts'

const variable = lazyPattern(`(?<!${NAME_PART})(${NAME})([${PRIMES}]*)`, 'gu')
const ASSIGNS = / *=(?!=)/y
const LISTS = /^(?:param|slow|fast|state)$/

/** What a statement with a syntax error was meant to define, so that each use of that is not one more error. */
export function salvage({ from, text }: Chunk): Statement {
  const range = { from, to: from + text.length }
  const value: Node = { kind: 'invalid', operands: [], ...range }
  const derivative = readDerivative(text)
  if (derivative) {
    const { name, primes, length } = derivative
    return { kind: 'equation', target: { kind: 'variable', name, primes, from, to: from + length }, value, ...range }
  }

  const variables = Array.from(text.matchAll(variable()), (match): Variable => {
    const start = from + match.index
    return { kind: 'variable', name: match[1], primes: countPrimes(match[2]), from: start, to: start + match[0].length }
  })
  const assigned = variables.filter(({ to }) => {
    ASSIGNS.lastIndex = to - from
    return ASSIGNS.test(text)
  })
  const [first] = variables
  const keyword = first?.from === from ? canonicalName(first.name).toLowerCase() : ''

  if (keyword && assigned.length === 1 && assigned[0] === first) {
    return { kind: 'equation', target: first, value, ...range }
  }
  if (keyword === 'goal') return { kind: 'goal', value, ...range }

  // In a list, every name after the keyword or a comma is meant as an item; elsewhere, any name left of the `=`.
  const isList = LISTS.test(keyword)
  const equals = from + text.search(/[=:]|<-|$/)
  const names = variables.filter((name) => name.from < equals || (isList && /, ?$/.test(before(name))))
  return {
    kind: 'unreadable',
    names: keyword === 'jump' ? [] : [...new Set([...names, ...assigned])],
    isList,
    ...range,
  }

  function before(name: Variable): string {
    return text.slice(Math.max(0, name.from - from - 2), name.from - from)
  }
}
