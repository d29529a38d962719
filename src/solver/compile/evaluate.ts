import { applyOperator } from '../model/index.ts'
import { type Node, reachable } from './graph.ts'

export interface Point {
  time: number
  slow: ArrayLike<number>
  fast: ArrayLike<number>
  constants: ArrayLike<number>
}

/** Evaluates expressions as they are written, switches included. For rare uses: kernels are far quicker. */
export class Interpreter {
  readonly nodes: Node[]
  private readonly roots: readonly Node[]
  private readonly values = new Map<Node, number>()

  constructor(roots: readonly Node[]) {
    this.roots = roots
    this.nodes = reachable(roots)
  }

  run(point: Point): number[] {
    for (const node of this.nodes) this.values.set(node, this.compute(node, point))
    return this.roots.map((root) => this.valueOf(root))
  }

  /** A node's value at the last point. */
  valueOf(node: Node): number {
    return this.values.get(node)!
  }

  private compute(node: Node, point: Point): number {
    switch (node.op) {
      case 'number':
        return node.value
      case 'time':
        return point.time
      case 'slow':
      case 'fast':
        return point[node.op][node.value]
      case 'constant':
        return point.constants[node.value]
      case 'mode':
        return this.valueOf(node.args[0])
      default:
        return applyOperator(
          node.op,
          node.args.map((arg) => this.valueOf(arg)),
        )
    }
  }
}

export function evaluateConstants(roots: readonly Node[], constants: ArrayLike<number>): Float64Array {
  return Float64Array.from(new Interpreter(roots).run({ time: NaN, slow: [], fast: [], constants }))
}
