import { addProduct, difference, raisePeaks, type Vector, zeros } from '../../algebra/vector.ts'
import type { Problem } from '../../compile/problem.ts'
import { System } from '../../compile/system.ts'
import type { Meter } from '../../meter.ts'
import type { MicroMesh } from '../stepping/mesh.ts'
import { type Schedule, Scheduler } from '../stepping/schedule.ts'
import { schemeOf, type Tableau } from '../stepping/tableau.ts'
import { Trouble, trying } from '../../trouble.ts'
import { Chain } from './chain.ts'
import { Coupling } from '../coupling.ts'
import { branchEnds, Orbit, slowestState, type Tangent, type Workspace } from './orbit.ts'
import { Sweeps } from './sweeps.ts'

/** An orbit that lies further from its prediction than this share of its size may be on another branch. */
const BRANCH_DISTANCE = 0.25
/** How often the way from one Y to the next is halved before the branch is given up. */
const MAX_HALVINGS = 4
/** The estimator's orbits have at least this degree. */
export const LEAST_FINE_DEGREE = 3

/** How an orbit is discretised. */
export interface Resolution {
  mesh: MicroMesh
  degree: number
  /** The estimator's orbit: every step halved, and at least cubic. */
  fine: boolean
}

/** F and F′ at one Y, with what it takes to follow the orbit from there. */
export interface Mean {
  y: Vector
  rate: Vector
  /** ⟨|f|⟩ */
  activity: Vector
  tangent: Tangent
  /** The largest size of each fast state. */
  peaks: Vector
  /** U(0) */
  start: Vector
  /** How far apart two orbits may be, by fast state, and still be plainly the same one. */
  extent: Vector
  /** The steps in a period. */
  steps: number
}

/** The averaged equations' right-hand side: finds the periodic orbit for each Y, along one branch. */
export class Averager {
  readonly system: System
  readonly scheduler: Scheduler
  /** Rates below these are what Newton's method leaves of an orbit that is at rest. */
  readonly rateFloor: Vector
  private readonly coupling: Coupling
  private readonly workspaces = new Map<Tableau, Workspace[]>()

  constructor(problem: Problem, meter: Meter) {
    this.system = new System(problem, meter, 'fast')
    this.scheduler = new Scheduler(this.system)
    this.rateFloor = zeros(this.system.outputCount)
    this.coupling = new Coupling(this.system, 'slow')
  }

  /** Freezes the slow states at y, and gives the period's schedule there. */
  freeze(y: Vector): Schedule {
    this.system.freeze(y)
    return this.scheduler.schedule(y)
  }

  workspace({ mesh, degree, fine }: Resolution): Workspace {
    const tableau = schemeOf(fine ? Math.max(degree, LEAST_FINE_DEGREE) : degree, mesh.stiff)
    const parts = fine ? 2 : 1
    if (!this.workspaces.has(tableau)) this.workspaces.set(tableau, [])
    const byParts = this.workspaces.get(tableau)!
    if (!byParts[parts]) {
      const chain = new Chain(this.system, this.coupling, tableau, parts)
      byParts[parts] = { chain, sweeps: new Sweeps(chain), coupling: this.coupling }
    }
    return byParts[parts]
  }

  /** Whichever orbit Newton's method finds from the guess. */
  orbitFrom(y: Vector, resolution: Resolution, guess: Vector): Orbit {
    return Orbit.solve(this.workspace(resolution), this.freeze(y), resolution.mesh, guess)
  }

  /** The orbit at y on the branch through `from`. */
  follow(y: Vector, resolution: Resolution, from: Mean, halvings = 0): Orbit {
    const guess = from.start.slice()
    const way = difference(y, from.y)
    addProduct(guess, 1, from.tangent.start, way)
    if (this.system.linear) return this.orbitFrom(y, resolution, guess)
    const orbit = trying(() => this.orbitFrom(y, resolution, guess))
    if (!(orbit instanceof Trouble) && this.isNear(orbit, guess, from)) return orbit
    if (halvings === MAX_HALVINGS || way.every((part) => part === 0))
      throw orbit instanceof Trouble ? orbit : branchEnds(slowestState(orbit, orbit.peaks))
    const middle = from.y.map((value, k) => value + way[k] / 2)
    const halfway = this.meanOf(this.follow(middle, resolution, from, halvings + 1), middle, from)
    return this.follow(y, resolution, halfway, halvings + 1)
  }

  meanOf(orbit: Orbit, y: Vector, from: Mean | null): Mean {
    const extent = this.system.linear ? orbit.peaks : extentOf(orbit)
    // A state that has once been large is not suspected for what it does near zero.
    for (let k = 0; from && !this.system.linear && k < extent.length; k++)
      extent[k] = Math.max(extent[k], Math.min(from.extent[k], 10 * extent[k] + this.system.floor[k]) * 0.9)
    const { mean: rate, activity, peaks, start, chain } = orbit
    raisePeaks(activity, this.rateFloor)
    return { y, rate, activity, tangent: orbit.tangent(), peaks, start, extent, steps: chain.stepCount }
  }

  private isNear(orbit: Orbit, guess: Vector, from: Mean): boolean {
    const { floor } = this.system
    return guess.every((value, k) => {
      const distance = Math.abs(orbit.start[k] - value)
      // A state that was at rest has no size to be judged by.
      const wasAtRest = from.extent[k] <= 1e-9 * orbit.peaks[k] + floor[k]
      return wasAtRest || distance <= BRANCH_DISTANCE * from.extent[k]
    })
  }
}

/** A mean carried to a Y so near that F is linear on the way. */
export function shifted(mean: Mean, y: Vector): Mean {
  const way = difference(y, mean.y)
  const [rate, start] = [mean.rate.slice(), mean.start.slice()]
  addProduct(rate, 1, mean.tangent.jacobian, way)
  addProduct(start, 1, mean.tangent.start, way)
  return { ...mean, y, rate, start }
}

/** Each state's swing, plus a little of its size: a state that rides on a large offset is judged by its swing. */
function extentOf({ chain, peaks, start }: Orbit): Vector {
  const [lowest, highest] = [start.slice(), start.slice()]
  for (let n = 0; n < chain.stepCount; n++)
    chain.steps[n].step.start.forEach((value, k) => {
      lowest[k] = Math.min(lowest[k], value)
      highest[k] = Math.max(highest[k], value)
    })
  const extent = zeros(peaks.length)
  for (let k = 0; k < extent.length; k++) extent[k] = highest[k] - lowest[k] + 0.2 * peaks[k]
  return extent
}
