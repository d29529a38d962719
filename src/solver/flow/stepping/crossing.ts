import type { Vector } from '../../algebra/vector.ts'
import type { SwitchSet } from '../../compile/switches.ts'
import { cubicRoot, cubicTurns } from './polynomials.ts'

const MAX_PROBES = 100
/** An argument that starts on its bound and is not seen inside it by this fraction of the step leaves at once. */
const IMMEDIATE = 1e-7
/** A cubic that turns this close to a bound, relative to its swing, is checked against the real thing. */
const NEAR_MISS = 0.2
/** Where an argument's tangent meets its bound within this share of a step, the root is looked for there first. */
const IMMINENT = 0.25

export interface Crossing {
  /** The switch's place in its set. */
  which: number
  direction: number
  /** From the start of the step. */
  length: number
}

/** Retakes the step with another length, and reads the switches at its end into `CrossingFinder.end`. */
export type Probe = (length: number) => boolean

/**
 * Finds the first event in a step as a root of a switch's argument. It retakes the step rather than interpolate,
 * so that events are located to the full order of the scheme.
 */
export class CrossingFinder {
  /** Readings at both ends of the step, filled in by the caller. */
  readonly start: Vector
  readonly end: Vector
  /** Whether a probe failed in the last search, whose answer is then void. */
  failed = false
  private readonly switches: SwitchSet
  /** A switch that has just gone back at once, since its argument only touched its bound. */
  private touching = -1

  constructor(switches: SwitchSet) {
    this.switches = switches
    this.start = switches.newReading()
    this.end = switches.newReading()
  }

  /** The last probe is at the returned crossing, unless its length is 0, or at `length` if there is none. */
  find(length: number, resolution: number, probe: Probe): Crossing | null {
    let first: Crossing | null = null
    let located: Set<number> | undefined
    this.failed = false
    for (let k = 0; k < this.switches.count && !this.failed; k++)
      for (let direction = -1; direction <= 1; direction += 2) {
        const id = 2 * k + (direction + 1) / 2
        const reach: number = first?.length ?? length
        const beyond = located?.has(id) ? null : this.reachOutside(k, direction, reach, probe)
        if (beyond === null) continue
        first = { which: k, direction, length: this.locateFirst(k, direction, beyond, resolution, probe) }
        if (first.length === 0) {
          if (this.slope(this.start, k, direction) >= 0) this.touching = k
          return first
        }
        // The step is shorter now, which can bring to light a crossing that the longer one went past and back.
        ;(located ??= new Set()).add(id)
        k = -1
        break
      }
    this.touching = -1
    return first
  }

  /** Where an argument leaves its bound and comes back within a step, the root that is found may be its third. */
  private locateFirst(k: number, direction: number, beyond: number, resolution: number, probe: Probe): number {
    const length = this.locate(k, direction, beyond, resolution, probe)
    const hasLeft = length * this.slope(this.start, k, direction) > 2 * Math.abs(this.margin(this.start, k, direction))
    if (this.failed || !hasLeft) return length
    this.failed = !probe(length / 2)
    if (!this.failed && this.isPast(k, direction)) return this.locateFirst(k, direction, length / 2, resolution, probe)
    this.failed ||= !probe(length)
    return length
  }

  /** Whether any argument is past its bound in the `end` reading. */
  isOutside(): boolean {
    return this.switches.indices.some((_, k) => this.isPast(k, -1) || this.isPast(k, 1))
  }

  /** An argument that rests a rounding error past its bound has not crossed it. */
  private isPast(k: number, direction: number): boolean {
    const margin = this.margin(this.end, k, direction)
    return (direction > 0 ? margin <= 0 : margin < 0) && margin < this.margin(this.start, k, direction)
  }

  /** How far inside its bound an argument is. */
  private margin(reading: Vector, k: number, direction: number): number {
    return direction * (this.switches.bound(k, direction) - reading[k])
  }

  private slope(reading: Vector, k: number, direction: number): number {
    return -direction * reading[this.switches.count + k]
  }

  /** A length at which the argument is past its bound, now probed; null if there is none. */
  private reachOutside(k: number, direction: number, length: number, probe: Probe): number | null {
    const before = this.margin(this.start, k, direction)
    if (!(before < Infinity)) return null
    const slope0 = length * this.slope(this.start, k, direction)
    const slope1 = length * this.slope(this.end, k, direction)
    // An argument that is about to leave may be back, and gone again, by the end. One that only decays has slowed down.
    const isImminent = before > -IMMEDIATE * slope0 && before < -IMMINENT * slope0
    if (isImminent && (this.isPast(k, direction) || slope1 < IMMINENT * slope0)) {
      const soon = (2 * length * before) / -slope0
      this.failed = !probe(soon)
      if (!this.failed && this.isPast(k, direction)) return soon
      this.failed ||= !probe(length)
    }
    if (this.isPast(k, direction)) return length
    if (k === this.touching) return null
    const after = this.margin(this.end, k, direction)
    if (!(Math.min(before, after) <= Math.abs(slope0) + Math.abs(slope1))) return null
    // With end slopes of one sign, the cubic may still dip in between.
    const turn = cubicTurns(before, slope0, after, slope1).find(({ at, isCrest }) => !isCrest && at < 1)
    if (!turn || turn.value > NEAR_MISS * (Math.max(before, after) - turn.value)) return null
    // Home in on the minimum by regula falsi on the slope.
    let [left, leftSlope, right, rightSlope, at] = [0, slope0, 1, slope1, turn.at]
    for (let i = 0; i < 6 && !this.failed; i++) {
      this.failed = !probe(at * length)
      const margin = this.margin(this.end, k, direction)
      if (this.isPast(k, direction)) return at * length
      const slope = length * this.slope(this.end, k, direction)
      if (slope < 0) [left, leftSlope] = [at, slope]
      else [right, rightSlope] = [at, slope]
      const next = left - (leftSlope * (right - left)) / (rightSlope - leftSlope)
      if (!(leftSlope < 0 && rightSlope > 0 && margin < 4 * Math.abs(slope * (next - at)))) break
      at = next
    }
    this.failed ||= !probe(length)
    return null
  }

  /** Narrows a bracket by the cubic through the margins and slopes at its ends, or by Newton's method until there is one. */
  private locate(k: number, direction: number, length: number, resolution: number, probe: Probe): number {
    const before = this.margin(this.start, k, direction)
    if (before <= 0 && this.slope(this.start, k, direction) < 0) return 0
    let [inside, outside] = [0, length]
    let at = length
    const ends = [before, this.slope(this.start, k, direction), NaN, NaN]
    for (let probes = 0; probes < MAX_PROBES && !this.failed; probes++) {
      const margin = this.margin(this.end, k, direction)
      const slope = this.slope(this.end, k, direction)
      if (margin > 0) inside = at
      else outside = at
      ends[margin > 0 ? 0 : 2] = margin
      ends[margin > 0 ? 1 : 3] = slope
      const bracketed = before > 0 || inside > 0
      if (!bracketed && outside < IMMEDIATE * length) return 0
      if (outside - inside <= resolution) return bracketed ? at : 0
      if (slope < 0 && Math.abs(margin) <= -slope * resolution) return at
      const guess = bracketed ? this.rootBetween(inside, outside, ends) : at - margin / slope
      const usable = (bracketed || slope < 0) && guess > inside && guess < outside && probes % 8 !== 7
      at = usable ? guess : inside + (outside - inside) / (bracketed ? 2 : 4)
      this.failed = !probe(at)
    }
    return at
  }

  private rootBetween(inside: number, outside: number, [start, slope0, end, slope1]: number[]): number {
    const width = outside - inside
    return inside + width * cubicRoot(start, width * slope0, end, width * slope1)
  }
}
