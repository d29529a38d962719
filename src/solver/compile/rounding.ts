import { EPSILON, type Vector, zeros } from '../algebra/vector.ts'
import { applyOperator } from '../model/index.ts'
import { isMode, type Node, reachable } from './graph.ts'
import type { Scope } from './scope.ts'

/** An argument's error is magnified so much before its effect is measured, so that the effect is not itself rounded away. */
const MAGNIFIED = 1024

/**
 * Running error analysis: how much of the value of an expression is rounding that varies from point to point. It sees
 * digits that are lost inside a formula, as in 1 + tanh(−18) or (√(b² + c) − b)/2, which the Jacobian does not show.
 */
export class RoundingBound {
  /** By root. */
  readonly errors: Vector
  private readonly scope: Scope
  private readonly nodes: Node[]
  private readonly args: number[][]
  private readonly roots: number[]
  private readonly values: Vector
  private readonly bounds: Vector

  constructor(roots: readonly Node[], scope: Scope) {
    this.scope = scope
    this.nodes = reachable(roots, isMode)
    const places = new Map(this.nodes.map((node, n) => [node, n]))
    this.args = this.nodes.map((node) => (isMode(node) ? [] : node.args.map((arg) => places.get(arg)!)))
    this.roots = roots.map((root) => places.get(root)!)
    this.errors = zeros(roots.length)
    this.values = zeros(places.size)
    this.bounds = zeros(places.size)
  }

  /** x holds the slow states, then the fast ones. */
  evaluate(t: number, x: Vector): void {
    const { nodes, values, bounds, scope } = this
    for (let n = 0; n < nodes.length; n++) {
      const { op, value, uses } = nodes[n]
      const a = this.args[n][0]
      const b = this.args[n][1]
      let inherited = 0
      if (op === 'number') values[n] = value
      else if (op === 'constant') values[n] = scope.constants[value]
      else if (op === 'mode') values[n] = scope.modes[value]
      else if (op === 'time') values[n] = t
      else if (op === 'slow' || op === 'fast') values[n] = x[op === 'slow' ? value : scope.slowCount + value]
      else if (op === 'add' || op === 'sub') {
        values[n] = op === 'add' ? values[a] + values[b] : values[a] - values[b]
        inherited = bounds[a] + bounds[b]
      } else if (op === 'mul') {
        values[n] = values[a] * values[b]
        inherited = Math.abs(values[b]) * bounds[a] + Math.abs(values[a]) * bounds[b]
      } else if (op === 'if') {
        // A condition is a whole number, and exact.
        const chosen = this.args[n][values[a] !== 0 ? 1 : 2]
        values[n] = values[chosen]
        inherited = bounds[chosen]
      } else if (op === 'div') {
        values[n] = values[a] / values[b]
        inherited = (bounds[a] + Math.abs(values[n]) * bounds[b]) / Math.abs(values[b])
      } else if (op === 'exp' || op === 'neg') {
        values[n] = op === 'neg' ? -values[a] : Math.exp(values[a])
        inherited = op === 'neg' ? bounds[a] : values[n] * bounds[a]
      } else {
        const operands = this.args[n].map((arg) => values[arg])
        values[n] = applyOperator(op, operands)
        for (const [i, arg] of this.args[n].entries()) {
          if (!(bounds[arg] > 0)) continue
          operands[i] += MAGNIFIED * bounds[arg]
          inherited += Math.abs(applyOperator(op, operands) - values[n]) / MAGNIFIED
          operands[i] = values[arg]
        }
      }
      bounds[n] = uses === 0 || op === 'mode' ? 0 : inherited + (EPSILON / 2) * Math.abs(values[n])
    }
    this.roots.forEach((root, k) => (this.errors[k] = bounds[root] < Infinity ? bounds[root] : 0))
  }
}
