import { addScaled, raisePeaks, type Vector, zeros } from '../../algebra/vector.ts'
import { conserve, type Invariant } from '../../compile/invariants.ts'
import type { EventPattern, Margins, PatternWatch } from '../../flow/pattern.ts'
import type { Tape } from '../../flow/tape.ts'
import { FADED } from './transient.ts'

/** The marches through one step of the recurrence: a period, or as many as the motion needs to repeat. */
export class Passage {
  readonly tapes: Tape[]
  /** D(x) = Φ(x) − x */
  readonly gain: Vector
  readonly travel: Vector
  readonly peaks: Vector
  readonly noise: Vector
  private readonly watch: PatternWatch
  private knownPattern: EventPattern | undefined
  private knownMargins: Margins | undefined

  /** In a block, the rounding of a conserved total would add up over all its steps, so it is taken out by its `invariants`. */
  constructor(tapes: Tape[], watch: PatternWatch, invariants: Invariant[] = []) {
    const total = (part: 'gain' | 'travel' | 'noise' | 'peaks'): Vector => {
      if (tapes.length === 1) return tapes[0][part]
      const sum = zeros(tapes[0].gain.length)
      for (const tape of tapes)
        if (part === 'peaks') raisePeaks(sum, tape.peaks)
        else addScaled(sum, 1, tape[part])
      return sum
    }
    this.tapes = tapes
    this.watch = watch
    this.gain = invariants.length > 0 ? conserve(invariants, total('gain').slice()) : total('gain')
    this.travel = total('travel')
    this.noise = total('noise')
    this.peaks = total('peaks')
  }

  get start(): Vector {
    return this.tapes[0].start
  }

  /** The fewest of its first periods, in whole repeats of the forcing, after which the motion has all but repeated. */
  shortestRepeat(multiple: number): Passage {
    const { tapes, gain, travel } = this
    for (let count = multiple; count < tapes.length; count += multiple) {
      if (tapes.length % count !== 0) continue
      const [part, share] = [new Passage(tapes.slice(0, count), this.watch), count / tapes.length]
      if (part.gain.every((own, k) => Math.abs(own - share * gain[k]) <= FADED * share * travel[k])) return part
    }
    return this
  }

  get pattern(): EventPattern {
    return (this.knownPattern ??= this.watch.patternOf(this.tapes))
  }

  get margins(): Margins {
    return (this.knownMargins ??= this.watch.marginsOf(this.tapes))
  }
}
