import type { Vector } from '../algebra/vector.ts'
import type { Happening } from './stepping/march.ts'

/** Which period is marched. A node of a block lies `drift` periods, not a whole number, after the period `index`. */
export interface Place {
  index: number
  drift: number
  /** The periods from its start to the horizon. */
  left: number
}

export interface TapeStep {
  t: number
  h: number
  /** The length that would have just met the tolerance. */
  ideal: number
  start: Vector
  /** In a checked march: the two halves less the whole. */
  error: Vector | null
  /** The whole step's stage gains, if it was Radau's, as `RadauStepper` lays them out. */
  stages: Vector | null
}

/** The steps between two events. */
export interface Leg {
  /** The same for the legs of two periods that play the same part, wherever their events have moved. */
  key: number
  from: number
  to: number
  modes: Vector
  steps: TapeStep[]
  /** What ends it, unless the end of the march does. */
  happening: Happening | null
}

/** One march through a period, or through its first part. Nothing in it changes once it is returned. */
export interface Tape {
  place: Place
  start: Vector
  end: Vector
  /** end − start, summed from the steps' own gains so that a minute drift keeps its digits. */
  gain: Vector
  /** By state: the distance that it travelled, its largest size, and what rounding may have added to its gain. */
  travel: Vector
  peaks: Vector
  noise: Vector
  legs: Leg[]
  stepCount: number
  /** The phase at which it ended. */
  until: number
  /** How much later than that a threshold may have been reached, where the steps could not get to it. */
  leap: number
}

/** The nodes of a tape's mesh. */
export function nodesOf({ legs, until }: Tape): number[] {
  return [...legs.flatMap(({ steps }) => steps.map(({ t }) => t)), until]
}

/** The states at the end of a leg, before its event. */
export function endOfLeg(tape: Tape, leg: Leg): Vector {
  return leg.happening?.states ?? tape.end
}
