import { type Vector, zeros } from '../../algebra/vector.ts'
import { plottedStates } from '../engine.ts'
import type { System } from '../../compile/system.ts'
import type { Observer } from '../../flow/stepping/march.ts'
import type { LevelDetail, OrbitRecord, PathPoint } from '../../types.ts'

const MOST_POINTS = 1000
const MOST_ORBITS = 24
const POINTS_PER_PERIOD = 64
const MOST_PHASES = 600
/** Over so few periods, the slow states are traced within each. */
const FEW_PERIODS = 20

/** A list that is thinned to every other item whenever it gets too long. */
class Thinned<T> {
  items: T[] = []
  private readonly most: number
  private stride = 1
  private offered = 0

  constructor(most: number) {
    this.most = most
  }

  /** Whether the next item is to be kept. */
  wants(): boolean {
    return this.offered++ % this.stride === 0
  }

  add(item: T): void {
    if (this.items.push(item) <= this.most) return
    this.items = this.items.filter((_, i) => i % 2 === 0)
    this.stride *= 2
  }
}

/** Keeps enough of a pass to plot it. */
export class Plot implements Observer {
  private readonly system: System
  private readonly path = new Thinned<PathPoint>(MOST_POINTS)
  private readonly orbits = new Thinned<OrbitRecord>(MOST_ORBITS)
  private readonly dense: boolean
  private readonly slopes: Vector
  private orbit: OrbitRecord | null = null
  private last: PathPoint | null = null
  private elapsed = 0

  constructor(system: System) {
    this.system = system
    this.dense = system.problem.horizon <= FEW_PERIODS * system.problem.period
    this.slopes = zeros(2 * system.size)
  }

  /** A period begins at the model time `elapsed`. */
  beginPeriod(elapsed: number, x: Vector): void {
    this.elapsed = elapsed
    if (!this.dense && this.path.wants()) this.path.add(this.point(elapsed, x))
    this.orbit = this.orbits.wants()
      ? { time: elapsed, phases: [], fast: this.system.problem.fast.names.map(() => []) }
      : null
    if (this.orbit) this.orbits.add(this.orbit)
  }

  onStep(t: number, h: number, x: Vector, end: Vector): void {
    const { system, orbit, slopes } = this
    const { size, fastOffset, problem, meter } = system
    if (this.dense && this.path.wants()) this.path.add(this.point(this.elapsed + t, x))
    if (!orbit || (orbit.phases.length > MOST_PHASES && t - orbit.phases.at(-1)! < problem.period / MOST_PHASES)) return
    // Cubic Hermite pieces; watching is not counted as work.
    const { evaluations } = meter.work
    const smooth = system.values.run(t, x, 0, slopes, 0) && system.values.run(t + h, end, 0, slopes, size)
    meter.work.evaluations = evaluations
    const count = smooth ? Math.ceil((POINTS_PER_PERIOD * h) / problem.period) : 1
    const continues = orbit.fast.every((values, k) => values.at(-1) === x[fastOffset + k]) && orbit.phases.length > 0
    for (let i = continues ? 1 : 0; i <= count; i++) {
      const s = i / count
      orbit.phases.push(t + s * h)
      orbit.fast.forEach((values, k) => {
        const p = fastOffset + k
        const gain = end[p] - x[p]
        const bend =
          i % count === 0 ? 0 : s * (1 - s) * ((1 - s) * (h * slopes[p] - gain) - s * (h * slopes[size + p] - gain))
        values.push(i === count ? end[p] : x[p] + s * gain + bend)
      })
    }
  }

  end(time: number, x: Vector): void {
    this.last = this.point(time, x)
  }

  detail(): LevelDetail {
    const path = [...this.path.items, ...(this.last ? [this.last] : [])]
    const finite = path.filter(({ slow }) => slow.every(Number.isFinite))
    return { steps: [], path: finite, orbits: this.orbits.items.filter(({ phases }) => phases.length > 1) }
  }

  private point(time: number, x: Vector): PathPoint {
    const slow = plottedStates(this.system.problem).map((k) => x[k])
    return { time, node: false, slow, adjoint: null, multiplier: null }
  }
}
