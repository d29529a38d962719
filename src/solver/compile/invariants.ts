import { addScaled, indexOfLargest, sumOf, type Vector, zeros } from '../algebra/vector.ts'
import { evaluateConstants } from './evaluate.ts'
import { type Node, reachable } from './graph.ts'
import { clockReadBy, type Problem } from './problem.ts'

/** Elimination is dense, and a product of sums is not multiplied out past this many terms. */
const MOST = { states: 64, terms: 200 }
/** What is left of a coefficient counts as zero below this share of what went into it. */
const CANCELLED = 1e-14
/** A leak that is this much smaller than terms of the same form could pass for their rounding. */
const HIDDEN_LEAK = 1e-12
/** Weights that come of a sum this much smaller than its parts have lost digits, and would make the total drift. */
const MOST_CANCELLATION = 30

/** A sum Σ weights[k]·x_k that no rate and no jump changes. `weights[pivot]` is 1, and 0 in every other invariant. */
export interface Invariant {
  pivot: number
  weights: Vector
}

/** Products, named by the ids of their factors. Like ones are not added up, which would round a small one away. */
type Terms = [product: string, coefficient: number][]

/** One term in the rate, or in a jump, of the state k. */
interface Entry {
  term: string
  k: number
  coefficient: number
}

/** The totals that the equations conserve term by term, as a channel's states or a circulation's volumes do. */
export function linearInvariants(problem: Problem): Invariant[] {
  const { slow, fast, kicks, triggers } = problem
  const size = slow.rates.length + fast.rates.length
  if (size > MOST.states) return []
  const sources = [[...slow.rates, ...fast.rates], ...[...kicks, ...triggers].map(({ amounts }) => amounts)]
  const expansion = new Expansion(problem, sources.flat())
  const entries = sources.flatMap((nodes, source) =>
    nodes.flatMap((node, k) =>
      expansion.termsOf(node).map(([term, coefficient]) => ({ term: `${source} ${term}`, k, coefficient })),
    ),
  )
  // Where each term that leaves one state arrives whole in another, the weights come out with no rounding at all.
  const [whole, inShares] = [
    ({ term, coefficient }: Entry): string => `${term} ${Math.abs(coefficient).toPrecision(15)}`,
    ({ term }: Entry): string => term,
  ].map((keyOf) => nullSpace(size, entries, keyOf))
  const activity = zeros(size)
  for (const { k, coefficient } of entries) activity[k] += Math.abs(coefficient)
  return pivoted(inShares.length > whole.length ? inShares : whole, activity)
}

/** Each total is made good by its busiest state, whose rounding is the largest, so that the others keep their digits. */
function pivoted(totals: Vector[], activity: Vector): Invariant[] {
  return totals.map((weights) => {
    const pivot = indexOfLargest(weights.map((weight, k) => Math.abs(weight) * activity[k]))
    weights.set(weights.map((weight) => weight / weights[pivot]))
    for (const other of totals) if (other !== weights) addScaled(other, -other[pivot], weights)
    return { pivot, weights }
  })
}

/** The weights with which the entries of each key add up to nothing. */
function nullSpace(size: number, entries: Entry[], keyOf: (entry: Entry) => string): Vector[] {
  const columns = new Map<string, Entry[]>()
  for (const entry of entries) columns.set(keyOf(entry), [...(columns.get(keyOf(entry)) ?? []), entry])
  let basis = Array.from({ length: size }, (_, k) => ({
    weights: zeros(size).fill(1, k, k + 1),
    isExact: true,
  }))
  for (const column of [...columns.values()].sort((a, b) => a.length - b.length)) {
    const effects = basis.map(({ weights }) => net(column.map(({ k, coefficient }) => weights[k] * coefficient)))
    basis.forEach((each, i) => (each.isExact &&= effects[i].isExact))
    const sizes = effects.map(({ sum }) => Math.abs(sum))
    const spent = sizes.indexOf(Math.max(...sizes))
    if (!sizes[spent]) continue
    const removed = basis[spent]
    basis = basis
      .map(({ weights, isExact }, i) => ({
        weights: weights.map((weight, k) => weight - (effects[i].sum / effects[spent].sum) * removed.weights[k]),
        isExact: isExact && (sizes[i] === 0 || removed.isExact),
      }))
      .filter((_, i) => i !== spent)
  }
  return basis
    .filter(({ isExact }) => isExact)
    .map(({ weights }) => weights)
    .filter((weights) => weights.every(Number.isFinite) && weights.filter((weight) => weight !== 0).length > 1)
}

/** The sum of some parts, with those struck out that cancel in pairs, and whether it has all its digits. */
function net(parts: number[]): { sum: number; isExact: boolean } {
  const left: number[] = []
  for (const part of parts.filter((each) => each !== 0)) {
    const opposite = left.findIndex((other) => Math.abs(part + other) <= CANCELLED * Math.abs(part))
    if (opposite < 0) left.push(part)
    else left.splice(opposite, 1)
  }
  const [sum, sizes] = [sumOf(left, (part) => part), sumOf(left, Math.abs)]
  return Math.abs(sum) > CANCELLED * sizes
    ? { sum, isExact: MOST_CANCELLATION * Math.abs(sum) >= sizes }
    : { sum: 0, isExact: left.every((part) => Math.abs(part) > HIDDEN_LEAK * sizes) }
}

/** Multiplies expressions out into sums of products, with constant coefficients. */
class Expansion {
  private readonly known = new Map<Node, Terms>()

  constructor(problem: Problem, roots: Node[]) {
    const nodes = reachable(roots)
    const clocked = new Set<Node>()
    for (const node of nodes)
      if (node.args.length > 0 ? node.args.some((arg) => clocked.has(arg)) : clockReadBy(problem, [node]).length > 0)
        clocked.add(node)
    const constants = nodes.filter((node) => node.uses === 0 && !clocked.has(node))
    evaluateConstants(constants, problem.constants).forEach((value, i) =>
      this.known.set(constants[i], value === 0 ? [] : [['', value]]),
    )
    for (const node of nodes) if (!this.known.has(node)) this.known.set(node, this.expand(node))
  }

  termsOf(node: Node): Terms {
    return this.known.get(node)!
  }

  private expand({ id, op, args }: Node): Terms {
    const [a, b] = args.map((arg) => this.termsOf(arg))
    const whole: Terms = [[String(id), 1]]
    const scaled = (terms: Terms, factor: number): Terms =>
      terms.map(([term, coefficient]) => [term, factor * coefficient])
    if (op === 'neg') return scaled(a, -1)
    if (op === 'add' || op === 'sub')
      return a.length + b.length > MOST.terms ? whole : [...a, ...scaled(b, op === 'add' ? 1 : -1)]
    if (op !== 'mul' && op !== 'div') return whole
    const factor: Terms =
      op === 'mul' ? b : [b.length === 1 && b[0][0] === '' ? ['', 1 / b[0][1]] : [`/${args[1].id}`, 1]]
    if (a.length * factor.length > MOST.terms) return whole
    const product = (first: string, second: string): string =>
      `${first} ${second}`.split(' ').filter(Boolean).sort().join(' ')
    return a.flatMap(([first, left]) =>
      scaled(factor, left).map(([second, coefficient]): Terms[number] => [product(first, second), coefficient]),
    )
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
