/** Finds the period of the forcing from the terms in t that repeat. */
import type { Expr, Operator, Span } from '../types.ts'
import { Uses, VARYING, type Term } from './graph.ts'

/** Periods that agree to this are taken to be meant as equal. */
const TOLERANCE = 2e-13
/** A common period is at most this many times the longest. A wider gap between two periods parts two time scales. */
const MAX_MULTIPLE = 24

const number = (value: number): Expr => ({ op: 'number', value })
const ONE = number(1)
const TURNS: Partial<Record<Operator, Expr>> = {
  sin: number(2 * Math.PI),
  cos: number(2 * Math.PI),
  tan: number(Math.PI),
  floor: ONE,
  ceil: ONE,
  round: ONE,
}

/** How fast a term grows with t in the long run. As a fraction, so that sin(2πt/24) has a period of exactly 24. */
interface Drift {
  rise: Expr
  run: Expr
}
/** `bounded` terms do not drift, and `curved` ones do so at no one rate, as t² does. */
type Growth = Drift | 'bounded' | 'curved'

interface Cycle {
  period: Expr
  value: number
  at: Span
}

/** An expression of constants, or null if no term repeats. */
export function findPeriod(roots: Term[], evaluate: (constant: Expr) => number): Expr | null {
  const finder = new CycleFinder(evaluate)
  for (const root of roots) finder.growthOf(root)
  const cycles = finder.cycles.sort((a, b) => a.value - b.value)
  if (cycles.length === 0) return null
  // Beside a day, a year is a slow change.
  const gap = cycles.findIndex(({ value }, i) => i > 0 && value > MAX_MULTIPLE * (1 + TOLERANCE) * cycles[i - 1].value)
  const quick = gap < 0 ? cycles : cycles.slice(0, gap)
  const longest = quick[quick.length - 1]
  const isWhole = (ratio: number): boolean => Math.abs(ratio - Math.round(ratio)) <= TOLERANCE * ratio
  for (let n = 1; n <= MAX_MULTIPLE; n++)
    if (quick.every(({ value }) => isWhole((n * longest.value) / value)))
      return n === 1 ? longest.period : times(number(n), longest.period, longest.at)
  return cycles[0].period
}

function times(a: Expr, b: Expr, at: Span): Expr {
  return a === ONE ? b : b === ONE ? a : { op: 'mul', args: [a, b], at }
}

function over(a: Expr, b: Expr, at: Span): Expr {
  return b === ONE ? a : { op: 'div', args: [a, b], at }
}

function isConstant({ uses }: Term): boolean {
  return !(uses & (VARYING | Uses.error))
}

class CycleFinder {
  readonly cycles: Cycle[] = []
  private readonly evaluate: (constant: Expr) => number
  private readonly known = new Map<Term, Growth>()

  constructor(evaluate: (constant: Expr) => number) {
    this.evaluate = evaluate
  }

  growthOf(term: Term): Growth {
    if (!(term.uses & Uses.time)) return 'bounded'
    if (!('args' in term)) return { rise: ONE, run: ONE }
    let growth = this.known.get(term)
    if (!growth) {
      const [first] = term.args
      const isDecided = term.op === 'if' && isConstant(first)
      const parts: Growth[] = []
      for (const arg of isDecided ? [term.args[this.evaluate(first) !== 0 ? 1 : 2]] : term.args)
        parts.push(this.growthOf(arg))
      growth = isDecided ? parts[0] : this.combine(term.op, term.args, parts, term.at)
      this.known.set(term, growth)
    }
    return growth
  }

  private combine(op: Operator, args: Term[], parts: Growth[], at: Span): Growth {
    // A comparison is 0 or 1, however its sides grow.
    if (/^(?:lt|le|gt|ge|eq|ne|and|or|not|heav|sign)$/.test(op) || parts.every((part) => part === 'bounded'))
      return 'bounded'
    const [a, b] = op === 'if' ? parts.slice(1) : parts
    const turn = op === 'mod' && isConstant(args[1]) ? args[1] : TURNS[op]
    if (turn) {
      if (typeof a === 'object') this.record(turn, a, at)
      return turn === ONE ? a : 'bounded'
    }
    if (a === 'curved' || b === 'curved') return 'curved'
    switch (op) {
      case 'neg':
        return negated(a, at)
      case 'add':
      case 'sub':
        return this.sum(a, op === 'add' ? b : negated(b, at), at)
      case 'mul':
        if (b !== 'bounded' && isConstant(args[0])) return { ...b, rise: times(args[0], b.rise, at) }
        return a !== 'bounded' && isConstant(args[1]) ? { ...a, rise: times(a.rise, args[1], at) } : 'curved'
      case 'div':
        return a !== 'bounded' && isConstant(args[1]) ? { ...a, run: times(a.run, args[1], at) } : 'curved'
      case 'abs':
        return a
      case 'if':
      case 'min':
      case 'max':
        // As in max(t − start, 0), a clock that runs for part of the time.
        if (a === 'bounded' || b === 'bounded') return a === 'bounded' ? b : a
        return this.sum(a, negated(b, at), at) === 'bounded' ? a : 'curved'
      default:
        return 'curved'
    }
  }

  private sum(a: Drift | 'bounded', b: Drift | 'bounded', at: Span): Growth {
    if (a === 'bounded' || b === 'bounded') return a === 'bounded' ? b : a
    const [first, second] = [a, b].map(({ rise, run }) => over(rise, run, at))
    const rise: Expr = { op: 'add', args: [first, second], at }
    // As in t − period·floor(t/period).
    return Math.abs(this.evaluate(rise)) <= TOLERANCE * Math.abs(this.evaluate(first)) ? 'bounded' : { rise, run: ONE }
  }

  private record(turn: Expr, { rise, run }: Drift, at: Span): void {
    const signed = times(over(turn, rise, at), run, at)
    const value = this.evaluate(signed)
    if (Number.isFinite(value) && value !== 0)
      this.cycles.push({ period: value > 0 ? signed : { op: 'neg', args: [signed], at }, value: Math.abs(value), at })
  }
}

function negated(growth: Drift | 'bounded', at: Span): Drift | 'bounded' {
  return growth === 'bounded' ? growth : { ...growth, rise: { op: 'neg', args: [growth.rise], at } }
}
