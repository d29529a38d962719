import { ELEMENTARY } from '../algebra/elementary.ts'
import { generated } from '../algebra/generated.ts'
import { SPECIAL, WHOLE } from '../algebra/special.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Node } from './graph.ts'
import type { Scope } from './scope.ts'

/** The engine optimises only functions of moderate length, so long computations are written in parts. */
const NODES_PER_PART = 700

const INFIX: Partial<Record<Node['op'], string>> = { add: '+', sub: '-', mul: '*', div: '/' }

/** Nodes in the order in which one function computes them, and the indices of the roots that are ready after it. */
export interface Part {
  nodes: Node[]
  roots: number[]
  size: number
}

/** How generated code reads a node that it does not compute; null for one that it does. */
export type Reader = (node: Node) => string | null

/** The parts that, run in order, compute the roots from the nodes that are `given`. */
export function partition(roots: readonly Node[], given: (node: Node) => boolean): Part[] {
  const parts: Part[] = [{ nodes: [], roots: [], size: 0 }]
  const done = new Set<Node>()
  const current = (size = 1): Part => {
    if (parts.at(-1)!.size + size > NODES_PER_PART) parts.push({ nodes: [], roots: [], size: 0 })
    parts.at(-1)!.size += size
    return parts.at(-1)!
  }
  const isPending = (node: Node): boolean => !done.has(node) && !given(node)
  roots.forEach((root, index) => {
    // Depth first, so that a value is used soon after it is made.
    for (const stack = [root]; stack.length > 0;) {
      const node = stack.at(-1)!
      const pending = isPending(node) && node.args.find(isPending)
      if (pending) stack.push(pending)
      else stack.pop()
      if (pending !== undefined) continue
      current(node.op === 'entry' ? node.args.length : 1).nodes.push(node)
      done.add(node)
    }
    current().roots.push(index)
  })
  return parts
}

/** JavaScript that computes the nodes, and the names that it gives to some results. */
export function emit(nodes: Node[], results: Node[], read: Reader): { source: string; names: string[] } {
  const named = new Set(nodes)
  let source = ''
  const name = (node: Node): string => {
    if (!named.has(node)) source += `const v${node.id}=${read(node)}\n`
    named.add(node)
    return `v${node.id}`
  }
  for (const node of nodes) {
    // A list's entries are read only where they are chosen.
    const value =
      node.op === 'entry'
        ? lookUp(
            name(node.args[0]),
            node.args.slice(1).map((arg) => (named.has(arg) ? name(arg) : read(arg)!)),
          )
        : operation(node, node.args.map(name))
    source += `const v${node.id}=${value}\n`
  }
  const names = results.map(name)
  return { source, names }
}

/** Numbers, and the constants p, modes m and frozen states y. */
export function stillLeaf({ op, value }: Node): string | null {
  if (op === 'number') return String(value)
  const array = op === 'constant' ? 'p' : op === 'mode' ? 'm' : op === 'slow' ? 'y' : null
  return array && `${array}[${value}]`
}

/** Computes some terms that stand still. They are the first entries of its result, which is the same array each time. */
export type Keep = () => Vector

export function keeping(terms: Node[], scope: Scope): Keep {
  const parts = partition(terms, (node) => stillLeaf(node) !== null)
  const slots = new Map<Node, number>()
  const read: Reader = (node) =>
    stillLeaf(node) ?? `k[${slots.get(node) ?? slots.set(node, terms.length + slots.size).get(node)}]`
  const emitted = parts.map(({ nodes, roots }) =>
    emit(
      nodes,
      roots.map((root) => terms[root]),
      read,
    ),
  )
  const functions = parts.map(({ nodes, roots }, p) => {
    const results = roots.map((root, n) => `k[${root}]=${emitted[p].names[n]}\n`)
    const handedOn = nodes.filter((node) => slots.has(node)).map((node) => `${read(node)}=v${node.id}\n`)
    return generated<(...args: (Vector | null)[]) => void>(
      'k,m,p,y',
      emitted[p].source + results.join('') + handedOn.join(''),
    )
  })
  const kept = zeros(terms.length + slots.size)
  return () => {
    for (const part of functions) part(kept, scope.modes, scope.constants, scope.frozen)
    return kept
  }
}

/** `entry` of algebra/special.ts, by bisection. */
function lookUp(index: string, entries: string[]): string {
  const among = (first: number, last: number): string => {
    const middle = (first + last) >> 1
    return first === last
      ? entries[first - 1]
      : `(${index}<${middle + 0.5}?${among(first, middle)}:${among(middle + 1, last)})`
  }
  const isWhole = `Math.abs(${index}-Math.round(${index}))<=${WHOLE}`
  return `${index}>0.5&&${index}<${entries.length + 0.5}&&${isWhole}?${among(1, entries.length)}:NaN`
}

function operation({ op }: Node, args: string[]): string {
  const [a, b, c] = args
  if (op === 'neg') return `-${a}`
  if (op === 'if') return `${a}!==0?${b}:${c}`
  if (op === 'heav') return `${a}>=0?1:0`
  if (op in ELEMENTARY || op in SPECIAL) return `${op}(${args})`
  return op in INFIX ? `${a}${INFIX[op]}${b}` : `Math.${op}(${b ? `${a},${b}` : a})`
}
