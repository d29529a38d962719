import { ELEMENTARY } from '../algebra/elementary.ts'
import { SPECIAL, WHOLE } from '../algebra/special.ts'
import type { Node } from './graph.ts'

/** The engine optimises only functions of moderate length, so long computations are written in parts. */
const NODES_PER_PART = 700

const INFIX: Partial<Record<Node['op'], string>> = { add: '+', sub: '-', mul: '*', div: '/' }

/** Places in the array `k`, for values that one generated function hands to another. */
export type Slots = Map<Node, number>

/** How generated code reads a node that it does not compute; null for one that it does. */
export type Reader = (node: Node) => string | null

export function slotOf(slots: Slots, node: Node): string {
  if (!slots.has(node)) slots.set(node, slots.size)
  return `k[${slots.get(node)}]`
}

/** The bodies of functions that, run in order, compute the roots. `finish` gives the statements that use some of them. */
export function emit(
  roots: readonly Node[],
  read: Reader,
  slots: Slots,
  finish: (results: { index: number; name: string }[]) => string,
): string[] {
  const parts: { nodes: Node[]; roots: number[]; size: number }[] = [{ nodes: [], roots: [], size: 0 }]
  const home = new Map<Node, number>()
  const current = (size = 1): (typeof parts)[number] => {
    if (parts.at(-1)!.size + size > NODES_PER_PART) parts.push({ nodes: [], roots: [], size: 0 })
    parts.at(-1)!.size += size
    return parts.at(-1)!
  }
  const isPending = (node: Node): boolean => !home.has(node) && read(node) === null
  roots.forEach((root, index) => {
    // Depth first, so that a value is used soon after it is made.
    for (const stack = [root]; stack.length > 0;) {
      const node = stack.at(-1)!
      const pending = isPending(node) && node.args.find(isPending)
      if (pending) stack.push(pending)
      else stack.pop()
      if (pending !== undefined) continue
      current(node.op === 'entry' ? node.args.length : 1).nodes.push(node)
      home.set(node, parts.length - 1)
    }
    current().roots.push(index)
  })
  const handedOn = new Set<Node>()
  const bodies = parts.map((part, p) => {
    const loaded = new Set<Node>()
    let source = ''
    const name = (node: Node): string => {
      if (home.get(node) !== p && !loaded.has(node)) {
        if (home.has(node)) handedOn.add(node)
        source += `const v${node.id}=${read(node) ?? slotOf(slots, node)}\n`
        loaded.add(node)
      }
      return `v${node.id}`
    }
    for (const node of part.nodes) {
      // A list's entries are read only where they are chosen.
      const value =
        node.op === 'entry'
          ? lookUp(
              name(node.args[0]),
              node.args.slice(1).map((arg) => read(arg) ?? name(arg)),
            )
          : operation(node, node.args.map(name))
      source += `const v${node.id}=${value}\n`
    }
    const ending = finish(part.roots.map((index) => ({ index, name: name(roots[index]) })))
    return { source, ending }
  })
  for (const node of handedOn) bodies[home.get(node)!].source += `${slotOf(slots, node)}=v${node.id}\n`
  return bodies.map(({ source, ending }) => source + ending)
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
