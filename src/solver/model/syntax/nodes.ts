/** The syntax tree: a model as it was written, before any name has a meaning. */
import type { Range } from '../source.ts'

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

export type Node =
  | Variable
  | Chain
  | Call
  | (Range & { kind: 'number'; value: number })
  | (Range & { kind: 'neg' | 'not' | 'group'; operands: [Node] })
  | (Range & { kind: 'pow'; operands: [Node, Node] })
  /** Stands in a statement with a syntax error. Its operands are what could still be read. */
  | (Range & { kind: 'invalid'; operands: Node[] })

export interface Binding {
  target: Variable
  value: Node
}

export type Statement = Range &
  (
    | { kind: 'title'; text: string }
    | { kind: 'param' | 'slow' | 'fast'; bindings: Binding[] }
    | { kind: 'jump'; target: Variable; amount: Node; phase: Node }
    | { kind: 'goal'; value: Node }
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

/** The variables and called names in an expression, from left to right. */
export function variablesIn(node: Node, found: Variable[] = []): Variable[] {
  if (node.kind === 'variable') found.push(node)
  if (node.kind === 'call') found.push(node.callee)
  if ('operands' in node) for (const operand of node.operands) variablesIn(operand, found)
  return found
}

export function withoutBrackets(node: Node): Node {
  return node.kind === 'group' ? withoutBrackets(node.operands[0]) : node
}

/** The expressions of a statement. */
export function expressionsOf(statement: Statement): Node[] {
  if ('bindings' in statement) return statement.bindings.map(({ value }) => value)
  if (statement.kind === 'jump') return [statement.amount, statement.phase]
  return 'value' in statement ? [statement.value] : []
}
