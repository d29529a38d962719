/** Lists, and `interp` between them. */
import { MAX_ENTRIES } from '../limits.ts'
import { quote } from '../source.ts'
import { keyOf, withoutBrackets, type Call, type Node } from '../syntax/nodes.ts'
import type { Operator } from '../types.ts'
import type { Declaration } from './declarations.ts'
import { BROKEN, LATE, UNKNOWN, Uses, numberTerm, type Term } from './graph.ts'
import type { Resolver } from './resolve.ts'

interface List {
  terms: Term[]
  values: number[]
  /** As the heights of a table: its slopes, by the list of its points. */
  slopes: Map<List, Term[]>
}

type Apply = (op: Operator, ...args: Term[]) => Term

const [ZERO, ONE] = [numberTerm(0), numberTerm(1)]

export class Tables {
  readonly named = new Map<Declaration, List>()

  /** False after an error. */
  define(declaration: Declaration, resolver: Resolver): boolean {
    const list = readList(declaration.value as Node & { kind: 'list' }, resolver)
    if ('terms' in list) this.named.set(declaration, list)
    return 'terms' in list
  }
}

/** A term in place of the list is broken or late. */
function readList(node: Node & { kind: 'list' }, resolver: Resolver): List | Term {
  const { scope, source } = resolver
  const { operands } = node
  if (operands.length > MAX_ENTRIES) {
    const message = `This list has ${operands.length} entries, and the limit is ${MAX_ENTRIES}. Use a coarser table.`
    source.abandon('too-large', node, message)
  }
  const comma = /, +\S/.test(source.slice(node)) && resolver.decimalComma(node)
  if (comma) {
    const written = source.slice(comma)
    source.warn(
      comma,
      `${quote(written)} is read as two entries. Write ${quote(written.replace(',', ', '))}, or ${quote(written.replace(',', '.'))} for one.`,
    )
  }
  const terms = operands.map((operand) => resolver.resolve(operand))
  if (terms.some(({ uses }) => uses & UNKNOWN)) return LATE
  const advice = 'For values that vary, define an array, as in “a[1] = …”.'
  const values = terms.map(
    (term, i) => scope.asConstant(term, operands[i], 'An entry of a list', resolver, advice).value,
  )
  return values.some(Number.isNaN) ? BROKEN : { terms, values, slopes: new Map() }
}

function listArgument(written: Node, resolver: Resolver): List | Term {
  const { scope, source, context } = resolver
  const node = withoutBrackets(written)
  if (node.kind === 'list') return readList(node, resolver)
  const named = node.kind === 'variable' && !context.locals.has(keyOf(node)) ? scope.declarations.find(node) : undefined
  if (named?.kind === 'list') {
    if (context.idle) return LATE
    return scope.termOf(named).uses & Uses.error ? BROKEN : scope.tables.named.get(named)!
  }
  if (!named && resolver.resolve(node).uses & Uses.error) return BROKEN
  return resolver.fail(
    node,
    `${source.quote(node)} is not a list. Write “interp(x, [0, 1, 2], [5, 7, 4])”, or name the lists, as in “xs = [0, 1, 2]”.`,
  )
}

export function interpolation(node: Call, resolver: Resolver): Term {
  const { scope, source } = resolver
  const [, points, heights] = node.operands
  const x = resolver.resolve(node.operands[0])
  const [xs, ys] = [points, heights].map((list) => listArgument(list, resolver))
  if ('op' in xs || 'op' in ys) return xs === BROKEN || ys === BROKEN ? BROKEN : LATE
  const count = xs.values.length
  if (ys.values.length !== count)
    return resolver.fail(
      node,
      `“interp” needs two lists of one length, but ${source.quote(points)} has ${count} entries and ${source.quote(heights)} has ${ys.values.length}. Give one value for each point.`,
    )
  const late = xs.values.findIndex((value, i) => value <= xs.values[i - 1])
  if (late > 0)
    return resolver.fail(
      points,
      `The points of “interp” must rise, but entry ${late + 1} of ${source.quote(points)}, ${xs.values[late]}, follows ${xs.values[late - 1]}. Sort them, and write a step with “if”.`,
    )

  const at = source.span(node)
  const apply: Apply = (op, ...args) => scope.graph.operation(op, args, at)
  if (!ys.slopes.has(xs)) {
    const rise = ({ terms }: List, i: number): Term => apply('sub', terms[i + 1], terms[i])
    ys.slopes.set(
      xs,
      Array.from({ length: count - 1 }, (_, i) => apply('div', rise(ys, i), rise(xs, i))),
    )
  }
  // There is a piece before the first point and one after each.
  const piece = pieceOf(x, xs.terms, apply)
  const [from, height] = [xs, ys].map(({ terms }) => apply('entry', piece, terms[0], ...terms))
  return apply(
    'add',
    height,
    apply('mul', apply('entry', piece, ZERO, ...ys.slopes.get(xs)!, ZERO), apply('sub', x, from)),
  )
}

/**
 * One more than the number of points up to x, by bisection. Each comparison picks its point by the outcomes of those
 * before it, so n points cost log₂ n switches, and the two points around x are always among those that are watched.
 */
function pieceOf(x: Term, points: Term[], apply: Apply): Term {
  let piece = ONE
  for (let stride = 2 ** Math.floor(Math.log2(points.length)); stride >= 1; stride /= 2) {
    const length = Math.floor(points.length / (2 * stride)) + 1
    const middles = Array.from({ length }, (_, i): Term | undefined => points[(2 * i + 1) * stride - 1])
    const pick = (entries: Term[]): Term => (length === 1 ? entries[0] : apply('entry', piece, ...entries))
    // Past the last point, the comparison is 0 < 1.
    const probe = middles.includes(undefined) ? apply('mul', pick(middles.map((point) => (point ? ONE : ZERO))), x) : x
    piece = apply('sub', apply('add', piece, piece), apply('lt', probe, pick(middles.map((point) => point ?? ONE))))
  }
  return piece
}
