/** From the parser's tree of one statement to the syntax tree. */
import type { SyntaxNode, Tree } from '@lezer/common'
import { MAX_NESTING } from '../limits.ts'
import type { Range, Source } from '../source.ts'
import { countPrimes } from './characters.ts'
import { readDerivative } from './heads.ts'
import type { Binding, Bounds, Chain, ChainOperator, Element, GoalStatement, JumpStatement } from './nodes.ts'
import type { Loop, Node, Statement, Variable } from './nodes.ts'
import type { Chunk } from './split.ts'

const CHAINS: Record<string, Chain['kind']> = {
  Disjunction: 'or',
  Conjunction: 'and',
  Comparison: 'comparison',
  Sum: 'sum',
  Product: 'product',
}
const OPERATORS: Record<string, ChainOperator> = {
  Or: 'or',
  And: 'and',
  Less: 'lt',
  LessEqual: 'le',
  Greater: 'gt',
  GreaterEqual: 'ge',
  Equal: 'eq',
  NotEqual: 'ne',
  Plus: 'add',
  Minus: 'sub',
  Times: 'mul',
  Divide: 'div',
}
const LISTS: Record<string, 'param' | 'slow' | 'fast' | 'state'> = {
  Parameters: 'param',
  SlowStates: 'slow',
  FastStates: 'fast',
  States: 'state',
}
const PUNCTUATION = new Set(['(', ')', '[', ']', ',', '..', 'Equals'])

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = []
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!PUNCTUATION.has(child.name)) children.push(child)
  }
  return children
}

/** A title is shown in terminals, which obey control characters. */
function cleanTitle(text: string): string {
  return text
    .replace(/\p{Cc}/gu, ' ')
    .replace(/^:/, '')
    .trim()
}

export function refuseNesting(source: Source, range: Range): never {
  const message = `This expression is nested more than ${MAX_NESTING} deep. Give its inner parts names of their own.`
  return source.abandon('too-large', range, message)
}

export class Converter {
  private readonly source: Source
  private readonly chunk: Chunk
  /** The text was patched to get past a syntax error, so its values mean nothing. */
  private readonly patched: boolean

  constructor(source: Source, chunk: Chunk, patched: boolean) {
    this.source = source
    this.chunk = chunk
    this.patched = patched
  }

  statement(tree: Tree): Statement {
    const node = tree.topNode.firstChild!
    const range = this.range(node)
    const [first, ...rest] = childrenOf(node)
    switch (node.name) {
      case 'Title':
        return { kind: 'title', text: rest.length ? cleanTitle(this.text(rest[0])) : '', ...range }
      case 'Jump':
        return this.jump(rest, range)
      case 'Goal':
        return this.goal(rest, range)
      case 'Equation':
        return { kind: 'equation', ...this.binding(node), ...range }
      case 'Function': {
        const value = this.value(rest.pop()!)
        const parameters = rest.map((name) => this.variable(name))
        return { kind: 'function', target: this.variable(first), parameters, value, ...range }
      }
      default:
        if (!LISTS[node.name]) refuseNesting(this.source, range)
        return { kind: LISTS[node.name], bindings: rest.map((binding) => this.binding(binding)), ...range }
    }
  }

  private binding(node: SyntaxNode): Binding {
    const [target, value, loop] = childrenOf(node)
    const index = childrenOf(target).find(({ name }) => name !== 'Name' && name !== 'Primes')
    return {
      target: this.variable(target),
      index: index && this.value(index),
      value: this.value(value),
      loop: loop && this.loop(loop, 0),
    }
  }

  private jump([target, change, amount, timing, moment, loop]: SyntaxNode[], range: Range): JumpStatement {
    return {
      kind: 'jump',
      target: this.expression(target, 0) as Variable | Element,
      change: change.name === 'ByKeyword' ? 'by' : 'to',
      amount: this.value(amount),
      timing: timing.name === 'AtKeyword' ? 'at' : 'when',
      moment: this.value(moment),
      loop: loop && this.loop(loop, 0),
      ...range,
    }
  }

  private goal(parts: SyntaxNode[], range: Range): GoalStatement {
    const name = parts[0].name === 'GoalName' ? this.variable(parts.shift()!) : undefined
    const goal: GoalStatement = { kind: 'goal', name, value: this.value(parts[0]), ...range }
    if (!parts[1]) return goal
    const [, from, , to] = childrenOf(parts[1])
    return { ...goal, window: { operands: to ? [this.value(from), this.value(to)] : [], ...this.range(parts[1]) } }
  }

  private loop(node: SyntaxNode, depth: number): Loop {
    const [, counter, , bounds] = childrenOf(node)
    return { counter: this.variable(counter), bounds: this.expression(bounds, depth) as Bounds }
  }

  private value(node: SyntaxNode): Node {
    const value = this.expression(node, 0)
    return this.patched ? { kind: 'invalid', operands: [value], ...this.range(node) } : value
  }

  private expression(node: SyntaxNode, depth: number): Node {
    const { from, to } = this.range(node)
    const { name } = node
    if (name === 'Variable') return this.variable(node)
    if (name === 'Number' || name === 'Superscript') return this.number(node)
    if (depth > MAX_NESTING) refuseNesting(this.source, { from, to })
    const children = childrenOf(node)
    if (CHAINS[name]) return this.chain(node, children, depth)
    const inner = (child: SyntaxNode): Node => this.expression(child, depth + 1)
    const last = children[children.length - 1]
    switch (name) {
      case 'Call': {
        const callee = this.variable(children[0])
        if (last.name !== 'Loop') return { kind: 'call', callee, operands: children.slice(1).map(inner), from, to }
        const { counter, bounds } = this.loop(last, depth + 1)
        return { kind: 'fold', callee, counter, operands: [inner(children[1]), bounds], from, to }
      }
      case 'Element': {
        const { primes } = this.variable(node)
        return { kind: 'element', array: this.variable(children[0]), operands: [inner(children[1])], primes, from, to }
      }
      case 'Range':
        return { kind: 'bounds', operands: [inner(children[0]), inner(last)], from, to }
      case 'List':
        return { kind: 'list', operands: children.map(inner), from, to }
      case 'Power':
        return { kind: 'pow', operands: [this.expression(children[0], depth), inner(last)], from, to }
      case 'Signed':
        return children[0].name === 'Plus' ? inner(last) : { kind: 'neg', operands: [inner(last)], from, to }
      case 'Negation':
        return { kind: 'not', operands: [inner(last)], from, to }
      case 'Group':
        return { kind: 'group', operands: [inner(last)], from, to }
      default:
        // The parser leaves an error node in a tree only where it has cut a very deep one short.
        return refuseNesting(this.source, { from, to })
    }
  }

  private chain(node: SyntaxNode, children: SyntaxNode[], depth: number): Chain {
    const operands: Node[] = []
    const operators: ChainOperator[] = []
    for (let i = 0; i < children.length; i++) {
      if (i % 2) operators.push(OPERATORS[children[i].name])
      else operands.push(this.expression(children[i], depth))
      if (i % 2 && this.chunk.text[children[i].from] === '·') this.checkRaisedPoint(children[i].from)
    }
    const { from, to } = this.range(node)
    return { kind: CHAINS[node.name], operands, operators, from, to }
  }

  /** Some journals print 0.6 as 0·6. A power after the dot, as in 2·10⁻⁶, marks a product. */
  private checkRaisedPoint(dot: number): void {
    const { from, text } = this.chunk
    const whole = /(?<![\p{L}\d_.^]|[eE][-+−]|\*\*)\d+$/u.exec(text.slice(Math.max(0, dot - 20), dot))?.[0]
    const fraction = /^\d+(?![\d.^⁺⁻⁰¹²³⁴-⁹]|\*\*)/.exec(text.slice(dot + 1, dot + 20))?.[0]
    if (!whole || !fraction) return
    const range = { from: from + dot - whole.length, to: from + dot + 1 + fraction.length }
    const message = `“${whole}·${fraction}” may be one number or a product. Write “${whole}.${fraction}” or “${whole}*${fraction}”.`
    if (whole === '0' || fraction[0] === '0') this.source.error('syntax', range, message)
    else this.source.warn(range, `${message} It is read as a product.`)
  }

  private variable(node: SyntaxNode): Variable {
    const { from, to } = this.range(node)
    if (node.name === 'Derivative') {
      const { name, primes } = readDerivative(this.chunk.text)!
      return { kind: 'variable', name, primes, from, to }
    }
    const last = node.lastChild
    const primes = last?.name === 'Primes' ? countPrimes(this.text(last)) : 0
    return { kind: 'variable', name: this.text(node.firstChild ?? node), primes, from, to }
  }

  private number(node: SyntaxNode): Node {
    const { from, to } = this.range(node)
    const text = this.text(node)
    let value = Number(text)
    if (Number.isNaN(value)) value = Number(text.normalize('NFKC').replace(/[^\d.eE+]/g, '-'))
    if (Number.isFinite(value)) return { kind: 'number', value, from, to }
    const message = `The number ${this.source.quote({ from, to })} is beyond 1.8e308. Rescale the model's units.`
    this.source.error('syntax', { from, to }, message)
    return { kind: 'invalid', operands: [], from, to }
  }

  private text(node: SyntaxNode): string {
    return this.chunk.text.slice(node.from, node.to)
  }

  private range(node: SyntaxNode): Range {
    return { from: this.chunk.from + node.from, to: this.chunk.from + node.to }
  }
}
