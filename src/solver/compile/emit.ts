import { ELEMENTARY } from '../algebra/elementary.ts'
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
  const parts: { nodes: Node[]; roots: number[] }[] = [{ nodes: [], roots: [] }]
  const home = new Map<Node, number>()
  const current = (): (typeof parts)[number] => {
    const last = parts.at(-1)!
    if (last.nodes.length + last.roots.length >= NODES_PER_PART) parts.push({ nodes: [], roots: [] })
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
      current().nodes.push(node)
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
      const value = operation(node, node.args.map(name))
      source += `const v${node.id}=${value}\n`
    }
    const ending = finish(part.roots.map((index) => ({ index, name: name(roots[index]) })))
    return { source, ending }
  })
  for (const node of handedOn) bodies[home.get(node)!].source += `${slotOf(slots, node)}=v${node.id}\n`
  return bodies.map(({ source, ending }) => source + ending)
}

function operation({ op }: Node, [a, b, c]: string[]): string {
  if (op === 'neg') return `-${a}`
  if (op === 'if') return `${a}!==0?${b}:${c}`
  if (op === 'heav') return `${a}>=0?1:0`
  if (op in ELEMENTARY) return `${op}(${a})`
  return op in INFIX ? `${a}${INFIX[op]}${b}` : `Math.${op}(${b ? `${a},${b}` : a})`
}
