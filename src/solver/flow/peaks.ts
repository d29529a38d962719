import type { Vector } from '../algebra/vector.ts'
import type { Quantity } from '../compile/problem.ts'
import type { Flow } from './flow.ts'
import { type Extreme, Signals } from './signals.ts'
import type { Leg, Tape } from './tape.ts'

/** A turn whose cubic lies within this share of the swing below the highest may still be the highest. */
const CUBIC_ERROR = 0.25
/** A turn's time errs to first order and its value to second, so half of a double's digits will do. */
const SHARP = 1e-8

/** The highest point of a quantity on a tape. */
export interface Peak {
  value: number
  /** The tape up to it. If it lies just before an event, that event is the tape's last, and has not happened yet. */
  cut(): { tape: Tape; side: 'before' | 'after' | 'between' }
}

/** Finds a quantity's highest point within its window. */
export class PeakFinder {
  private readonly flow: Flow
  private readonly signals: Signals
  private readonly gate: Signals

  constructor(flow: Flow, { value, gate }: Quantity) {
    this.flow = flow
    this.signals = new Signals(flow, [value])
    this.gate = new Signals(flow, [gate])
  }

  /** Null if the window lies elsewhere. */
  find(tape: Tape): Peak | null {
    const candidates = this.candidates(tape)
    const [lowest, highest] = [-1, 1].map(
      (sign) => sign * candidates.reduce((most, { value }) => Math.max(most, sign * value), -Infinity),
    )
    return candidates
      .filter(({ value, turn }) => turn?.isCrest !== false && !(value < highest - CUBIC_ERROR * (highest - lowest)))
      .map((extreme) => this.peakAt(tape, extreme))
      .reduce<Peak | null>((best, peak) => (!best || !(peak.value <= best.value) ? peak : best), null)
  }

  /**
   * The height of every turn and end of a leg, by the part that it plays in the period. From one period to
   * the next each is smooth, though their maximum has a kink wherever one overtakes another.
   */
  crests(tape: Tape): Map<string, number> {
    const heights = new Map<string, number>()
    const counts = new Map<Leg, number>()
    for (const extreme of this.candidates(tape)) {
      if (extreme.turn) counts.set(extreme.leg, (counts.get(extreme.leg) ?? 0) + 1)
      heights.set(
        `${extreme.leg.key} ${extreme.turn ? counts.get(extreme.leg) : extreme.place}`,
        this.peakAt(tape, extreme).value,
      )
    }
    return heights
  }

  private candidates(tape: Tape): Extreme[] {
    const isOpen = (leg: Leg): boolean => (
      this.flow.enter(tape.place, leg.modes),
      this.gate.at(leg.from, tape.start)[0] !== 0
    )
    // Between two events that coincide, the equations are in a form that they never have.
    const open = new Set(tape.legs.filter((leg, n) => (leg.steps.length > 0 || n === 0) && isOpen(leg)))
    const candidates: Extreme[] = []
    if (open.size > 0) this.signals.extremes(tape, (extreme) => open.has(extreme.leg) && candidates.push(extreme))
    return candidates
  }

  private peakAt(tape: Tape, extreme: Extreme): Peak {
    return typeof extreme.place === 'number' ? this.sharpen(tape, extreme, extreme.place) : atEdge(tape, extreme)
  }

  private sharpen(tape: Tape, extreme: Extreme, index: number): Peak {
    const { leg } = extreme
    const { value, end, step: part } = this.signals.sharpen(tape, extreme, leg.steps[index], SHARP)
    const last = { ...leg, to: part.t + part.h, steps: [...leg.steps.slice(0, index), part], happening: null }
    return { value, cut: () => ({ tape: shortened(tape, leg, [last], end), side: 'between' }) }
  }
}

function atEdge(tape: Tape, { leg, place, value }: Extreme): Peak {
  const cut: Peak['cut'] = () => {
    const empty = { ...leg, to: leg.from, steps: [], happening: null }
    if (place === 'start')
      return {
        tape: shortened(tape, leg, [empty], leg.steps[0]?.start ?? tape.start),
        side: leg === tape.legs[0] ? 'between' : 'after',
      }
    return leg.happening
      ? { tape: shortened(tape, leg, [leg], leg.happening.states), side: 'before' }
      : { tape, side: 'between' }
  }
  return { value, cut }
}

/** The tape with other legs from one on. Its sums still cover the whole. */
export function shortened(tape: Tape, from: Leg, legs: Leg[], end: Vector): Tape {
  return { ...tape, legs: [...tape.legs.slice(0, tape.legs.indexOf(from)), ...legs], end, until: legs.at(-1)!.to }
}
