import { addScaled, type Vector, zeros } from '../../algebra/vector.ts'
import type { Tape } from '../../flow/tape.ts'
import { Passage } from './passage.ts'
import { FADED } from './transient.ts'
import type { Workshop } from './workshop.ts'

/** The motion may repeat only after so many repeats of the forcing, as when its period has doubled. */
const REPEATS = [1, 2, 3, 4, 6, 8]
/** The most periods that are looked through for that, and the most if tapes are large. */
const LONGEST = { dense: 96, swept: 2 }

/** The latest single periods, from which it shows whether a block could go on from here, and in steps of how many. */
export class History {
  private readonly workshop: Workshop
  private readonly strides: number[]
  private tapes: Tape[] = []
  private gains: Vector[] = []

  constructor(workshop: Workshop) {
    const { multiple } = workshop.problem
    this.workshop = workshop
    this.strides = REPEATS.map((repeats) => repeats * multiple).filter(
      (stride, i) => i === 0 || stride <= LONGEST[workshop.dense ? 'dense' : 'swept'],
    )
  }

  add(tape: Tape): void {
    const longest = this.strides.at(-1)!
    if (this.tapes.push(tape) > longest) this.tapes.shift()
    if (this.gains.push(tape.gain) > 3 * longest) this.gains.shift()
  }

  clear(): void {
    this.tapes = []
    this.gains = []
  }

  /**
   * The last step in the shortest stride that is smooth, if any is; and the least roughness. Roughness is the third
   * difference of the states over what a block may damp, and falls as a transient dies.
   */
  assess(sizes: Vector, tolerance: number): { before: Passage | null; roughness: number } {
    let least = Infinity
    for (const stride of this.strides) {
      if (this.gains.length < 3 * stride) break
      const before = new Passage(this.tapes.slice(-stride), this.workshop.watch, this.workshop.invariants)
      const third = zeros(sizes.length)
      this.gains.slice(-3 * stride).forEach((gain, n) => addScaled(third, Math.floor(n / stride) === 1 ? -2 : 1, gain))
      const roughness = third.reduce(
        (most, value, k) =>
          Math.max(most, Math.abs(value) / (FADED * before.travel[k] + tolerance * sizes[k] + 32 * before.noise[k])),
        0,
      )
      // A transient that merely turns by a simple fraction a period is smooth in a longer stride too, and no worse for it.
      if (roughness <= 1) return { before, roughness }
      least = Math.min(least, roughness)
    }
    return { before: null, roughness: least }
  }
}
