import { addScaled, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { CrossingFinder } from './crossing.ts'
import { sliding, stepFailure } from './failure.ts'
import { FrontWatch } from './fronts.ts'
import { PoleWatch } from './poles.ts'
import { type Event, keyOf, MAX_EVENTS_PER_PERIOD, type Schedule, tooManyEvents } from './schedule.ts'

/** Events are located to this fraction of a period. */
const RESOLUTION = 16 * EPSILON
/** Events closer together than this fraction of a period make no headway. */
const STALLED = 1e-10
const MAX_RETRIES = 30

export interface Stepper {
  /** One step of length h from x into `end`. False if it failed. */
  attempt(t: number, h: number, x: Vector, end: Vector): boolean
}

/** Chooses steps. */
export interface Walker {
  /** What took the last step. */
  readonly stepper: Stepper
  /** How much the argument of a steep function may change in a step; see `FrontWatch`. */
  readonly sweep: number
  /** A stretch begins at time t, after the event with this key. */
  restart(key: number, t: number): void
  /** Whether the steps under way were planned to end at this time. */
  endsAt?(time: number): boolean
  /** Takes a step from x into `end` that goes no further than `limit`, and returns the time reached. */
  advance(t: number, limit: number, x: Vector, end: Vector): number
}

export interface Observer {
  onStep(t: number, h: number, x: Vector, end: Vector): void
  /** Called after the event, with the states and modes from before it. */
  onEvent?(event: Event, t: number, states: Vector, modes: Vector): void
}

const watches = new WeakMap<System, [PoleWatch, FrontWatch]>()

/** Carries the states through a period: through its scheduled stops, and the events that the states trigger. */
export class Marcher {
  private readonly system: System
  private readonly finder: CrossingFinder
  private readonly poles: PoleWatch
  private readonly fronts: FrontWatch
  private readonly end: Vector
  private readonly before: Vector
  private readonly modesBefore: Vector
  private readonly amounts: Vector
  private events = 0
  private stalledEvents = 0
  private lastEvent = 0
  /** Where the front watch last looked, unless an event has changed things since. */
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
    this.before = zeros(width)
    this.modesBefore = zeros(system.scope.modes.length)
    this.amounts = zeros(system.size - system.fastOffset)
  }

  /** Advances x to the end of the schedule or to `until`. True if a `time` goal was reached first, at `time`. */
  march(x: Vector, schedule: Schedule, walker: Walker, observer: Observer, until = Infinity): boolean {
    const { timeSwitches, stateSwitches } = this.system
    this.time = this.lastEvent = schedule.from
    this.events = this.stalledEvents = 0
    this.checkedUntil = NaN
    timeSwitches.adopt(schedule.modes)
    stateSwitches.settle(this.time, x)
    stateSwitches.read(this.time, x, this.finder.start)
    walker.restart(0, this.time)
    for (const { time, event, modes } of schedule.stops) {
      const limit = Math.min(time, until)
      while (this.time < limit && !this.goalReached()) this.step(x, limit, walker, observer)
      if (time > until || this.goalReached()) break
      if (event) this.apply(event, modes, x, walker, observer)
    }
    return this.goalReached()
  }

  private goalReached(): boolean {
    const { problem, scope } = this.system
    return problem.goalSwitch >= 0 && !scope.frozen && scope.modes[problem.goalSwitch] === 1
  }

  private step(x: Vector, limit: number, walker: Walker, observer: Observer): void {
    if (this.system.stateSwitches.count > 0) return this.watchedStep(x, limit, walker, observer)
    this.accept(x, this.advance(x, limit, walker), observer)
  }

  /** The walker's next step, shortened until it leaps over no pole and no front. */
  private advance(x: Vector, stop: number, walker: Walker): number {
    const { time: t, end, poles, fronts, system } = this
    const shortest = STALLED * Math.max(system.problem.period, 1e-4 * t)
    const watched = fronts.count > 0 && walker.sweep < Infinity
    let limit = watched
      ? Math.min(stop, t + Math.max(shortest, fronts.longestStep(t, x, walker.sweep, this.checkedUntil === t)))
      : stop
    for (;;) {
      const reached = walker.advance(t, limit, x, end)
      const atPole = poles.count > 0 && poles.isCrossed(t, x, reached, end)
      this.atFront = watched && limit < stop && (reached === limit || walker.endsAt?.(limit) === true)
      const tooLong =
        watched && fronts.wasTooLong(reached - t, reached, end, walker.sweep) && reached - t > 2 * shortest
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
    if (this.stalledEvents > 2 * system.stateSwitches.count + 8) throw sliding(system.problem, index)
    if (++this.events > MAX_EVENTS_PER_PERIOD) throw tooManyEvents(system, index)
  }

  private apply(event: Event, modes: Vector | null, x: Vector, walker: Walker, observer: Observer): void {
    const { system, finder, time: t } = this
    const { stateSwitches, scope } = system
    this.checkedUntil = NaN
    this.before.set(x)
    this.modesBefore.set(scope.modes)
    stateSwitches.read(t, x, finder.start)
    if (modes) system.timeSwitches.adopt(modes)
    else if (event.kind === 'switch') scope.modes[event.index] += event.direction
    else {
      if (!system.kicks[event.index].run(t, x, 0, this.amounts, 0)) throw stepFailure(system, x)
      addScaled(x.subarray(system.fastOffset, system.size), 1, this.amounts)
    }
    stateSwitches.settle(t, x, finder.start)
    stateSwitches.read(t, x, finder.start)
    if (!modes && event.kind === 'switch' && stateSwitches.flipCompanion(event.index, event.direction, finder.start)) {
      stateSwitches.settle(t, x, finder.start)
      stateSwitches.read(t, x, finder.start)
    }
    walker.restart(keyOf(event), t)
    observer.onEvent?.(event, t, this.before, this.modesBefore)
  }
}
