import { EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import type { Jumps } from '../../compile/problem.ts'
import { CrossingFinder } from './crossing.ts'
import { pilingUp, sliding, stepFailure } from './failure.ts'
import { FrontWatch } from './fronts.ts'
import { PoleWatch } from './poles.ts'
import { Triggers } from './triggers.ts'
import { type Event, keyOf, MAX_EVENTS_PER_PERIOD, type Schedule, tooManyEvents } from './schedule.ts'

/** Events are located to this fraction of a period. */
export const RESOLUTION = 16 * EPSILON
/** Events closer together than this fraction of a period make no headway. */
const STALLED = 1e-10
const MAX_RETRIES = 30
/** Jumps that set off jumps at one moment, for longer than this, would go on without end. */
const MAX_ROUNDS = 100
/** Jumps pile up once so many have come ever closer, and this close. A bounce of a hundredth of that is lost in rounding. */
const PILE = { jumps: 4, gap: 1e-6 }

export interface Stepper {
  /** One step of length h from x into `end`. False if it failed. */
  attempt(t: number, h: number, x: Vector, end: Vector): boolean
}

/** Chooses steps. */
export interface Walker {
  /** What took the last step. */
  readonly stepper: Stepper
  /** How much the argument of a steep function may change in a step; see `FrontWatch`. */
  readonly span: number
  /** A stretch begins at time t, after the event with this key. */
  restart(key: number, t: number): void
  /** Whether the steps under way were planned to end at this time. */
  endsAt?(time: number): boolean
  /** Takes a step from x into `end` that goes no further than `limit`, and returns the time reached. */
  advance(t: number, limit: number, x: Vector, end: Vector): number
}

/** An event as it happened. */
export interface Happening {
  event: Event
  t: number
  /** From just before it. */
  states: Vector
  modesBefore: Vector
  modesAfter: Vector
  /** The jumps of a round happen together, and may set off those of the next. */
  rounds: { jumps: Jumps[]; gain: Vector }[]
}

export interface Observer {
  /** Called once the modes are set. Returns true to end the march at once. */
  onStart?(): boolean
  onStep(t: number, h: number, x: Vector, end: Vector): void
  /** Called after the event. Returns true to end the march there. */
  onEvent?(happening: Happening): boolean | void
}

/** Where a march ends, if before its schedule does. */
export interface Ending {
  time: number
  /** Whether the events at that very time still happen. */
  inclusive: boolean
}

const watches = new WeakMap<System, [PoleWatch, FrontWatch]>()

/** Carries the states through a period: through its scheduled stops, and the events that the states trigger. */
export class Marcher {
  private readonly system: System
  private readonly finder: CrossingFinder
  private readonly poles: PoleWatch
  private readonly fronts: FrontWatch
  private readonly end: Vector
  private readonly triggers: Triggers
  private ended = false
  /** When a condition last set off a jump, and the end of the step after it. */
  private lastFiring = NaN
  private cautiousUntil = 0
  /** The time between the last two such jumps, and how many times in a row it has shrunk. */
  private lastGap = 0
  private closingIn = 0
  private events = 0
  private stalledEvents = 0
  private lastEvent = 0
  /** Where the watches last looked, unless an event has changed things since. */
  private checkedUntil = NaN
  /** The time that the last march has reached. */
  time = 0
  /** Whether a front set the length of the last step. */
  atFront = false

  /** `width` is the length of x: the system's size, plus its outputs if they are integrated. */
  constructor(system: System, width: number) {
    this.system = system
    this.finder = new CrossingFinder(system.stateSwitches)
    if (!watches.has(system)) watches.set(system, [new PoleWatch(system), new FrontWatch(system)])
    ;[this.poles, this.fronts] = watches.get(system)!
    this.end = zeros(width)
    this.triggers = new Triggers(system)
  }

  /** Advances x through a period. In the `first` of a run, the conditions of jumps start out as they are written. */
  march(x: Vector, schedule: Schedule, walker: Walker, observer: Observer, ending?: Ending, first = false): void {
    const { timeSwitches, stateSwitches } = this.system
    const until = ending?.time ?? Infinity
    this.time = this.lastEvent = this.events = this.stalledEvents = this.cautiousUntil = 0
    this.checkedUntil = this.lastFiring = NaN
    timeSwitches.adopt(schedule.modes)
    stateSwitches.settle(0, x)
    stateSwitches.read(0, x, this.finder.start)
    this.triggers.arm(x, first)
    walker.restart(0, 0)
    this.ended = observer.onStart?.() === true
    for (const { time, event, modes } of schedule.stops) {
      const limit = Math.min(time, until)
      while (this.time < limit && !this.ended) this.step(x, limit, walker, observer)
      if (this.ended || time > until || (time === until && !ending!.inclusive)) return
      if (event) this.apply(event, modes, x, walker, observer)
    }
  }

  private step(x: Vector, limit: number, walker: Walker, observer: Observer): void {
    const stop = this.cautiousUntil > this.time ? Math.min(limit, this.cautiousUntil) : limit
    if (this.system.stateSwitches.count > 0) return this.watchedStep(x, stop, walker, observer)
    this.accept(x, this.advance(x, stop, walker), observer)
  }

  /** The walker's next step, shortened until it leaps over no pole and no front. */
  private advance(x: Vector, stop: number, walker: Walker): number {
    const { time: t, end, poles, fronts, system } = this
    const shortest = STALLED * Math.max(system.problem.period, 1e-4 * t)
    const watched = fronts.count > 0 && walker.span < Infinity
    let limit = watched
      ? Math.min(stop, t + Math.max(shortest, fronts.longestStep(t, x, walker.span, this.checkedUntil === t)))
      : stop
    for (;;) {
      const reached = walker.advance(t, limit, x, end)
      const atPole = poles.count > 0 && poles.isCrossed(t, x, reached, end, this.checkedUntil === t)
      this.atFront = watched && limit < stop && (reached === limit || walker.endsAt?.(limit) === true)
      const tooLong = watched && fronts.wasTooLong(reached - t, reached, end, walker.span) && reached - t > 2 * shortest
      this.checkedUntil = reached
      if (!atPole && !tooLong) return reached
      limit = (t + reached) / 2
      if (limit - t < shortest) throw stepFailure(system, x)
    }
  }

  private accept(x: Vector, reached: number, observer: Observer): void {
    const { end } = this
    observer.onStep(this.time, reached - this.time, x, end)
    for (let i = 0; i < x.length; i++) x[i] = end[i]
    this.time = reached
  }

  private watchedStep(x: Vector, limit: number, walker: Walker, observer: Observer): void {
    const { finder, end, system, time: t } = this
    const switches = system.stateSwitches
    const probe = (length: number): boolean => {
      const solved = walker.stepper.attempt(t, length, x, end)
      switches.read(t + length, end, finder.end)
      return solved
    }
    for (let retries = 0; retries < MAX_RETRIES; retries++) {
      const reached = this.advance(x, limit, walker)
      switches.read(reached, end, finder.end)
      const crossing = finder.find(reached - t, RESOLUTION * Math.max(reached, system.problem.period), probe)
      if (finder.failed) {
        limit = (t + reached) / 2
        continue
      }
      if (!crossing) {
        finder.start.set(finder.end)
        return this.accept(x, reached, observer)
      }
      if (crossing.length > 0) this.accept(x, Math.min(reached, t + crossing.length), observer)
      const event: Event = { kind: 'switch', index: switches.indices[crossing.which], direction: crossing.direction }
      this.count(event.index)
      return this.apply(event, null, x, walker, observer)
    }
    throw stepFailure(system, x)
  }

  private count(index: number): void {
    const { system } = this
    this.stalledEvents = this.time - this.lastEvent < STALLED * system.problem.period ? this.stalledEvents + 1 : 0
    this.lastEvent = this.time
    if (this.stalledEvents > 2 * system.stateSwitches.count + 8)
      throw this.time - this.lastFiring < STALLED * system.problem.period
        ? pilingUp(system.problem, index)
        : sliding(system.problem, index)
    if (++this.events > MAX_EVENTS_PER_PERIOD) throw tooManyEvents(system, index)
  }

  private apply(event: Event, modes: Vector | null, x: Vector, walker: Walker, observer: Observer): void {
    const { system, finder, time: t } = this
    const { stateSwitches, scope, problem } = system
    const [states, modesBefore] = [x.slice(), scope.modes.slice()]
    const rounds: Happening['rounds'] = []
    const settle = (): void => {
      stateSwitches.settle(t, x, finder.start)
      stateSwitches.read(t, x, finder.start)
    }
    this.checkedUntil = NaN
    stateSwitches.read(t, x, finder.start)
    if (modes) system.timeSwitches.adopt(modes)
    else if (event.kind === 'switch') scope.modes[event.index] += event.direction
    if (event.kind === 'switch') settle()
    if (!modes && event.kind === 'switch' && stateSwitches.flipCompanion(event.index, event.direction, finder.start))
      settle()
    const kicks = event.kind === 'kick' ? [problem.kicks[event.index]] : []
    for (let jumps = [...kicks, ...this.triggers.fire(t, x)]; jumps.length > 0; jumps = this.triggers.fire(t, x)) {
      if (rounds.push({ jumps, gain: this.jump(jumps, x) }) > MAX_ROUNDS)
        throw pilingUp(problem, event.kind === 'kick' ? -1 : event.index)
      settle()
    }
    if (rounds.length > kicks.length) {
      // Jumps that come ever closer together, as a ball's bounces do, must not be stepped over.
      const gap = t - this.lastFiring || 0
      this.closingIn = gap > 0 && gap < this.lastGap ? this.closingIn + 1 : 0
      if (this.closingIn >= PILE.jumps && gap < PILE.gap * problem.period)
        throw pilingUp(problem, event.kind === 'kick' ? -1 : event.index)
      this.lastGap = gap
      this.cautiousUntil = t + gap
      this.lastFiring = t
    }
    walker.restart(keyOf(event), t)
    this.ended = observer.onEvent?.({ event, t, states, modesBefore, modesAfter: scope.modes.slice(), rounds }) === true
  }

  /** Returns what x has gained. */
  private jump(jumps: Jumps[], x: Vector): Vector {
    const { system } = this
    const values = zeros(2 * system.size)
    if (!system.jumpsOf(jumps).kernel.run(this.time, x, 0, values, 0)) throw stepFailure(system, x)
    x.set(values.subarray(system.size))
    return values.subarray(0, system.size)
  }
}
