/** Indices, ranges and sums. */
import { WHOLE } from '../../algebra/special.ts'
import { FOLDS } from '../functions.ts'
import { quote } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { keyOf, type Bounds, type Element, type Fold, type Node } from '../syntax/nodes.ts'
import type { Declaration } from './declarations.ts'
import { BROKEN, LATE, UNKNOWN, Uses, VARYING, numberTerm, type Term } from './graph.ts'
import type { Resolver } from './resolve.ts'

/** NaN after an error. */
export function wholeNumber(term: Term, node: Node, resolver: Resolver): number {
  const advice = 'Only a list, such as “xs = [1, 2]”, takes an index that varies.'
  const { value } = resolver.scope.asConstant(term, node, 'An index', resolver, advice)
  if (Number.isNaN(value)) return NaN
  resolver.scope.markDiscrete(term)
  // Adding 0 turns −0 into 0.
  if (Math.abs(value - Math.round(value)) <= WHOLE) return Math.round(value) + 0
  resolver.fail(
    node,
    `An index is a whole number, but ${resolver.source.quote(node)} is ${value}. Change it, or use “round” or “floor”.`,
  )
  return NaN
}

/** The length is NaN after an error. A range that ends before it begins is empty, as 2..N-1 is for N = 2. */
export function countsOf(bounds: Bounds, resolver: Resolver): { first: number; length: number } {
  const [first, last] = bounds.operands.map((end) => wholeNumber(resolver.resolve(end), end, resolver))
  if (last < first && bounds.operands[1].kind === 'number' && !resolver.context.locals.size) {
    if (last < first - 1 || bounds.operands[0].kind === 'number') {
      const upwards = bounds.operands.map((end) => resolver.source.slice(end)).reverse()
      resolver.fail(bounds, `A range counts upwards. Write ${quote(upwards.join('..'))}.`)
      return { first, length: NaN }
    }
  }
  return { first, length: Math.max(0, last - first + 1) }
}

export function fold(node: Fold, resolver: Resolver): Term {
  const { graph } = resolver.scope
  const { callee, counter } = node
  const [body, bounds] = node.operands
  const op = FOLDS.get(keyOf(callee).toLowerCase())
  if (!op)
    return resolver.fail(
      callee,
      `Only “sum”, “min” and “max” take “for”. Write ${quote(`${callee.name}(sum(… for …))`)}, or one of these alone.`,
    )
  const isUnknown = bounds.operands.some((end) => resolver.resolve(end).uses & UNKNOWN)
  const { first, length } = countsOf(bounds, resolver)
  if (!(length > 0)) {
    resolver.counting(counter, LATE).check(body)
    if (length !== 0) return isUnknown ? LATE : BROKEN
    return op === 'add' ? numberTerm(0) : resolver.fail(bounds, `This range is empty, so it has no “${op}”. Widen it.`)
  }
  graph.spend(length)
  const terms: Term[] = []
  for (let i = 0; i < length; i++) terms.push(resolver.counting(counter, numberTerm(first + i)).resolve(body))
  const at = resolver.source.span(node)
  return graph.chain(terms, new Array(length - 1).fill(op), () => at)
}

export function element(node: Element, resolver: Resolver): Term {
  const { scope, source, context } = resolver
  const [written] = node.operands
  const index = resolver.resolve(written)
  const array = indexed(node, resolver)
  if (!array) return BROKEN
  if (context.idle) return LATE
  if ((scope.termOf(array).uses | index.uses) & Uses.error) return BROKEN
  if (index.uses & UNKNOWN) return LATE
  const list = scope.tables.named.get(array)
  if (list && index.uses & VARYING) {
    if (!isSloping(index)) return scope.graph.operation('entry', [index, ...list.terms], source.span(node))
    const advice = `Write ${quote(`${array.name}[floor(${source.slice(written)}) + 1]`)}, or use “interp”.`
    return resolver.fail(
      written,
      `An index is a whole number, but ${source.quote(written)} changes smoothly with the time. ${advice}`,
    )
  }

  const place = wholeNumber(index, written, resolver)
  if (Number.isNaN(place)) return BROKEN
  const found = list ? list.terms[place - 1] : scope.arrays.find(array, place, node.primes)
  if (found) return 'op' in found ? found : scope.termOf(found)
  const name = `${array.name}[${place}]`
  if (!list && scope.arrays.find(array, place, 0))
    return resolver.fail(node, `No equation gives ${quote(name + "'".repeat(node.primes))}. Write that derivative out.`)
  const extent = list
    ? `The entries of ${quote(array.name)} count from 1 to ${list.terms.length}.`
    : `${scope.arrays.extent(array)} Shorten the range, use “if” on the index, or define ${quote(`${name} = …`)}.`
  const here = written.kind === 'number' ? '' : `, here ${quote(name)},`
  return resolver.fail(node, `${source.quote(node)}${here} is out of range. ${extent}`)
}

/** Whether a term is a multiple of t and a constant, as far as a look at its outer operations tells. */
function isSloping(term: Term): boolean {
  while ('args' in term && /^(?:add|sub|mul|div|neg|mod)$/.test(term.op)) {
    const varying: Term[] = term.args.filter(({ uses }) => uses & VARYING)
    if (varying.length !== 1) return false
    term = varying[0]
  }
  return term.op === 'time'
}

/** The array or list that an element is of; nothing after an error. */
function indexed({ array, primes }: Element, resolver: Resolver): Declaration | undefined {
  const { declarations } = resolver.scope
  const isLocal = resolver.context.locals.has(keyOf(array))
  const declaration = isLocal ? undefined : declarations.find(array)
  const name = quote(array.name)
  if (declaration?.kind === 'array' || (declaration?.kind === 'list' && primes === 0)) return declaration
  if (declarations.isDoubtful(array)) return
  if (declaration?.kind === 'list')
    resolver.fail(array, `${name} is a list of constants, and has no derivative. Remove the prime.`)
  else if (declaration || isLocal || keyOf(array) === 't' || /^(?:sin|cos|tan|exp|log|sqrt)$/i.test(array.name))
    resolver.fail(
      array,
      `${name} is not an array or a list, so it takes no index. Arguments and groups stand in round brackets, and a unit belongs in a comment.`,
    )
  else
    resolver.source.errorOnce('unknown-name', array, () => {
      const known = declarations.candidates().filter(({ kind }) => kind === 'array' || kind === 'list')
      const declare = ` Declare it, as in ${quote(`state ${array.name}[1..N] = 0`)} or ${quote(`${array.name} = [1, 2]`)}.`
      return `Unknown array ${name}.${
        didYouMean(
          nearest(
            array.name,
            known.map((each) => each.name),
          ),
        ) || declare
      }`
    })
}
