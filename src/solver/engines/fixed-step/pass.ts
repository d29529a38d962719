import { addScaled, grossDot, type Vector, zeros } from '../../algebra/vector.ts'
import { Interpreter } from '../../compile/evaluate.ts'
import type { Problem } from '../../compile/problem.ts'
import { System } from '../../compile/system.ts'
import { Averaged } from '../averaging/macro/averaged.ts'
import type { Meter } from '../../meter.ts'
import { AdaptiveWalker, IMPLICIT_PAYS } from '../../flow/stepping/adaptive.ts'
import { Cycler, survey } from '../../flow/stepping/cycler.ts'
import { ExplicitStepper } from '../../flow/stepping/explicit.ts'
import { domainError } from '../../flow/stepping/failure.ts'
import { ImplicitStepper } from '../../flow/stepping/implicit.ts'
import type { Walker } from '../../flow/stepping/march.ts'
import { MeshWalker, MicroMesh } from '../../flow/stepping/mesh.ts'
import { Scheduler } from '../../flow/stepping/schedule.ts'
import { schemeOf, trapezoidal } from '../../flow/stepping/tableau.ts'
import { at, Trouble, trying } from '../../trouble.ts'
import { leapToGoal } from '../../flow/leap.ts'
import type { Trace } from './plot.ts'

/** An explicit step of order 8 is stable up to about this many relaxation times. */
const EXPLICIT_STABILITY = 5
const STIFF_DEGREE = 4
/**
 * A state that dies away takes its early errors with it. Its travel counts for no more than this many times its last
 * size and its last pace, kept up for the whole run.
 */
const DECAYED = 10

/** How a pass chooses its steps: by a tolerance, or so many to a period. */
export type Stepping = ({ tolerance: number; pass: number } | { cells: number }) & { degree?: number }

export interface Pass {
  /** Null if a `time` goal was not reached. */
  value: number | null
  /** For a `time` goal, the largest value of its expression at the end of a period. */
  closest: number
  /** How much later a `time` goal may be reached, where the steps ended just short of it. */
  leap: number
  steps: number
  order: number
  /** The goal's sensitivity to the slow states times the distance that they travelled: what errors are relative to. */
  gross: number
}

/** Integrates the equations as written through every period, in memory that does not grow with the horizon. */
export class Resolver {
  readonly system: System
  private readonly scheduler: Scheduler
  private readonly periodic: boolean
  private readonly start: Vector
  private readonly scale: Vector
  private readonly goal: Interpreter

  /** `start` holds the slow states, then the fast ones, where they are not the model's own. */
  constructor(problem: Problem, meter: Meter, periodic: boolean, start?: Vector) {
    const { slow, fast, model } = problem
    this.system = new System(problem, meter, 'whole')
    this.scheduler = new Scheduler(this.system)
    this.periodic = periodic
    this.start =
      start ??
      Float64Array.of(...slow.startValues, ...(model.startOnOrbit ? orbitStart(problem, meter) : fast.startValues))
    this.scale = survey(this.system, this.start, this.scheduler.schedule(0, this.start), this.start)
    const gradient = this.system.byState.gradient(problem.goal)
    this.goal = new Interpreter([problem.goal, ...slow.rates.map((_, k) => gradient.get(k) ?? problem.graph.zero)])
  }

  /** One pass to the horizon. One that ends at an earlier time `probed` has no value, unless it reaches a `time` goal. */
  pass(stepping: Stepping, trace: Trace | null, probed?: number): Pass {
    const until = probed ?? this.system.problem.horizon
    const { system, scheduler } = this
    const { period, goalSwitch, slow } = system.problem
    const { walker, order } = this.walkerFor(stepping)
    const cycler = new Cycler(system, walker)
    const x = this.start.slice()
    const travel = zeros(slow.rates.length)
    const pace = zeros(slow.rates.length)
    let [periods, from, reached, closest] = [0, 0, false, -Infinity]
    const trouble = trying(() => {
      for (; !reached && periods * period < until; periods++) {
        const elapsed = periods * period
        // Equations that repeat are integrated in the phase, which keeps all its digits.
        from = this.periodic ? 0 : elapsed
        const listener = trace?.beginPeriod(elapsed, from, x) ?? null
        reached = cycler.cycle(x, scheduler.schedule(from, x), from + (until - elapsed), listener)
        addScaled(travel, 1, cycler.seen)
        for (let k = 0; k < pace.length; k++) pace[k] = Math.max(pace[k] / 2, cycler.seen[k])
        if (goalSwitch >= 0 && (periods < 1000 || periods % 64 === 0)) closest = Math.max(closest, this.goalAt(x)[0])
        system.meter.progress.fraction = elapsed / until
      }
      periods--
    })
    const time = periods * period + (cycler.marcher.time - from)
    trace?.end(time, x)
    let leap = 0
    if (trouble instanceof Trouble) {
      const singular = goalSwitch >= 0 && trouble.singular
      const left = singular ? leapToGoal(system, cycler.marcher.time, x, (states) => this.goalAt(states)) : null
      if (left === null) throw trouble.when(time)
      ;[leap, reached] = [left, true]
    }
    const [value, ...gradient] = this.goalAt(x)
    const pass = { steps: cycler.steps, order, closest, leap }
    if (goalSwitch >= 0 || probed !== undefined) return { ...pass, value: reached ? time : null, gross: time }
    if (!Number.isFinite(value)) {
      const fault = { roots: [system.problem.goal], point: system.scope.point(0, x, 0) }
      throw (domainError(system.problem, fault) ?? new Trouble('not-finite', 'The goal has no finite value.')).when(
        time,
      )
    }
    return {
      ...pass,
      value,
      gross: grossDot(
        Float64Array.from(gradient, (part) => (Number.isFinite(part) ? part : 0)),
        travel.map((distance, k) => Math.min(distance, DECAYED * (Math.abs(x[k]) + (periods + 1) * pace[k]))),
      ),
    }
  }

  private goalAt(x: Vector): number[] {
    return this.goal.run(this.system.scope.point(0, x, 0))
  }

  private walkerFor(stepping: Stepping): { walker: Walker; order: number } {
    const { system } = this
    const { period } = system.problem
    const { degree } = stepping
    const stiffness = system.stiffness(system.linearisedAt(0, this.start)) * period
    if ('tolerance' in stepping) {
      const implicit = degree !== undefined || stiffness > IMPLICIT_PAYS
      const tableau = implicit ? schemeOf(degree ?? STIFF_DEGREE, true) : undefined
      system.tolerance = Math.max(1e-14, 1e-2 * stepping.tolerance)
      const walker = new AdaptiveWalker(system, stepping.tolerance, this.scale, tableau)
      walker.tighten(stepping.pass)
      return { walker, order: tableau?.order ?? 8 }
    }
    const stiff = stiffness > EXPLICIT_STABILITY * stepping.cells
    const mesh = MicroMesh.even(period, stepping.cells, stiff)
    if (degree === undefined && !stiff)
      return { walker: new MeshWalker(system, new ExplicitStepper(system), mesh), order: 8 }
    const tableau = degree === 1 ? trapezoidal() : schemeOf(degree ?? STIFF_DEGREE, stiff)
    return { walker: new MeshWalker(system, new ImplicitStepper(system, tableau, 1), mesh), order: tableau.order }
  }
}

/** The fast states on their orbit at t = 0, to full accuracy. */
function orbitStart(problem: Problem, meter: Meter): Vector {
  const averaged = new Averaged(problem, meter)
  const degree = 6
  return at(0, () => {
    const { mean } = averaged.begin()
    return averaged.averager.follow(mean.y, { mesh: averaged.meshFor(mean, degree, 1e-11), degree, fine: true }, mean)
      .start
  })
}
