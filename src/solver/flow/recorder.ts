import { copyOf, type Vector, zeros } from '../algebra/vector.ts'
import { Trouble } from '../trouble.ts'
import type { Flow, MarchOptions } from './flow.ts'
import { leapToThreshold } from './leap.ts'
import { UNDERFLOW } from './stepping/guided.ts'
import type { Happening, Observer } from './stepping/march.ts'
import type { Leg, Place, Tape } from './tape.ts'

/** Steps times states: a longer tape would not fit in memory. */
const MAX_TAPE = 5e7

/** Writes a march to a tape, and tells the walker which of the guide's legs it is on. */
export class Recorder implements Observer {
  readonly tape: Tape
  private readonly flow: Flow
  private readonly x: Vector
  private readonly mostSteps: number
  private readonly guides = new Map<number, Leg>()
  private readonly visits = new Map<number, number>()
  private pending: number[] | null
  private leg!: Leg
  private kicks = 0
  private leapt: Happening | null = null

  constructor(flow: Flow, x: Vector, place: Place, { guide, thresholds, mostSteps = Infinity }: MarchOptions) {
    const [gain, travel, noise] = [0, 1, 2].map(() => zeros(x.length))
    this.flow = flow
    this.x = x
    this.mostSteps = mostSteps
    this.pending = thresholds?.length ? thresholds : null
    this.tape = {
      place,
      start: copyOf(x),
      end: x,
      gain,
      travel,
      peaks: x.map(Math.abs),
      noise,
      legs: [],
      stepCount: 0,
      until: 0,
      leap: 0,
    }
    for (const leg of guide?.legs ?? []) this.guides.set(leg.key, leg)
  }

  onStart(): boolean {
    return this.beginLeg(0, this.flow.system.scope.modes.slice())
  }

  onStep(t: number, h: number, x: Vector, end: Vector): void {
    const { tape, flow } = this
    const { gain, travel, peaks, noise } = tape
    const { stepper, ideal, noise: rounding } = flow.walker
    for (let k = 0; k < gain.length; k++) {
      gain[k] += stepper.gain[k]
      travel[k] += Math.abs(stepper.gain[k])
      peaks[k] = Math.max(peaks[k], Math.abs(end[k]))
      noise[k] += rounding[k]
    }
    const error = stepper.checked ? copyOf(stepper.error) : null
    const stages = stepper.stiff ? stepper.radau.copyStages(zeros(stepper.radau.length)) : null
    this.leg.steps.push({ t, h, ideal, start: copyOf(x), error, stages })
    flow.walker.accepted(h)
    if (++tape.stepCount * (x.length + 40) > MAX_TAPE) throw tooManySteps(tape.stepCount)
    if (tape.stepCount > this.mostSteps)
      throw new Trouble('unsupported', 'A period needs far more steps than those near it.')
  }

  onEvent(happening: Happening): boolean {
    const { gain, travel, peaks } = this.tape
    for (const round of happening.rounds)
      for (let k = 0; k < gain.length; k++) {
        gain[k] += round.gain[k]
        travel[k] += Math.abs(round.gain[k])
        peaks[k] = Math.max(peaks[k], Math.abs(this.x[k]))
      }
    this.kicks += Number(happening.event.kind === 'kick')
    this.leg.to = happening.t
    this.leg.happening = happening
    return this.beginLeg(happening.t, happening.modesAfter)
  }

  /** Ends the march, by the trouble that it would soon meet, if the threshold is as good as reached. */
  leapFrom(t: number): void {
    if (this.canLeapFrom(t)) throw new Trouble('blow-up', 'The threshold lies on a pole.')
  }

  canLeapFrom(t: number): boolean {
    const leap = this.pending?.length === 1 ? leapToThreshold(this.flow.system, this.pending[0], t, this.x) : null
    if (leap === null) return false
    const index = this.pending![0]
    const modesBefore = this.leg.modes
    const happening = {
      event: { kind: 'switch', index, direction: 1 } as const,
      t,
      states: this.x.slice(),
      modesBefore,
      modesAfter: modesBefore.with(index, 1),
      rounds: [],
    }
    this.tape.leap = leap
    this.leapt = happening
    return true
  }

  finish(until: number): Tape {
    const { tape, x, flow } = this
    if (this.leapt) this.onEvent(this.leapt)
    this.leg.to = tape.until = until
    // The sum of the gains is the more accurate, but only x itself is sure to be on the side of a switch that its mode says.
    const exact = flow.problem.triggers.length === 0 && flow.problem.quantities.every(({ threshold }) => threshold < 0)
    for (let k = 0; k < x.length; k++) {
      if (exact && 2 * Math.abs(tape.gain[k]) < Math.abs(tape.start[k])) x[k] = tape.start[k] + tape.gain[k]
      if (Math.abs(x[k]) < UNDERFLOW) x[k] = 0
    }
    return tape
  }

  /** Returns whether the march is over. */
  private beginLeg(from: number, modes: Vector): boolean {
    let kind = this.kicks
    for (let k = 0; k < modes.length; k++) kind = (Math.imul(kind, 0x9e3779b1) + modes[k] + 1) | 0
    const visit = this.visits.get(kind) ?? 0
    this.visits.set(kind, visit + 1)
    this.leg = { key: kind + visit * 2 ** 32, from, to: from, modes, steps: [], happening: null }
    this.tape.legs.push(this.leg)
    this.flow.walker.follow(this.guides.get(this.leg.key) ?? null)
    this.pending &&= this.pending.filter((index) => modes[index] === 0)
    return this.pending?.length === 0
  }
}

function tooManySteps(count: number): Trouble {
  return new Trouble(
    'limit-reached',
    `One period needs more than ${count} steps. Declare a shorter period, or ask for less accuracy.`,
  )
}
