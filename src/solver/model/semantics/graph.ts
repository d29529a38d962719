/** Builds the expression graph within its limits. */
import { MAX_DEPTH, MAX_OPERATIONS } from '../limits.ts'
import type { Range, Source } from '../source.ts'
import type { Expr, Operator, Span } from '../types.ts'

/** Bits for what a term depends on. An undivided state counts as fast. */
export const Uses = { time: 1, slow: 2, fast: 4, argument: 8, error: 16, late: 32, exponential: 64 }
export const VARYING = Uses.time | Uses.slow | Uses.fast
/** Not known until a function is called. */
export const UNKNOWN = Uses.argument | Uses.late

interface Facts {
  uses: number
  depth: number
}
export type Operation = { op: Operator; args: Term[]; at: Span } & Facts
export type Term = Operation | (Exclude<Expr, { args: Expr[] }> & Facts)

export function numberTerm(value: number, uses = 0): Term {
  return { op: 'number', value, uses, depth: 1 }
}

export function slotTerm(op: 'slow' | 'fast' | 'constant', index: number, uses: number): Term {
  return { op, index, uses, depth: 1 }
}

/** Stands for a function's argument in its body. Terms are told apart by identity. */
export function argumentTerm(): Term {
  return numberTerm(NaN, Uses.argument)
}

export const TIME: Term = { op: 'time', uses: Uses.time, depth: 1 }
/** Stands for an expression whose error has been reported. What uses it is not checked further. */
export const BROKEN = numberTerm(NaN, Uses.error)
/** Stands for an element whose index is a function's argument. Such a function is read again at each call. */
export const LATE = numberTerm(NaN, Uses.late)

/** Reading a part of an expression, or copying a list's entry, need not make an operation, but takes time too. */
const MOST_STEPS = 16 * MAX_OPERATIONS
/** Up to this many operands are combined from left to right; longer chains in blocks, to stay shallow. */
const BLOCK = 64
const INVERSES: Partial<Record<Operator, Operator>> = { add: 'sub', sub: 'add', mul: 'div', div: 'mul' }

export class Graph {
  private readonly source: Source
  private steps = 0
  operations = 0
  /** The expression being built, to blame for a limit. */
  blame: Range | null = null

  constructor(source: Source) {
    this.source = source
  }

  operation(op: Operator, args: Term[], at: Span): Term {
    this.spend(args.length)
    let uses = op === 'exp' || op === 'expm1' ? Uses.exponential : 0
    let depth = 0
    for (const arg of args) {
      uses |= arg.uses
      depth = Math.max(depth, arg.depth)
    }
    if (depth >= MAX_DEPTH) {
      this.refuse(`is more than ${MAX_DEPTH} operations deep. Write a long chain of definitions as one sum or product.`)
    }
    if (++this.operations > MAX_OPERATIONS) {
      this.refuse(
        `takes the model past ${MAX_OPERATIONS} operations. Use smaller arrays, or fewer functions that call one another.`,
      )
    }
    return { op, args, at, uses, depth: depth + 1 }
  }

  spend(steps: number): void {
    if ((this.steps += steps) > MOST_STEPS) this.refuse('is too large. Use smaller arrays, sums and lists.')
  }

  /** `operators[i]` stands between `operands[i]` and `operands[i + 1]`; `spanTo(i)` covers the operands up to `i`. */
  chain(operands: Term[], operators: Operator[], spanTo: (index: number) => Span): Term {
    const blocks: Term[] = []
    const joints: Operator[] = []
    for (let first = 0; first < operands.length; first += BLOCK) {
      const joint = operators[first - 1]
      // x − a + b = x − (a − b), and likewise for quotients.
      const inverted = joint === 'sub' || joint === 'div'
      let block = operands[first]
      for (let i = first + 1; i < Math.min(first + BLOCK, operands.length); i++) {
        block = this.operation(
          inverted ? INVERSES[operators[i - 1]]! : operators[i - 1],
          [block, operands[i]],
          spanTo(i),
        )
      }
      blocks.push(block)
      if (joint) joints.push(joint)
    }
    return blocks.length === 1 ? blocks[0] : this.chain(blocks, joints, () => spanTo(operands.length - 1))
  }

  /** A function's body with its arguments replaced. `replaced` begins with the arguments and gains each part. */
  substitute(term: Term, replaced: Map<Term, Term>): Term {
    if (!(term.uses & Uses.argument)) return term
    let result = replaced.get(term)
    if (!result) {
      const { op, args, at } = term as Operation
      const newArgs: Term[] = []
      for (const arg of args) newArgs.push(this.substitute(arg, replaced))
      result = this.operation(op, newArgs, at)
      replaced.set(term, result)
    }
    return result
  }

  refuse(reason: string): never {
    return this.source.abandon('too-large', this.blame, `With its definitions written out, this expression ${reason}`)
  }
}

/** The first state or `t` in a term that has one of the bits `uses`. */
export function witness(term: Term, uses: number): Term {
  while ('args' in term) term = term.args.find((arg) => arg.uses & uses)!
  return term
}
