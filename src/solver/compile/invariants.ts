import { type Vector, zeros } from '../algebra/vector.ts'
import { evaluateConstants } from './evaluate.ts'
import { type Node, reachable } from './graph.ts'
import { clockReadBy, type Problem } from './problem.ts'

/** Elimination is dense, and a product of sums is not multiplied out past this many terms. */
const MOST = { states: 64, terms: 200 }
/** What is left of a coefficient counts as zero below this share of what went into it. */
const CANCELLED = 1e-14
/** A leak that is this much smaller than a term of the same form could pass for the rounding of that term. */
const HIDDEN_LEAK = 1e-11

/** A sum Σ weights[k]·x_k that no rate and no jump changes. `weights[pivot]` is 1, and 0 in every other invariant. */
export interface Invariant {
  pivot: number
  weights: Vector
}

/** By the ids of a product's factors. */
type Terms = Map<string, number>

/** The totals that the equations conserve term by term, as a channel's states or a circulation's volumes do. */
export function linearInvariants(problem: Problem): Invariant[] {
  const { slow, fast, kicks, triggers } = problem
  const size = slow.rates.length + fast.rates.length
  if (size > MOST.states) return []
  const sources = [[...slow.rates, ...fast.rates], ...[...kicks, ...triggers].map(({ amounts }) => amounts)]
  const expansion = new Expansion(problem, sources.flat())
  const columns = new Map<string, Vector>()
  sources.forEach((nodes, source) =>
    nodes.forEach((node, k) =>
      expansion.termsOf(node).forEach((coefficient, term) => {
        const key = `${source} ${term}`
        columns.set(key, (columns.get(key) ?? zeros(size)).fill(coefficient, k, k + 1))
      }),
    ),
  )
  if (expansion.hidesLeak) return []
  let basis = Array.from({ length: size }, (_, pivot) => ({ pivot, weights: zeros(size).fill(1, pivot, pivot + 1) }))
  for (const column of columns.values()) {
    const effects = basis.map(({ weights }) => {
      const [sum, sizes] = weights.reduce(
        ([sum, sizes], weight, k) => [sum + weight * column[k], sizes + Math.abs(weight * column[k])],
        [0, 0],
      )
      return Math.abs(sum) > CANCELLED * sizes ? sum : 0
    })
    const spent = effects.reduce((best, effect, i) => (Math.abs(effect) > Math.abs(effects[best]) ? i : best), 0)
    if (!effects[spent]) continue
    const { weights: removed } = basis[spent]
    basis = basis
      .map(({ pivot, weights }, i) => ({
        pivot,
        weights: weights.map((weight, k) => weight - (effects[i] / effects[spent]) * removed[k]),
      }))
      .filter((_, i) => i !== spent)
  }
  return basis.filter(
    ({ weights }) => weights.every(Number.isFinite) && weights.filter((weight) => weight !== 0).length > 1,
  )
}

/** Multiplies expressions out into sums of products, with constant coefficients. */
class Expansion {
  hidesLeak = false
  private readonly known = new Map<Node, Terms>()

  constructor(problem: Problem, roots: Node[]) {
    const nodes = reachable(roots)
    const clocked = new Set<Node>()
    for (const node of nodes)
      if (node.args.length > 0 ? node.args.some((arg) => clocked.has(arg)) : clockReadBy(problem, [node]).length > 0)
        clocked.add(node)
    const constants = nodes.filter((node) => node.uses === 0 && !clocked.has(node))
    evaluateConstants(constants, problem.constants).forEach((value, i) =>
      this.known.set(constants[i], new Map(value === 0 ? [] : [['', value]])),
    )
    for (const node of nodes) if (!this.known.has(node)) this.known.set(node, this.expand(node))
  }

  termsOf(node: Node): Terms {
    return this.known.get(node)!
  }

  private expand({ id, op, args }: Node): Terms {
    const [a, b] = args.map((arg) => this.termsOf(arg))
    const whole: Terms = new Map([[String(id), 1]])
    const scaled = (terms: Terms, factor: number): [string, number][] =>
      [...terms].map(([term, coefficient]) => [term, factor * coefficient])
    if (op === 'neg') return this.sum(scaled(a, -1))
    if (op === 'add' || op === 'sub')
      return a.size + b.size > MOST.terms ? whole : this.sum([...a, ...scaled(b, op === 'add' ? 1 : -1)])
    const factor =
      op === 'mul'
        ? b
        : op === 'div'
          ? new Map([b.size === 1 && b.has('') ? ['', 1 / b.get('')!] : [`/${args[1].id}`, 1]])
          : null
    if (!factor || a.size * factor.size > MOST.terms) return whole
    const product = (first: string, second: string): string =>
      `${first} ${second}`.split(' ').filter(Boolean).sort().join(' ')
    return this.sum(
      [...a].flatMap(([first, left]) =>
        scaled(factor, left).map(([second, coefficient]): [string, number] => [product(first, second), coefficient]),
      ),
    )
  }

  private sum(parts: [string, number][]): Terms {
    const terms: Terms = new Map()
    for (const [term, coefficient] of parts) {
      const before = terms.get(term) ?? 0
      const [less, more] = [before, coefficient].map(Math.abs).sort((x, y) => x - y)
      this.hidesLeak ||= less > 0 && less < HIDDEN_LEAK * more
      terms.set(term, before + coefficient)
    }
    return terms
  }
}

/** Takes the rounding out of a change that should conserve the invariants, by letting each one's pivot make it good. */
export function conserve(invariants: Invariant[], change: Vector): Vector {
  for (const { pivot, weights } of invariants)
    change[pivot] = weights.reduce((sum, weight, k) => (k === pivot ? sum : sum - weight * change[k]), 0)
  return change
}

/** The transpose: the weights that an error has, once it has been made good in that way. */
export function conserveTransposed(invariants: Invariant[], adjoint: Vector): Vector {
  for (const { pivot, weights } of invariants) {
    const share = adjoint[pivot]
    weights.forEach((weight, k) => (adjoint[k] -= share * weight))
  }
  return adjoint
}
