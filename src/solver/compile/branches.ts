import type { Vector } from '../algebra/vector.ts'
import { isMode, type Node } from './graph.ts'

/** Enough for the legs of any pattern that blocks can follow. */
const MAX_KNOWN = 200

/** Which terms of some expressions count while the modes are held. A branch that is not chosen may do as it likes. */
export class Branches {
  private readonly roots: readonly Node[]
  private readonly known = new Map<string, Set<Node>>()

  constructor(roots: readonly Node[]) {
    this.roots = roots
  }

  inUse(modes: Vector): Set<Node> {
    const key = modes.join()
    if (this.known.has(key)) return this.known.get(key)!
    const used = new Set(this.roots)
    for (const node of used) {
      const choice = node.op === 'if' ? conditionOf(node.args[0], modes) : NaN
      if (!Number.isNaN(choice)) used.add(node.args[choice !== 0 ? 1 : 2])
      else if (!isMode(node)) for (const arg of node.args) used.add(arg)
    }
    if (this.known.size === MAX_KNOWN) this.known.clear()
    this.known.set(key, used)
    return used
  }
}

/** A condition is made of modes by products and differences. NaN if it needs more than the modes. */
function conditionOf({ op, value, args }: Node, modes: Vector): number {
  if (op === 'mode' || op === 'number') return op === 'mode' ? modes[value] : value
  if (op !== 'mul' && op !== 'sub') return NaN
  const [a, b] = args.map((arg) => conditionOf(arg, modes))
  return op === 'mul' ? a * b : a - b
}
