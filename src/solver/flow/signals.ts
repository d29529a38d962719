import { type Vector, zeros } from '../algebra/vector.ts'
import type { Node } from '../compile/graph.ts'
import type { Kernel } from '../compile/kernel.ts'
import type { Flow } from './flow.ts'
import { cubicTurns } from './stepping/polynomials.ts'
import { endOfLeg, type Leg, type Tape, type TapeStep } from './tape.ts'

/** A point of a leg at which a signal may be extreme: one of its ends, or a turn within the step with this index. */
export interface Extreme {
  leg: Leg
  place: 'start' | 'end' | number
  /** The index of the signal. */
  k: number
  t: number
  value: number
  /** For a turn: whether it is a maximum, and the part of its step that holds it. */
  turn?: { isCrest: boolean; from: number; to: number }
}

/** A turn, found by retaking its step. */
export interface Turn {
  value: number
  /** The part of the step up to it, and the states there. */
  step: TapeStep
  end: Vector
}

const MAX_PROBES = 12

/** Expressions that are followed along a tape, from their values and rates at its nodes. */
export class Signals {
  readonly count: number
  private readonly flow: Flow
  private readonly kernel: Kernel

  constructor(flow: Flow, nodes: Node[]) {
    this.flow = flow
    this.count = nodes.length
    this.kernel = flow.system.compile([...nodes, ...nodes.map(flow.system.rateOf)])
  }

  /** Every value, then every rate, with the equations as the flow has last been made to enter. */
  at(t: number, x: Vector, reading = zeros(2 * this.count)): Vector {
    this.kernel.runUnchecked(t, x, 0, reading, 0)
    return reading
  }

  /** Shows the visitor, in order of time, where each signal may be extreme. Turns are those of a cubic, and so rough. */
  extremes(tape: Tape, visit: (extreme: Extreme) => void): void {
    const { count } = this
    let [before, after] = [zeros(2 * count), zeros(2 * count)]
    for (const leg of count > 0 ? tape.legs : []) {
      const { steps, from, to } = leg
      const end = endOfLeg(tape, leg)
      this.flow.enter(tape.place, leg.modes)
      this.flow.meter.spend(count * (steps.length + 1))
      this.at(from, steps[0]?.start ?? end, before)
      for (let k = 0; k < count; k++) visit({ leg, place: 'start', k, t: from, value: before[k] })
      steps.forEach(({ t, h }, place) => {
        this.at(t + h, steps[place + 1]?.start ?? end, after)
        for (let k = 0; k < count; k++) {
          const turns = cubicTurns(before[k], h * before[count + k], after[k], h * after[count + k])
          turns.forEach(({ at, value, isCrest }, n) => {
            const between = turns.length > 1 ? (h * (turns[0].at + turns[1].at)) / 2 : NaN
            visit({
              leg,
              place,
              k,
              t: t + at * h,
              value,
              turn: { isCrest, from: n === 1 ? between : 0, to: n === 0 && turns.length > 1 ? between : h },
            })
          })
        }
        ;[before, after] = [after, before]
      })
      for (let k = 0; k < count; k++) visit({ leg, place: 'end', k, t: to, value: before[k] })
    }
  }

  /** Retakes a step up to the root of a signal's rate, by the secant method, to within this share of the step. */
  sharpen(tape: Tape, { leg, k, t: guess, turn }: Extreme, step: TapeStep, resolution: number): Turn {
    const { flow, count } = this
    flow.enter(tape.place, leg.modes)
    const probe = (length: number): Turn & { length: number; rate: number } => {
      const end = zeros(flow.size)
      const part = flow.walker.retake(step, length, end)
      const reading = this.at(step.t + length, end)
      return { length, step: part, end, value: reading[k], rate: reading[count + k] }
    }
    const direction = turn!.isCrest ? 1 : -1
    let { from: left, to: right } = turn!
    let other = left > 0 ? probe(left) : { length: 0, rate: this.at(step.t, step.start)[count + k] }
    let latest = probe(guess - step.t)
    for (let probes = 0; probes < MAX_PROBES; probes++) {
      if (direction * latest.rate > 0) left = latest.length
      else right = latest.length
      const secant = latest.length - (latest.rate * (latest.length - other.length)) / (latest.rate - other.rate)
      if (Math.abs(secant - latest.length) < resolution * step.h) break
      other = latest
      latest = probe(secant > left && secant < right ? secant : (left + right) / 2)
    }
    return latest
  }
}
