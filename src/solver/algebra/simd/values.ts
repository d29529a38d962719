/** Expressions in WebAssembly. The numbers are the opcodes of its specification, section 5.4. */
import { addressOf } from './heap.ts'

export type Kind = 'int' | 'real' | 'pair'

/** A function that code can call. Its index is known only once the module is complete. */
export interface Callee {
  readonly parameters: Kind[]
  readonly result: Kind | null
  index: number
}

/** Bytes, nested as they were put together. */
export type Code = number | Callee | readonly Code[]

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)]
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)]
}

const vector = (opcode: number): Code => [0xfd, unsigned(opcode)]

/** An address, an index or a truth value: what some code computes, plus an offset that loads and stores take for free. */
export class Int {
  readonly variable: Code | null
  readonly offset: number

  constructor(variable: Code | null, offset = 0) {
    this.variable = variable
    this.offset = offset
  }

  get code(): Code {
    const offset = [0x41, signed(this.offset)]
    return this.variable === null ? offset : this.offset === 0 ? this.variable : [this.variable, offset, 0x6a]
  }

  plus(term: Int | number): Int {
    const { variable, offset } = int(term)
    const sum = variable === null ? this.variable : this.variable === null ? variable : [this.variable, variable, 0x6a]
    return new Int(sum, this.offset + offset)
  }

  times(factor: number): Int {
    return this.variable === null ? int(this.offset * factor) : this.with(factor, 0x6c)
  }

  and(mask: Int | number): Int {
    return this.with(mask, 0x71)
  }

  isBelow(other: Int | number): Int {
    return this.with(other, 0x48)
  }

  not(): Int {
    return new Int([this.code, 0x45])
  }

  toReal(): Real {
    return new Real([this.code, 0xb7])
  }

  /** What lies at this address: a whole number, two doubles, or one double for both lanes. */
  int(): Int {
    return new Int(this.access([], 0x28))
  }

  pair(): Pair {
    return new Pair(this.access([], vector(0)))
  }

  both(): Pair {
    return new Pair(this.access([], vector(10)))
  }

  /** The double at this address, and the one at another. */
  beside(high: Int): Pair {
    return new Pair([high.access(this.access([], vector(93)), vector(87)), 1])
  }

  storing(value: Int | Real | Pair): Code {
    return this.access(value.code, value instanceof Pair ? vector(11) : value instanceof Real ? 0x39 : 0x36)
  }

  private access(operand: Code, opcode: Code): Code {
    if (this.offset < 0) return new Int(this.code).access(operand, opcode)
    return [this.variable ?? [0x41, 0], operand, opcode, 0, unsigned(this.offset)]
  }

  private with(other: Int | number, opcode: number): Int {
    return new Int([this.code, int(other).code, opcode])
  }
}

export function int(value: Int | number): Int {
  return typeof value === 'number' ? new Int(null, value) : value
}

/** A lone double, as functions of JavaScript take and give them. */
export class Real {
  readonly code: Code

  constructor(code: Code) {
    this.code = code
  }

  both(): Pair {
    return new Pair([this.code, vector(20)])
  }
}

type Operand = Pair | number

/** Two doubles, each in its lane. A comparison gives a mask: all of a lane's bits where it holds, and none elsewhere. */
export class Pair {
  readonly code: Code

  constructor(code: Code) {
    this.code = code
  }

  plus(other: Operand): Pair {
    return this.with(other, 240)
  }

  minus(other: Operand): Pair {
    return this.with(other, 241)
  }

  times(other: Operand): Pair {
    return this.with(other, 242)
  }

  over(other: Operand): Pair {
    return this.with(other, 243)
  }

  /** This, unless the other is larger: so NaN only if this is. */
  atLeast(other: Operand): Pair {
    return this.with(other, 247)
  }

  /** This, unless the other is smaller. */
  atMost(other: Operand): Pair {
    return this.with(other, 246)
  }

  apply(name: keyof typeof UNARY): Pair {
    return new Pair([this.code, vector(UNARY[name])])
  }

  is(relation: keyof typeof RELATIONS, other: Operand): Pair {
    return this.with(other, RELATIONS[relation])
  }

  /** On the bits, or on the whole numbers of 64 bits that they spell. */
  bits(operation: keyof typeof ON_BITS, other: Operand): Pair {
    return this.with(other, ON_BITS[operation])
  }

  /** Moves the bits up by so many places, or down by a negative number. */
  shifted(places: number): Pair {
    return new Pair([this.code, int(Math.abs(places)).code, vector(places > 0 ? 203 : 205)])
  }

  /** Of a mask. */
  choose(where: Operand, elsewhere: Operand): Pair {
    return new Pair([pair(where).code, pair(elsewhere).code, this.code, vector(82)])
  }

  /** Whether a mask holds in both lanes. */
  all(): Int {
    return new Int([this.code, vector(195)])
  }

  lane(lane: number): Real {
    return new Real([this.code, vector(33), lane])
  }

  /** The lowest 32 bits of a lane. */
  lowBits(lane: number): Int {
    return new Int([this.code, vector(27), 2 * lane])
  }

  replace(lane: number, value: Real): Pair {
    return new Pair([this.code, value.code, vector(34), lane])
  }

  /** Two of the four lanes that this and the other have between them. */
  pick(other: Pair, low: number, high: number): Pair {
    const bytes = [low, high].map((lane) => [0, 1, 2, 3, 4, 5, 6, 7].map((byte) => 8 * lane + byte))
    return new Pair([this.code, other.code, vector(13), bytes])
  }

  private with(other: Operand, opcode: number): Pair {
    return new Pair([this.code, pair(other).code, vector(opcode)])
  }
}

const UNARY = { abs: 236, neg: 237, sqrt: 239, floor: 117, nearest: 148 }
const RELATIONS = { '=': 71, '≠': 72, '<': 73, '>': 74, '≤': 75, '≥': 76 }
const ON_BITS = { and: 78, andNot: 79, or: 80, xor: 81, plus: 206, minus: 209 }

export function pair(value: Operand): Pair {
  return typeof value === 'number' ? int(addressOf(value)).both() : value
}

export function pairOf(low: number, high: number): Pair {
  return pair(low).pick(pair(high), 0, 2)
}

/** From first to last, so the term that is ready last should come last. */
export function sum(terms: Pair[]): Pair {
  return terms.length === 0 ? pair(0) : terms.reduce((total, term) => total.plus(term))
}

/** Σ weights[j]·term(j), without the terms whose weight is zero. */
export function weighted(weights: ArrayLike<number>, term: (j: number) => Pair): Pair {
  return sum(Array.from(weights).flatMap((weight, j) => (weight === 0 ? [] : [term(j).times(weight)])))
}
