import { firstEvent, landOnEvent, NO_EVENT, reach, UNCLEAR } from './events.ts'
import { Flow, Point } from './flow.ts'
import type { Guard, Problem, System } from './system.ts'

/** Short enough that a guard turns at most once in a step. */
const LONGEST_GUARDED_STEP = 1 / 6
const SHORTEST_STEP = 1e-12
const MOST_SETTLING_PERIODS = 100_000

/** Integrates period after period, with a step ending on every switch, jump and kink. */
export class March {
  here: Point
  /** Sees every step, before any jump at its end. */
  onStep?: (flow: Flow, from: Point, to: Point) => void
  private next: Point
  private readonly flow: Flow
  private readonly system: System
  private readonly pieces: number[]
  private readonly stopGuard: number
  private readonly longestStep: number
  private step = 0.01

  constructor(problem: Problem, tolerance: number, stop?: Guard) {
    const { system, slow, fast } = problem
    const guards = [...(system.guards ?? []), ...(stop ? [stop] : [])]
    const lengths = system.pieces ?? []
    this.system = system
    this.pieces = [...lengths, lengths.reduce((rest, length) => rest - length, 1)]
    this.stopGuard = stop ? guards.length - 1 : NaN
    this.longestStep = guards.length > 0 ? LONGEST_GUARDED_STEP : 1
    this.flow = new Flow(problem, guards, tolerance)
    this.here = new Point(slow.length + fast.length + 1, guards.length)
    this.next = new Point(this.here.x.length, guards.length)
    this.here.x.set([...slow, ...fast])
  }

  /** Runs through a period up to the phase `end`. Returns the phase at which `stop` changed sign, if it did. */
  period(cycle: number, end = 1): number | null {
    this.flow.at.cycle = cycle
    let phase = 0
    for (let piece = 0; piece < this.pieces.length && phase < end; phase += this.pieces[piece++]) {
      this.system.jump?.(piece, this.here.x, cycle)
      this.flow.enter(this.here, piece, phase)
      const length = end < 1 ? Math.min(this.pieces[piece], end - phase) : this.pieces[piece]
      if (this.crossPiece(length)) return phase + this.here.local
    }
    return null
  }

  private crossPiece(length: number): boolean {
    const { flow } = this
    let cap = Infinity
    while (this.here.local < length) {
      const rest = length - this.here.local
      flow.moveTo(this.here.local)
      const narrow = this.system.stepLimit?.(flow.at, this.here.x) ?? 1
      const limit = Math.min(this.step, this.longestStep, cap, narrow, reach(this.here))
      if (limit < SHORTEST_STEP) throw new Error(`The reference integrator stalled in period ${flow.at.cycle}.`)
      const h = rest / Math.ceil(rest / limit)
      const event = this.attempt(h)
      cap = event === UNCLEAR ? h / 2 : Infinity
      if (event === UNCLEAR) continue
      const reached = this.next
      this.onStep?.(flow, this.here, reached)
      this.next = this.here
      this.here = reached
      if (event === this.stopGuard) return true
      if (event !== NO_EVENT) {
        flow.at.above[event] = !flow.at.above[event]
        if (this.system.cross) {
          flow.moveTo(reached.local)
          this.system.cross(event, flow.at, reached.x)
          flow.resume(reached, event)
        }
        flow.refresh(reached)
      } else if (h === rest) break
    }
    return false
  }

  /** Fills `next` with the end of a step, or with the first event in it. */
  private attempt(h: number): number {
    const growth = this.flow.advance(this.here, h, this.next)
    this.step = growth > 1 ? Math.max(this.step, growth * h) : (growth || 0.5) * h
    if (growth === 0) return UNCLEAR
    const event = firstEvent(this.here, this.next)
    return event < 0 || landOnEvent(this.flow, this.here, this.next, event) ? event : UNCLEAR
  }
}

/** The fast states at phase 0 of the orbit that they settle on while the slow states stand still. */
function settle(problem: Problem, tolerance: number): number[] {
  const { system, slow } = problem
  const field: System['field'] = (at, x, dx) => {
    system.field(at, x, dx)
    dx.fill(0, 0, slow.length)
  }
  const march = new March({ ...problem, eps: 1, system: { ...system, field } }, tolerance)
  let fast = problem.fast
  // The distance falls geometrically: as many periods again as it took to come this near square it.
  const near = 1e4 * tolerance
  let last = Infinity
  for (let cycle = 1; cycle <= last; cycle++) {
    if (cycle > MOST_SETTLING_PERIODS) throw new Error('The fast states do not settle on an orbit.')
    march.period(cycle)
    march.here.x.fill(0, -1)
    const before = fast
    fast = [...march.here.x.subarray(slow.length, -1)]
    if (last === Infinity && fast.every((value, i) => Math.abs(value - before[i]) < near)) last = 2 * cycle + 3
  }
  return fast
}

export interface Arrival {
  /** The last entry is ε times the goal's integral. */
  x: Float64Array
  /** In periods: when `stop` first changed sign, or null if the horizon came first. */
  stoppedAt: number | null
}

export function integrate(problem: Problem, tolerance: number, stop?: Guard): Arrival {
  const fast = problem.onOrbit ? settle(problem, tolerance) : problem.fast
  const march = new March({ ...problem, fast }, tolerance, stop)
  for (let cycle = 0; cycle < problem.periods; cycle++) {
    const phase = march.period(cycle, Math.min(1, problem.periods - cycle))
    if (phase !== null) return { x: march.here.x, stoppedAt: cycle + phase }
  }
  return { x: march.here.x, stoppedAt: null }
}
