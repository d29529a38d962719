import { type Vector, zeros } from '../algebra/vector.ts'
import type { Quantity, Request } from '../compile/problem.ts'
import type { Adjoint, Reading } from '../flow/derivative.ts'
import type { Tape } from '../flow/tape.ts'
import type { Goal, Model } from '../model/index.ts'

/** The point of a solution at which a quantity is read: the end of a tape, `between` events or on one side of its last. */
export interface Site {
  tape: Tape
  side: 'before' | 'after' | 'between'
  time: number
  /** The quantity there. */
  reading: Reading
}

/** A goal's value, and where its adjoint starts. */
export interface Answer {
  value: number
  adjoint: Adjoint
  /** How it changes with the time of the site, where that is the horizon. */
  rate: number
}

/** A kind of goal. An engine finds the site that its request asks for, and carries the answer's adjoint back from there. */
export interface GoalDefinition {
  request(goal: Goal, model: Model): Request
  answer(site: Site, quantity: Quantity): Answer
}

/** The quantity itself, times a sign. At an event it moves with that event's time. */
export function valueAt({ reading, side }: Site, sign = 1): Answer {
  const signed = (vector: Vector): Vector => vector.map((part) => sign * part)
  const [weights, rate] = [signed(reading.byState), sign * reading.rate]
  const adjoint: Adjoint = {
    weights: side === 'before' ? zeros(weights.length) : weights,
    gradient: reading.byConstant && signed(reading.byConstant),
    atLastEvent: side === 'between' ? undefined : { timing: rate, before: side === 'before' ? weights : null },
  }
  return { value: sign * reading.value, adjoint, rate }
}
