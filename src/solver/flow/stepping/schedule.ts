import { EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import { SLOW } from '../../compile/graph.ts'
import { clockReadBy } from '../../compile/problem.ts'
import type { System } from '../../compile/system.ts'
import { Trouble } from '../../trouble.ts'
import { CrossingFinder } from './crossing.ts'
import { FeatureFinder, type Segment } from './features.ts'

export const MAX_EVENTS_PER_PERIOD = 20_000

const SCAN_CELLS = 32
/** The scan runs this fraction of a period late, so that an event on the boundary is counted once, at the end. */
const SCAN_DELAY = 1e-14
const MAX_SCANS = 4
/** Enough for each period of a forcing that repeats only after a year of days. */
const MAX_KNOWN = 1000

const NO_STATE = zeros(0)

/** A change in the equations or in the states. */
export type Event = { kind: 'switch'; index: number; direction: number } | { kind: 'kick'; index: number }

/** A time that must be a node of the mesh. */
export interface Stop {
  time: number
  event: Event | null
  /** After a switch: a copy of all modes, of which those of the time switches count. */
  modes: Vector | null
}

/** All that is known of a period before the states are. The last stop is its end. */
export interface Schedule {
  modes: Vector
  stops: Stop[]
}

/** Finds the events in time and the narrow features of a period, and keeps them for as long as they hold. */
export class Scheduler {
  private readonly system: System
  private readonly finder: CrossingFinder
  private readonly inSwitches: FeatureFinder
  private readonly inRates: FeatureFinder
  private grid: number[] = []
  private features: number[] = []
  /** The parts of the clock that the events in time read, and that narrow features do. */
  private readonly eventsRead: number[]
  private readonly featuresRead: number[]
  private known: Schedule | null = null
  private readonly byClock = new Map<string, Schedule>()
  /** Whether there are narrow features that move with the slow states. */
  featuresMove = false

  constructor(system: System) {
    const { slow, fast } = system.problem
    const { constants } = system.scope
    this.system = system
    this.finder = new CrossingFinder(system.timeSwitches)
    this.inSwitches = new FeatureFinder(system.timeSwitches.arguments, constants, system.moving)
    this.inRates = new FeatureFinder(
      [...slow.rates, ...fast.rates, ...system.stateSwitches.arguments],
      constants,
      system.moving,
    )
    this.eventsRead = clockReadBy(system.problem, system.timeSwitches.arguments)
    this.featuresRead = clockReadBy(system.problem, [...this.inSwitches.watched, ...this.inRates.watched])
  }

  /** The period that the clock shows. `slow` holds the slow states, which must be frozen if the system freezes them. */
  schedule(slow: Vector): Schedule {
    const { timeSwitches, scope, problem } = this.system
    if (!scope.frozen) return this.byTheClock(slow)
    // A switch on the slow states can bring other forcing into use.
    const switched = problem.switches.some(
      ({ argument }, i) => argument.uses === SLOW && this.known?.modes[i] !== scope.modes[i],
    )
    const fresh = !this.known || this.featuresMove || switched
    if (fresh || timeSwitches.uses & SLOW) this.known = this.complete(this.scan(), fresh ? slow : null)
    return this.known!
  }

  private byTheClock(slow: Vector): Schedule {
    const { byClock, system } = this
    if (this.known && !this.featuresMove && this.eventsRead.length + this.featuresRead.length === 0) return this.known
    const key = [...this.eventsRead, ...this.featuresRead].map((index) => system.scope.constants[index]).join()
    if (byClock.size > MAX_KNOWN || this.featuresMove) byClock.clear()
    if (!byClock.has(key)) byClock.set(key, this.complete(this.scan(), slow))
    return (this.known = byClock.get(key)!)
  }

  /** Adds the kicks and the features to a scan. Given the slow states, it looks for the features anew. */
  private complete(scan: Schedule, slow: Vector | null): Schedule {
    const { timeSwitches, problem } = this.system
    if (slow) {
      for (let scans = 1, before = -1; scans < MAX_SCANS && scan.stops.length !== before; scans++) {
        before = scan.stops.length
        this.grid = this.inSwitches.find(this.segments(scan), problem.period, slow)
        if (this.grid.length > 0) scan = this.scan()
      }
      this.features = this.inRates.find(this.segments(scan), problem.period, slow)
      this.featuresMove ||=
        (this.features.length > 0 && (this.inRates.readsSlow || (timeSwitches.uses & SLOW) !== 0)) ||
        (this.grid.length > 0 && this.inSwitches.readsSlow)
    }
    problem.kicks.forEach(({ phase }, index) =>
      scan.stops.push({ time: phase, event: { kind: 'kick', index }, modes: null }),
    )
    for (const time of [...this.features, problem.period]) scan.stops.push({ time, event: null, modes: null })
    scan.stops.sort((a, b) => a.time - b.time)
    return scan
  }

  private segments({ modes, stops }: Schedule): Segment[] {
    const starts = [{ time: 0, modes }, ...stops]
    const end = this.system.problem.period
    return starts
      .map((start, i) => ({ from: start.time, to: stops[i]?.time ?? end, modes: start.modes! }))
      .filter((segment) => segment.to - segment.from > 8 * EPSILON * end)
  }

  /** Follows the time switches through a period, from root to root of their arguments. */
  private scan(): Schedule {
    const { timeSwitches: switches, scope, problem } = this.system
    const { finder } = this
    const end = problem.period
    const delay = SCAN_DELAY * end
    let t = delay
    switches.settle(t, NO_STATE)
    const schedule: Schedule = { modes: scope.modes.slice(), stops: [] }
    if (switches.count === 0) return schedule
    const probe = (length: number): boolean => (switches.read(t + length, NO_STATE, finder.end), true)
    switches.read(t, NO_STATE, finder.start)
    for (let next = 0; t < end + delay;) {
      while (this.grid[next] <= t) next++
      const to = Math.min(t + problem.period / SCAN_CELLS, this.grid[next] ?? Infinity, end + delay)
      this.system.meter.spend(switches.count)
      probe(to - t)
      const crossing = finder.find(to - t, EPSILON * to, probe)
      if (!crossing) {
        t = to
        finder.start.set(finder.end)
        continue
      }
      t += crossing.length
      switches.read(t, NO_STATE, finder.start)
      switches.flip(crossing.which, crossing.direction)
      switches.settle(t, NO_STATE, finder.start)
      switches.read(t, NO_STATE, finder.start)
      const index = switches.indices[crossing.which]
      const event: Event = { kind: 'switch', index, direction: crossing.direction }
      const count = schedule.stops.push({ time: t > end - delay ? end : t, event, modes: scope.modes.slice() })
      if (count > MAX_EVENTS_PER_PERIOD) throw tooManyEvents(this.system, index)
    }
    return schedule
  }
}

export function tooManyEvents({ problem }: System, index: number): Trouble {
  return new Trouble(
    'limit-reached',
    `The equations switch more than ${MAX_EVENTS_PER_PERIOD} times in one period. Declare a shorter period, or smooth the switch with tanh.`,
    problem.switches[index].at,
  )
}

/** Events with the same key are the same event, at whatever time it falls. The start of the period has key 0. */
export function keyOf(event: Event): number {
  return event.kind === 'kick' ? -1 - event.index : 1 + 2 * event.index + (event.direction > 0 ? 0 : 1)
}
