import { type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { trying } from '../../trouble.ts'
import type { AdaptiveWalker } from './adaptive.ts'
import { ImplicitStepper } from './implicit.ts'
import { Marcher, type Observer } from './march.ts'
import { MeshWalker, MicroMesh } from './mesh.ts'
import type { Schedule } from './schedule.ts'
import { schemeOf } from './tableau.ts'

const SURVEY_CELLS = 24
/** A state is taken to be noise below these shares of its own first size, and of the terms that drive it. */
const OWN_FLOOR = 1e-8
const DRIVEN_FLOOR = 1e-3

/** Watches the sizes in a period: the peak of each fast state, and the distance that any other component travels. */
class Sizes implements Observer {
  readonly seen: Vector
  private readonly system: System

  constructor(system: System) {
    this.system = system
    this.seen = zeros(system.values.size)
  }

  onStep(_t: number, _h: number, x: Vector, end: Vector): void {
    const { seen } = this
    const { fastOffset, size } = this.system
    for (let i = 0; i < seen.length; i++)
      if (i < fastOffset || i >= size) seen[i] += Math.abs(end[i] - x[i])
      else seen[i] = Math.max(seen[i], Math.abs(x[i]), Math.abs(end[i]))
  }
}

/**
 * One rough period from x, to learn the size of each component, without which no error is large or small.
 * Also sets the system's noise floor.
 */
export function survey(system: System, x: Vector, schedule: Schedule, slow: Vector): Vector {
  const { period, horizon } = system.problem
  const { fastOffset, size, floor } = system
  const sizes = new Sizes(system)
  const { seen } = sizes
  const stepper = new ImplicitStepper(system, schemeOf(1, true), 1)
  const walker = new MeshWalker(system, stepper, MicroMesh.even(period, SURVEY_CELLS, true))
  const state = x.slice()
  trying(() => new Marcher(system, x.length).march(state, schedule, walker, sizes, { time: horizon, inclusive: false }))
  const magnitude = (i: number): number => (i < fastOffset ? Math.abs(x[i]) + seen[i] : seen[i])
  const values = system.linearisedAt(0, x)
  const { offset, rows, columns } = system.jacobian
  const driving = zeros(size)
  const relaxing = zeros(size).fill(1 / period)
  rows.forEach((row, e) => {
    if (row === columns[e]) relaxing[row] += Math.abs(values[offset + e])
    else driving[row] += Math.abs(values[offset + e]) * magnitude(columns[e])
  })
  for (let i = 0; i < size; i++) {
    const driven = (DRIVEN_FLOOR * driving[i]) / relaxing[i]
    // Terms that dwarf a state that is plainly there come from a wild Jacobian at the start, not from cancellation.
    floor[i] = Math.max(
      OWN_FLOOR * magnitude(i),
      magnitude(i) > 1e-9 * driven ? Math.min(driven, magnitude(i)) : driven,
    )
  }
  return seen.map((value, i) => Math.max(value, leastScale(system, i, slow)))
}

/** The least size that a component's error is compared with. A slow state's errors add up over all periods. */
export function leastScale({ fastOffset, size, floor, problem }: System, i: number, slow: Vector): number {
  if (i >= fastOffset && i < size) return floor[i]
  return (0.01 * Math.abs(slow[i < size ? i : i - size]) * problem.period) / Math.max(problem.horizon, problem.period)
}

/** Integrates period after period, keeping an adaptive walker's scales up to date. */
export class Cycler {
  readonly marcher: Marcher
  private readonly system: System
  private readonly walker: AdaptiveWalker
  private readonly sizes: Sizes

  constructor(system: System, walker: AdaptiveWalker) {
    this.system = system
    this.walker = walker
    this.marcher = new Marcher(system, system.values.size)
    this.sizes = new Sizes(system)
  }

  /** The sizes seen in the last period. */
  get seen(): Vector {
    return this.sizes.seen
  }

  /** As `Marcher.march`. */
  cycle(x: Vector, schedule: Schedule): void {
    const { system, walker, sizes } = this
    sizes.seen.fill(0)
    system.meter.work.periods++
    this.marcher.march(x, schedule, walker, sizes)
    for (let i = 0; i < x.length; i++)
      walker.scale[i] = Math.max(sizes.seen[i], leastScale(system, i, system.scope.frozen ?? x))
  }
}
