/** The syntax tree: a model as it was written, before any name has a meaning. */
import type { Range } from '../source.ts'
import { canonicalName } from './characters.ts'

export type Relation = 'lt' | 'le' | 'gt' | 'ge' | 'eq' | 'ne'
export type ChainOperator = 'or' | 'and' | Relation | 'add' | 'sub' | 'mul' | 'div'

export interface Variable extends Range {
  kind: 'variable'
  /** As it was written, without its primes. */
  name: string
  primes: number
}

/** Operands joined by operators of one precedence: `a − b + c`, or `a < b ≤ c`. */
export interface Chain extends Range {
  kind: 'or' | 'and' | 'comparison' | 'sum' | 'product'
  operands: Node[]
  operators: ChainOperator[]
}

export interface Call extends Range {
  kind: 'call'
  callee: Variable
  operands: Node[]
}

/** `u[i + 1]'`: of an array or a list. */
export interface Element extends Range {
  kind: 'element'
  array: Variable
  operands: [index: Node]
  primes: number
}

/** `1..N` */
export interface Bounds extends Range {
  kind: 'bounds'
  operands: [first: Node, last: Node]
}

/** `for i in 1..N` */
export interface Loop {
  counter: Variable
  bounds: Bounds
}

/** `sum(u[i] for i in 1..N)` */
export interface Fold extends Range {
  kind: 'fold'
  callee: Variable
  counter: Variable
  operands: [term: Node, bounds: Bounds]
}

export type Node =
  | Variable
  | Chain
  | Call
  | Element
  | Bounds
  | Fold
  | (Range & { kind: 'list'; operands: Node[] })
  | (Range & { kind: 'number'; value: number })
  | (Range & { kind: 'neg' | 'not' | 'group'; operands: [Node] })
  | (Range & { kind: 'pow'; operands: [Node, Node] })
  /** Stands in a statement with a syntax error. Its operands are what could still be read. */
  | (Range & { kind: 'invalid'; operands: Node[] })

export interface Binding {
  target: Variable
  /** What stands in square brackets after the target's name. */
  index?: Node
  value: Node
  loop?: Loop
}

export interface JumpStatement extends Range {
  kind: 'jump'
  target: Variable | Element
  change: 'by' | 'to'
  amount: Node
  timing: 'at' | 'when'
  /** The phase or the condition. */
  moment: Node
  loop?: Loop
}

export interface GoalStatement extends Range {
  kind: 'goal'
  name?: Variable
  value: Node
  /** No operands stand for the last period. */
  window?: Range & { operands: [] | [from: Node, to: Node] }
}

export type Statement = Range &
  (
    | { kind: 'title'; text: string }
    | { kind: 'param' | 'slow' | 'fast' | 'state'; bindings: Binding[] }
    | JumpStatement
    | GoalStatement
    /** A state's equation if the target has primes; a named expression or a setting otherwise. */
    | ({ kind: 'equation' } & Binding)
    | ({ kind: 'function'; parameters: Variable[] } & Binding)
    /** A statement of no known kind, which may have been meant to define any of `names`. */
    | { kind: 'unreadable'; names: Variable[]; isList: boolean }
  )

/** A variable's name with plain primes. */
export function fullName({ name, primes }: Variable): string {
  return name + "'".repeat(primes)
}

export function keyOf(variable: Variable): string {
  return canonicalName(fullName(variable))
}

/** The variables and called names in an expression, from left to right, less the counters of its sums. */
export function variablesIn(node: Node, found: Variable[] = []): Variable[] {
  if (node.kind === 'variable') found.push(node)
  if (node.kind === 'call') found.push(node.callee)
  if (node.kind === 'element') found.push(node.array)
  if (node.kind === 'fold') {
    const counter = canonicalName(node.counter.name)
    for (const inner of variablesIn(node.operands[0])) if (canonicalName(inner.name) !== counter) found.push(inner)
    variablesIn(node.operands[1], found)
  } else if ('operands' in node) for (const operand of node.operands) variablesIn(operand, found)
  return found
}

export function withoutBrackets(node: Node): Node {
  return node.kind === 'group' ? withoutBrackets(node.operands[0]) : node
}

/** The expressions that say which elements a binding is for. */
export function indicesOf({ index, loop }: Pick<Binding, 'index' | 'loop'>): Node[] {
  return [index, loop?.bounds].filter((node) => node !== undefined)
}

/** The expressions of a statement. */
export function expressionsOf(statement: Statement): Node[] {
  if ('bindings' in statement) return statement.bindings.flatMap((binding) => [binding.value, ...indicesOf(binding)])
  if (statement.kind === 'jump') return [statement.target, statement.amount, statement.moment, ...indicesOf(statement)]
  if (statement.kind === 'goal') return [statement.value, ...(statement.window?.operands ?? [])]
  return 'value' in statement ? [statement.value, ...indicesOf(statement)] : []
}
