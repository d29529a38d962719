/** Terms multiplied out, to tell whether one is a multiple of another, as 0.1·V + 4 is of −(V + 40)/10. */
import { applyOperator } from '../operators.ts'
import { Uses, type Term } from './graph.ts'

/** A number times powers of atoms: states, constants and any term that is not multiplied out. */
export interface Monomial {
  coefficient: number
  /** Equal atoms are one object. No power is 0. */
  powers: Map<Term, number>
}
export type Polynomial = Monomial[]

/** A longer sum stays an atom. */
const MOST_MONOMIALS = 8
/** Numbers that differ by a few roundings are meant as equal. */
const ROUNDING = 16 * Number.EPSILON

export function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= ROUNDING * Math.abs(b)
}

/** a·b, or with a power of −1, a/b. */
export function multiply(a: Monomial, b: Monomial, power: 1 | -1 = 1): Monomial {
  const powers = new Map(a.powers)
  for (const [atom, n] of b.powers) {
    const sum = (powers.get(atom) ?? 0) + power * n
    if (sum === 0) powers.delete(atom)
    else powers.set(atom, sum)
  }
  return { coefficient: power > 0 ? a.coefficient * b.coefficient : a.coefficient / b.coefficient, powers }
}

function areAlike({ powers: a }: Monomial, { powers: b }: Monomial): boolean {
  return a.size === b.size && [...a].every(([atom, power]) => b.get(atom) === power)
}

/** The monomial m with a = m·b, if there is one. */
export function ratio(a: Polynomial, b: Polynomial): Monomial | undefined {
  if (a.length !== b.length) return undefined
  const isIn = (wanted: Monomial): boolean =>
    a.some((one) => areAlike(one, wanted) && isNear(one.coefficient, wanted.coefficient))
  return a.map((one) => multiply(one, b[0], -1)).find((m) => b.every((one) => isIn(multiply(m, one))))
}

function collect(monomials: Monomial[]): Polynomial {
  const sum: Polynomial = []
  for (const one of monomials) {
    const alike = sum.find((other) => areAlike(one, other))
    if (alike) alike.coefficient += one.coefficient
    else sum.push({ ...one })
  }
  return sum.filter(({ coefficient }) => coefficient !== 0)
}

function valueOf(sum: Polynomial): number {
  return sum.length === 0 ? 0 : sum.length === 1 && sum[0].powers.size === 0 ? sum[0].coefficient : NaN
}

export class Expander {
  private readonly expanded = new Map<Term, Polynomial>()
  private readonly ids = new Map<Term, number>()
  private readonly idsByForm = new Map<string, number>()
  private readonly atoms: Term[] = []

  expand(term: Term): Polynomial {
    let sum = this.expanded.get(term)
    if (!sum) {
      const parts: Polynomial[] = []
      if ('args' in term) for (const arg of term.args) parts.push(this.expand(arg))
      const monomials = this.combine(term, parts)
      sum = monomials && collect(monomials)
      if (!sum || sum.length > MOST_MONOMIALS) sum = [this.atom(term)]
      this.expanded.set(term, sum)
    }
    return sum
  }

  private combine(term: Term, parts: Polynomial[]): Monomial[] | undefined {
    const constant = (coefficient: number): Monomial[] => [{ coefficient, powers: new Map() }]
    if (term.op === 'number') return term.uses & Uses.argument ? undefined : constant(term.value)
    if (!('args' in term)) return undefined
    const [a, b] = parts
    const negated = (sum: Polynomial): Monomial[] => sum.map((one) => ({ ...one, coefficient: -one.coefficient }))
    if (term.op === 'neg') return negated(a)
    if (term.op === 'add' || term.op === 'sub') return [...a, ...(term.op === 'add' ? b : negated(b))]
    if (term.op === 'mul') return a.flatMap((left) => b.map((right) => multiply(left, right)))
    if (term.op === 'div') return a.map((one) => multiply(one, b.length === 1 ? b[0] : this.atom(term.args[1]), -1))
    const values = parts.map(valueOf)
    return values.some(Number.isNaN) ? undefined : constant(applyOperator(term.op, values))
  }

  private atom(term: Term): Monomial {
    return { coefficient: 1, powers: new Map([[this.atoms[this.idOf(term)], 1]]) }
  }

  /** Terms that are written alike share a number. A state, a constant or an argument is one object already. */
  private idOf(term: Term): number {
    let id = this.ids.get(term)
    if (id === undefined) {
      let form = term.op === 'number' && !term.uses ? String(term.value) : `#${this.ids.size}`
      if ('args' in term) {
        form = term.op
        for (const arg of term.args) form += ` ${this.idOf(arg)}`
      }
      id = this.idsByForm.get(form) ?? this.atoms.push(term) - 1
      this.idsByForm.set(form, id)
      this.ids.set(term, id)
    }
    return id
  }
}
