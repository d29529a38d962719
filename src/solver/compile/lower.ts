import type { Expr, Operator, Span } from '../model/index.ts'
import { FAST, type Graph, isMode, type Node, reachable, SLOW } from './graph.ts'

/** A place where the equations change form. Its mode is 0 or 1 for `heav`, and any whole number for `floor`. */
export interface Switch {
  kind: 'heav' | 'floor'
  /** σ, whose roots are the events. */
  argument: Node
  at?: Span
}

const CONDITIONS = new Set<Expr['op']>(['lt', 'le', 'gt', 'ge', 'eq', 'ne', 'and', 'or', 'not', 'heav'])

/**
 * Rewrites the model's expressions in smooth operations and switches. Given a list, it records the switches there
 * and reads them through modes; without one, it evaluates them where they stand.
 */
export class Lowering {
  private readonly graph: Graph
  private readonly switches: Switch[] | null
  private readonly time: Node
  private readonly done = new Map<Expr, Node>()
  private readonly modes = new Map<Node, Node>()
  private at: Span | undefined

  constructor(graph: Graph, switches: Switch[] | null, time: Node = graph.time) {
    this.graph = graph
    this.switches = switches
    this.time = time
  }

  lower(expr: Expr): Node {
    if (expr.op === 'number') return this.graph.number(expr.value)
    if (expr.op === 'time') return this.time
    if (!('args' in expr)) return this.graph.leaf(expr.op, expr.index)
    let node = this.done.get(expr)
    if (!node) {
      const args: Node[] = []
      const guard = expr.op === 'if' ? this.guardOfLimit(expr.args) : null
      for (const arg of expr.args) args.push(args.length === 0 && guard ? guard : this.lower(arg))
      this.at = expr.at
      node = this.operate(expr.op, args, expr.args)
      node.at ??= expr.at
      this.done.set(expr, node)
    }
    return node
  }

  /**
   * The condition of if(v == 0, limit, u/v), evaluated where it stands. As a switch it would end a step on the very
   * point where the quotient has lost its digits, though passing there changes nothing. Null for any other condition.
   */
  private guardOfLimit([condition, whereTrue, whereFalse]: Expr[]): Node | null {
    if (condition.op !== 'eq' && condition.op !== 'ne') return null
    const { graph } = this
    const [a, b] = condition.args.map((arg) => this.lower(arg))
    const distance = graph.sub(a, b)
    const readBy = (node: Node): string =>
      reachable([node])
        .flatMap(({ id, args, uses }) => (args.length === 0 && uses !== 0 ? [id] : []))
        .join()
    // A quotient of the form v/(eᵛ − 1) has been made smooth by now.
    const isGuarded = ({ op, args }: Node): boolean =>
      op === 'div'
        ? args[1] === distance || args[1] === graph.sub(b, a)
        : op === 'bernoulli' && readBy(args[0]) === readBy(distance)
    const general = condition.op === 'eq' ? whereFalse : whereTrue
    if (!(distance.uses & (SLOW | FAST)) || !reachable([this.lower(general)], isMode).some(isGuarded)) return null
    const isZero = graph.mul(graph.apply('heav', distance), graph.apply('heav', graph.neg(distance)))
    return condition.op === 'eq' ? isZero : this.not(isZero)
  }

  private operate(op: Operator, args: Node[], sources: Expr[]): Node {
    const { graph } = this
    const [a, b, c] = args
    const truth = (i: number): Node => (CONDITIONS.has(sources[i].op) ? args[i] : this.not(this.isZero(args[i])))
    switch (op) {
      case 'ge':
        return this.atLeast(a, b)
      case 'le':
        return this.atLeast(b, a)
      case 'gt':
        return this.not(this.atLeast(b, a))
      case 'lt':
        return this.not(this.atLeast(a, b))
      case 'eq':
        return this.isZero(graph.sub(a, b))
      case 'ne':
        return this.not(this.isZero(graph.sub(a, b)))
      case 'and':
        return graph.mul(truth(0), truth(1))
      case 'or':
        return this.not(graph.mul(this.not(truth(0)), this.not(truth(1))))
      case 'not':
        return this.not(truth(0))
      case 'if':
        return graph.apply('if', truth(0), b, c)
      case 'heav':
      case 'floor':
        return this.switchOn(op, a)
      case 'ceil':
        return graph.neg(this.switchOn('floor', graph.neg(a)))
      case 'round':
        return this.switchOn('floor', graph.add(a, graph.number(0.5)))
      case 'sign':
        return graph.sub(this.switchOn('heav', a), this.switchOn('heav', graph.neg(a)))
      case 'abs':
        return graph.apply('if', this.switchOn('heav', a), a, graph.neg(a))
      case 'max':
        return graph.apply('if', this.atLeast(a, b), a, b)
      case 'min':
        return graph.apply('if', this.atLeast(a, b), b, a)
      case 'mod':
        return graph.sub(a, graph.mul(b, this.switchOn('floor', graph.div(a, b))))
      case 'atan2':
        return this.angle(a, b)
      default:
        this.markHiddenCorners(op, a)
        return graph.apply(op, ...args)
    }
  }

  private not(condition: Node): Node {
    return this.graph.sub(this.graph.one, condition)
  }

  private atLeast(a: Node, b: Node): Node {
    return this.switchOn('heav', this.graph.sub(a, b))
  }

  private isZero(a: Node): Node {
    return this.graph.mul(this.switchOn('heav', a), this.switchOn('heav', this.graph.neg(a)))
  }

  /** atan2 jumps across the negative x axis. Each half of the left plane gets a form that is smooth across it. */
  private angle(y: Node, x: Node): Node {
    const { graph } = this
    const quarter = graph.number(Math.PI / 2)
    const above = graph.sub(quarter, graph.apply('atan2', x, y))
    const below = graph.sub(graph.apply('atan2', x, graph.neg(y)), quarter)
    const left = graph.apply('if', this.switchOn('heav', y), above, below)
    return graph.apply('if', this.switchOn('heav', x), graph.apply('atan2', y, x), left)
  }

  /** asin(sin a) is a triangle wave and atan(tan a) a sawtooth. A switch that nothing reads puts nodes on their corners. */
  private markHiddenCorners(op: Operator, inner: Node): void {
    const triangle = (op === 'asin' || op === 'acos') && (inner.op === 'sin' || inner.op === 'cos')
    if (triangle || (op === 'atan' && inner.op === 'tan'))
      this.switchOn('floor', this.graph.div(inner.args[0], this.graph.number(Math.PI / 2)))
  }

  private switchOn(kind: Switch['kind'], argument: Node): Node {
    const live = this.graph.apply(kind, argument)
    if (!this.switches || live.uses === 0) return live
    let mode = this.modes.get(live)
    if (!mode) {
      mode = this.graph.mode(this.switches.push({ kind, argument, at: this.at }) - 1, live)
      this.modes.set(live, mode)
    }
    return mode
  }
}
