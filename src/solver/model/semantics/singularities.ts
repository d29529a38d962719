/**
 * Rewrites two forms that are smooth where their parts are not: z/(eᶻ − 1) at z = 0, as in the rates of ion channels,
 * and exp(n·log x) at x = 0, as in a gamma density.
 */
import type { Span } from '../types.ts'
import { UNKNOWN, Uses, VARYING, numberTerm, type Graph, type Operation, type Term } from './graph.ts'
import { Expander, isNear, multiply, ratio, type Monomial } from './polynomials.ts'

/** A product or a sum is taken apart into this many pieces at most. The rest stay whole. */
const MOST_PIECES = 64
const ONE = numberTerm(1)
const MINUS_ONE = numberTerm(-1)

/** A term above the line, with the power 1, or below it, with −1. */
interface Factor {
  term: Term
  power: number
}

function varies({ uses }: Term): boolean {
  return (uses & (VARYING | UNKNOWN)) !== 0
}

function factorsOf(product: Term, power: number): Factor[] {
  const factors: Factor[] = []
  const open = [{ term: product, power }]
  for (let steps = 0; open.length > 0; steps++) {
    const { term, power } = open.pop()!
    const [a, b] = 'args' in term && steps < 2 * MOST_PIECES ? term.args : []
    if (a && term.op === 'neg') open.push({ term: a, power }, { term: MINUS_ONE, power })
    else if (a && (term.op === 'mul' || term.op === 'div'))
      open.push({ term: b, power: term.op === 'mul' ? power : -power }, { term: a, power })
    else if (term.op === 'pow' && b?.op === 'number' && b.value === 2) open.push({ term: a, power }, { term: a, power })
    else factors.push({ term, power })
  }
  return factors
}

function asFactors({ coefficient, powers }: Monomial, power: number): Factor[] {
  const atoms = [...powers].flatMap(([term, n]) =>
    new Array<Factor>(Math.abs(n)).fill({ term, power: power * Math.sign(n) }),
  )
  return [{ term: numberTerm(coefficient), power }, ...atoms]
}

export class Smoother {
  private readonly graph: Graph
  private readonly expander = new Expander()
  private readonly done = new Map<Term, Term>()

  constructor(graph: Graph) {
    this.graph = graph
  }

  /** The same object where nothing is to be rewritten. */
  smooth(term: Term): Term {
    if (!('args' in term) || !(term.uses & Uses.exponential) || term.uses & (Uses.error | Uses.late)) return term
    let result = this.done.get(term)
    if (!result) {
      const rewritten =
        term.op === 'mul' || term.op === 'div' ? this.quotient(term) : term.op === 'exp' ? this.power(term) : null
      const args: Term[] = []
      if (!rewritten) for (const arg of term.args) args.push(this.smooth(arg))
      if (rewritten) result = this.smooth(rewritten)
      else result = args.every((arg, i) => arg === term.args[i]) ? term : this.graph.operation(term.op, args, term.at)
      this.done.set(term, result).set(result, result)
    }
    return result
  }

  /** With B(z) = z/(eᶻ − 1), a factor c·(eᶻ − 1) is c·z/B(z). That helps if the root of z cancels across the line. */
  private quotient(product: Operation): Term | null {
    const { at } = product
    const factors = factorsOf(product, 1)
    for (const factor of factors) {
      const root = this.asRoot(factor.term, at)
      if (!root) continue
      const others = factors.filter((other) => other !== factor)
      const ofZ = factorsOf(root.z, factor.power)
      const zeros = ofZ.filter(({ term, power }) => power === factor.power && (term.op !== 'number' || varies(term)))
      const cancelled = zeros.filter((zero) => this.cancel(zero, others))
      if (
        cancelled.length === 0 ||
        (zeros.some(({ term }) => varies(term)) && !cancelled.some(({ term }) => varies(term)))
      )
        continue
      const smooth = { term: this.graph.operation('bernoulli', [root.z, numberTerm(0)], at), power: -factor.power }
      const all = [
        ...others,
        ...asFactors(root.scale, factor.power),
        ...ofZ.filter((one) => !cancelled.includes(one)),
        smooth,
      ]
      // What is constant comes first, so that it is computed once.
      all.sort((a, b) => Number(varies(a.term)) - Number(varies(b.term)))
      return all.reduce(
        (whole, { term, power }) => this.graph.operation(power > 0 ? 'mul' : 'div', [whole, term], at),
        ONE,
      )
    }
    return null
  }

  /** Reads a term as scale·(eᶻ − 1). */
  private asRoot(term: Term, at: Span): { z: Term; scale: Monomial } | null {
    if (term.op === 'expm1') return { z: term.args[0], scale: { coefficient: 1, powers: new Map() } }
    if ((term.op !== 'add' && term.op !== 'sub') || !(term.uses & Uses.exponential)) return null
    const sum = this.expander.expand(term)
    if (sum.length !== 2) return null
    const { coefficient, powers } = multiply(sum[0], sum[1], -1)
    const [[atom, power] = []] = powers
    if (!isNear(coefficient, -1) || powers.size !== 1 || atom?.op !== 'exp') return null
    // The sum is −b·(eᶻ − 1), where b is the monomial without the exponential.
    const [plain, n] = sum[1].powers.has(atom) ? [sum[0], -power!] : [sum[1], power!]
    const z = n === 1 ? atom.args[0] : this.graph.operation('mul', [numberTerm(n), atom.args[0]], at)
    return { z, scale: { ...plain, coefficient: -plain.coefficient } }
  }

  /** Replaces a multiple of `zero` across the line, if there is one, by that multiple. */
  private cancel(zero: Factor, others: Factor[]): boolean {
    const divisor = this.expander.expand(zero.term)
    for (const [place, { term, power }] of others.entries()) {
      const multiple = power === -zero.power && ratio(this.expander.expand(term), divisor)
      // Any one atom is a multiple of any other, which says nothing of their roots.
      if (!multiple || [...multiple.powers.keys()].some((atom) => divisor.length === 1 || varies(atom))) continue
      others.splice(place, 1, ...asFactors(multiple, power))
      return true
    }
    return false
  }

  /** exp(r + Σ n·log x) as one operation, which knows its limits at x = 0. */
  private power({ args: [exponent], at }: Operation): Term | null {
    const pieces: { term: Term; scale: Factor[] }[] = []
    const visit = (term: Term, scale: Factor[]): void => {
      const [a, b] = 'args' in term && pieces.length < MOST_PIECES && hasLogarithm(term) ? term.args : []
      const negated = [...scale, { term: MINUS_ONE, power: 1 }]
      if (!a || term.op === 'log') pieces.push({ term, scale })
      else if (term.op === 'neg') visit(a, negated)
      else if (term.op === 'div') visit(a, [...scale, { term: b, power: -1 }])
      else if (term.op === 'mul') {
        const [inner, outer] = hasLogarithm(b) && (varies(b) || !hasLogarithm(a)) ? [b, a] : [a, b]
        visit(inner, [...scale, { term: outer, power: 1 }])
      } else {
        visit(a, scale)
        visit(b, term.op === 'add' ? scale : negated)
      }
    }
    visit(exponent, [])
    const logarithms = pieces.filter(({ term }) => term.op === 'log' && hasLogarithm(term))
    if (!logarithms.some(({ term }) => varies(term) || !varies(exponent))) return null
    const scaled = (start: Term, scale: Factor[]): Term =>
      scale.reduce(
        (whole, { term, power }) => this.graph.operation(power > 0 ? 'mul' : 'div', [whole, term], at),
        start,
      )
    const rest = pieces
      .filter((piece) => !logarithms.includes(piece))
      .reduce((sum, { term, scale }) => this.graph.operation('add', [sum, scaled(term, scale)], at), numberTerm(0))
    const powers = logarithms.flatMap(({ term, scale }) => [term, scaled(ONE, scale), numberTerm(0)])
    return this.graph.operation('logPower', [rest, ...powers], at)
  }
}

/** Whether a term is a sum of multiples of terms, one of which is the logarithm of something other than a number. */
function hasLogarithm(root: Term): boolean {
  const parts = new Set([root])
  for (const part of parts) {
    if (part.op === 'log' && (part.args[0].op !== 'number' || varies(part))) return true
    if (parts.size > 4 * MOST_PIECES || !('args' in part)) continue
    if (/^(?:add|sub|mul|neg|div)$/.test(part.op)) parts.add(part.args[0])
    if (/^(?:add|sub|mul)$/.test(part.op)) parts.add(part.args[1])
  }
  return false
}
