import { expressionsOf, type Chain, type Node, type Statement, type Variable } from '../syntax/nodes.ts'
import { isState, type Declarations } from './declarations.ts'

/**
 * Rewrites `du/dt` on a right-hand side as `u'`, in place. It parses as a quotient, and stays one if the model has a
 * `du` or a `dt` of its own.
 */
export function rewriteLeibniz(statements: Statement[], declarations: Declarations): void {
  for (const statement of statements) {
    const locals = new Set(statement.kind === 'function' ? statement.parameters.map(({ name }) => name) : [])
    const isFree = (node: Node): node is Variable =>
      node.kind === 'variable' && node.name[0] === 'd' && !declarations.named(node.name) && !locals.has(node.name)
    const isDifferential = (node: Node): node is Variable => {
      const state = isFree(node) && declarations.named(node.name.slice(1))
      return !!state && isState(state)
    }
    const visit = (node: Node): void => {
      if (node.kind === 'product') rewriteProduct(node, isDifferential, isFree)
      if ('operands' in node) node.operands.forEach(visit)
    }
    expressionsOf(statement).forEach(visit)
  }
}

type Test = (node: Node) => node is Variable

function rewriteProduct(product: Chain, isDifferential: Test, isFree: Test): void {
  const operands = [product.operands[0]]
  const operators: Chain['operators'] = []
  product.operators.forEach((operator, i) => {
    const next = product.operands[i + 1]
    const last = operands[operands.length - 1]
    const above = last.kind === 'neg' ? last.operands[0] : last
    const overDt = operator === 'div' && isFree(next) && next.name === 'dt' && next.primes === 0
    // `a/du/dt` could be read in two ways, and is left to fail.
    if (overDt && operators.at(-1) !== 'div' && isDifferential(above)) {
      Object.assign(above, { name: above.name.slice(1), primes: above.primes + 1, to: next.to })
      last.to = next.to
    } else {
      operands.push(next)
      operators.push(operator)
    }
  })
  Object.assign(product, { operands, operators })
}
