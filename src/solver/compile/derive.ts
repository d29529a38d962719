import { type Graph, isMode, type Node, reachable } from './graph.ts'

/** The derivatives that are not identically zero, by the index of the variable. */
export type Gradient = ReadonlyMap<number, Node>

export const NO_GRADIENT: Gradient = new Map()

/** Exact derivatives in forward mode, with modes held fixed. `seed` gives the gradient of each leaf. */
export class Differentiator {
  private readonly graph: Graph
  private readonly seed: (leaf: Node) => Gradient
  private readonly done = new Map<Node, Gradient>()

  constructor(graph: Graph, seed: (leaf: Node) => Gradient) {
    this.graph = graph
    this.seed = seed
  }

  gradient(root: Node): Gradient {
    for (const node of reachable([root], (node) => isMode(node) || this.done.has(node)))
      if (!this.done.has(node)) this.done.set(node, this.derive(node))
    return this.done.get(root)!
  }

  private derive(node: Node): Gradient {
    const { graph } = this
    if (node.args.length === 0) return this.seed(node)
    if (node.op === 'mode' || node.op === 'heav' || node.op === 'floor') return NO_GRADIENT
    const result = new Map<number, Node>()
    if (node.op === 'if' || node.op === 'entry') {
      // The chosen branch alone counts: the others may not even be defined here.
      const branches = node.args.slice(1).map((branch) => this.done.get(branch)!)
      for (const key of new Set(branches.flatMap((branch) => [...branch.keys()])))
        result.set(key, graph.apply(node.op, node.args[0], ...branches.map((branch) => branch.get(key) ?? graph.zero)))
    } else
      node.args.forEach((arg, position) => {
        const isBase = node.op === 'logPower' && position % 3 === 1 && arg.op === 'log'
        const inner = this.done.get(isBase ? arg.args[0] : arg)!
        if (inner.size === 0) return
        const outer = this.partial(node, position)
        const negated = outer.op === 'number' && outer.value === -1
        for (const [key, derivative] of inner) {
          const before = result.get(key) ?? graph.zero
          result.set(key, negated ? graph.sub(before, derivative) : graph.add(before, graph.mul(outer, derivative)))
        }
      })
    for (const [key, derivative] of result) if (derivative === graph.zero) result.delete(key)
    return result
  }

  /** The derivative of a node with respect to its argument at `position`. */
  private partial(node: Node, position: number): Node {
    const { graph } = this
    const { one } = graph
    const [a, b] = node.args
    const first = position === 0
    const square = (x: Node): Node => graph.mul(x, x)
    switch (node.op) {
      case 'add':
        return one
      case 'sub':
        return first ? one : graph.neg(one)
      case 'neg':
        return graph.neg(one)
      case 'mul':
        return first ? b : a
      case 'div':
        return first ? graph.div(one, b) : graph.neg(graph.mul(node, graph.div(one, b)))
      case 'pow':
        return first ? graph.mul(b, graph.apply('pow', a, graph.sub(b, one))) : graph.mul(node, graph.apply('log', a))
      case 'sin':
        return graph.apply('cos', a)
      case 'cos':
        return graph.neg(graph.apply('sin', a))
      case 'tan':
        return graph.add(one, square(node))
      case 'asin':
      case 'acos':
        return graph.div(node.op === 'asin' ? one : graph.neg(one), graph.apply('sqrt', graph.sub(one, square(a))))
      case 'atan':
        return graph.div(one, graph.add(one, square(a)))
      case 'atan2':
        return graph.div(first ? b : graph.neg(a), graph.add(square(a), square(b)))
      case 'sinh':
        return graph.apply('cosh', a)
      case 'cosh':
        return graph.apply('sinh', a)
      case 'tanh':
        return graph.sub(one, square(node))
      case 'exp':
        return node
      case 'log':
        return graph.div(one, a)
      case 'log10':
        return graph.div(graph.number(Math.LOG10E), a)
      case 'sqrt':
        return graph.div(graph.number(0.5), node)
      case 'asinh':
        return graph.div(one, graph.apply('cosh', node))
      case 'acosh':
        return graph.div(one, graph.apply('sinh', node))
      case 'atanh':
        return graph.div(one, graph.mul(graph.sub(one, a), graph.add(one, a)))
      case 'log2':
        return graph.div(graph.number(Math.LOG2E), a)
      case 'log1p':
        return graph.div(one, graph.add(one, a))
      case 'expm1':
        return graph.apply('exp', a)
      case 'erf':
        return graph.mul(graph.number(2 / Math.sqrt(Math.PI)), graph.apply('exp', graph.neg(square(a))))
      case 'lgamma':
        return graph.apply('polygamma', a, graph.zero)
      case 'polygamma':
      case 'bernoulli':
        return graph.apply(node.op, a, graph.add(b, one))
      case 'logPower':
        return first ? node : this.partialOfPower(node.args, position)
      default:
        throw new Error(`${node.op} has no derivative`)
    }
  }

  /**
   * Of xⁿ·logᵏx, by n or by x itself, not by its logarithm. Both are of the same form again, so they have their limits
   * at x = 0: xⁿ·logᵏ⁺¹x, and n·xⁿ⁻¹·logᵏx + k·xⁿ⁻¹·logᵏ⁻¹x.
   */
  private partialOfPower(args: readonly Node[], position: number): Node {
    const { graph } = this
    const base = position - ((position - 1) % 3)
    const [n, k] = [args[base + 1], args[base + 2]]
    const changed = (power: Node, logs: Node): Node =>
      graph.apply('logPower', ...args.toSpliced(base + 1, 2, power, logs))
    if (position > base) return changed(n, graph.add(k, graph.one))
    const lower = graph.sub(n, graph.one)
    return graph.add(graph.mul(n, changed(lower, k)), graph.mul(k, changed(lower, graph.sub(k, graph.one))))
  }
}

/** Differentiates with respect to the states of the given kinds; each kind's indices start at its offset. */
export function byStates(graph: Graph, offsets: { slow?: number; fast?: number }): Differentiator {
  return new Differentiator(graph, (leaf) => {
    const offset = leaf.op === 'slow' || leaf.op === 'fast' ? offsets[leaf.op] : undefined
    return offset === undefined ? NO_GRADIENT : new Map([[offset + leaf.value, graph.one]])
  })
}
