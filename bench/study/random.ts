import { createHash } from 'node:crypto'

export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits))

/** Draws from the hash of the seed and a counter. Numbers have three digits, so that a drawn model reads well. */
export class Random {
  private readonly seed: number
  private count = 0

  constructor(seed: number) {
    this.seed = seed
  }

  between(low: number, high: number): number {
    return rounded(low + (high - low) * this.unit())
  }

  logBetween(low: number, high: number): number {
    return rounded(low * (high / low) ** this.unit())
  }

  /** Both ends included. */
  whole(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.unit())
  }

  chance(probability: number): boolean {
    return this.unit() < probability
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)]
  }

  private unit(): number {
    return createHash('sha256').update(`${this.seed} ${this.count++}`).digest().readUIntBE(0, 6) / 2 ** 48
  }
}
