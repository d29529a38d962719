import { applyOperator, type Operator, type Span } from '../model/index.ts'

/** Bits of `Node.uses`. */
export const TIME = 1
export const SLOW = 2
export const FAST = 4

export type Leaf = 'number' | 'time' | 'slow' | 'fast' | 'constant'
/** The language's operators, less those that are rewritten with switches. */
export type Operation = Exclude<
  Operator,
  Comparison | 'and' | 'or' | 'not' | 'abs' | 'sign' | 'min' | 'max' | 'mod' | 'ceil' | 'round'
>
type Comparison = 'lt' | 'le' | 'gt' | 'ge' | 'eq' | 'ne'

/**
 * A `mode` node is a `heav` or `floor` (its argument) whose value the solver holds fixed between two events.
 * With modes held, every expression is smooth.
 */
export interface Node {
  /** Arguments have lower ids than the nodes that use them. */
  readonly id: number
  readonly op: Leaf | Operation | 'mode'
  readonly args: readonly Node[]
  /** A number's value, or the index of a state, constant or switch. */
  readonly value: number
  readonly uses: number
  /** Where the user wrote it. */
  at?: Span
}

const LEAF_USES = { number: 0, constant: 0, time: TIME, slow: SLOW, fast: FAST }

/** Makes nodes, one for each distinct expression, so that common subexpressions are computed once. */
export class Graph {
  private readonly known = new Map<string, Node>()
  readonly zero = this.number(0)
  readonly one = this.number(1)
  readonly time = this.leaf('time', 0)

  number(value: number): Node {
    return this.leaf('number', value)
  }

  leaf(op: Leaf, value: number): Node {
    return this.intern(`${op} ${value}`, op, [], value, LEAF_USES[op])
  }

  mode(index: number, live: Node): Node {
    return this.intern(`mode ${index}`, 'mode', [live], index, live.uses)
  }

  apply(op: Operation, ...args: Node[]): Node {
    let key: string = op
    let uses = 0
    for (const arg of args) {
      key += ` ${arg.id}`
      uses |= arg.uses
    }
    return this.simplified(op, args) ?? this.intern(key, op, args, 0, uses)
  }

  add(a: Node, b: Node): Node {
    return this.apply('add', a, b)
  }

  sub(a: Node, b: Node): Node {
    return this.apply('sub', a, b)
  }

  mul(a: Node, b: Node): Node {
    return this.apply('mul', a, b)
  }

  div(a: Node, b: Node): Node {
    return this.apply('div', a, b)
  }

  neg(a: Node): Node {
    return this.apply('neg', a)
  }

  private simplified(op: Operation, args: Node[]): Node | undefined {
    const [a, b, c] = args
    if (args.every((arg) => arg.op === 'number')) {
      const value = applyOperator(
        op,
        args.map((arg) => arg.value),
      )
      if (Number.isFinite(value)) return this.number(value)
    }
    switch (op) {
      case 'add':
        return a === this.zero ? b : b === this.zero ? a : undefined
      case 'sub':
        return b === this.zero ? a : a === this.zero ? this.neg(b) : undefined
      case 'mul':
        if (a === this.zero || b === this.zero) return this.zero
        return a === this.one ? b : b === this.one ? a : undefined
      case 'div':
        return b === this.one ? a : undefined
      case 'neg':
        return a.op === 'neg' ? a.args[0] : undefined
      case 'if':
        return b === c ? b : a.op === 'number' ? (a.value !== 0 ? b : c) : undefined
      case 'pow':
        return b.op === 'number' ? this.smallPower(a, b.value) : undefined
    }
  }

  private smallPower(base: Node, exponent: number): Node | undefined {
    if (!Number.isInteger(exponent) || Math.abs(exponent) > 4) return undefined
    if (exponent < 0) return this.div(this.one, this.apply('pow', base, this.number(-exponent)))
    if (exponent <= 1) return exponent === 0 ? this.one : base
    const square = this.mul(base, base)
    return exponent === 2 ? square : this.mul(square, exponent === 3 ? base : square)
  }

  private intern(key: string, op: Node['op'], args: Node[], value: number, uses: number): Node {
    let node = this.known.get(key)
    if (!node) this.known.set(key, (node = { id: this.known.size, op, args, value, uses, at: undefined }))
    return node
  }
}

/** The nodes that `roots` are made of, arguments first. The arguments of a node for which `stop` holds are left out. */
export function reachable(roots: readonly Node[], stop: (node: Node) => boolean = () => false): Node[] {
  const seen = new Set(roots)
  for (const node of seen) if (!stop(node)) for (const arg of node.args) seen.add(arg)
  return [...seen].sort((a, b) => a.id - b.id)
}

export function isMode(node: Node): boolean {
  return node.op === 'mode'
}
