/** Prints expressions in the syntax that C++ and Myokit share, with each common subexpression named once. */
import { isMode, type Node, reachable } from '../../src/solver/compile/graph.ts'

export interface Dialect {
  /** The text of a state, of the time, or of a switch that the caller decides. Null for any other switch. */
  given(node: Node): string | null
  choice(condition: string, then: string, otherwise: string): string
  power(base: string, exponent: string): string
}

export interface Formulas {
  named: [name: string, formula: string][]
  /** By root. */
  values: string[]
}

const INFIX: Partial<Record<Node['op'], string>> = { add: '+', sub: '-', mul: '*', div: '/' }
const CALLS = new Set<Node['op']>(['sin', 'cos', 'tan', 'tanh', 'cosh', 'asinh', 'exp', 'log', 'sqrt'])
/** Below this, x/(eˣ − 1) is taken from its series. */
const SMALL = 1e-3

export const literal = (value: number): string => (value < 0 ? `(${value.toExponential()})` : value.toExponential())

function bernoulli(x: string, order: number, { choice }: Dialect): string {
  const closed = [`${x} / (exp(${x}) - 1)`, `(1 - ${x} - ${x} / (exp(${x}) - 1)) / (exp(${x}) - 1)`]
  const series = [`1 - ${x} / 2 + ${x} * ${x} / 12`, `${x} / 6 - 0.5`]
  return choice(`${x} * ${x} < ${SMALL ** 2}`, series[order], closed[order])
}

function formula({ op, args }: Node, [a, b, c]: string[], dialect: Dialect): string {
  if (INFIX[op]) return `(${a} ${INFIX[op]} ${b})`
  if (CALLS.has(op)) return `${op}(${a})`
  if (op === 'neg') return `(-${a})`
  if (op === 'mode') return a
  if (op === 'heav') return dialect.choice(`${a} >= 0`, '1.0', '0.0')
  if (op === 'if') return dialect.choice(`${a} != 0`, b, c)
  if (op === 'pow') return dialect.power(a, b)
  if (op === 'bernoulli' && args[1].value <= 1) return bernoulli(a, args[1].value, dialect)
  throw new Error(`The peers' emitter does not know ${op}.`)
}

/** What is used once stays in its place, so that a branch which is not taken costs nothing. */
export function formulasOf(roots: Node[], dialect: Dialect): Formulas {
  const given = (node: Node): string | null =>
    node.op === 'number' ? literal(node.value) : node.args.length === 0 || isMode(node) ? dialect.given(node) : null
  const nodes = reachable(roots, (node) => given(node) !== null)
  const uses = Map.groupBy([...roots, ...nodes.flatMap((node) => (given(node) ? [] : node.args))], (node) => node)
  const texts = new Map<Node, string>()
  const textsOf = (list: readonly Node[]): string[] => list.map((node) => texts.get(node)!)
  const named: Formulas['named'] = []
  for (const node of nodes) {
    const text = given(node) ?? formula(node, textsOf(node.args), dialect)
    const shared = !given(node) && uses.get(node)!.length > 1
    texts.set(node, shared ? `e${named.length}` : text)
    if (shared) named.push([texts.get(node)!, text])
  }
  return { named, values: textsOf(roots) }
}
