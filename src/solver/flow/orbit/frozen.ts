import type { Vector } from '../../algebra/vector.ts'
import type { Problem } from '../../compile/problem.ts'
import type { Meter } from '../../meter.ts'
import { Averager, type Mean } from './averager.ts'
import { fitMesh, isStiff } from './fit.ts'
import { settle } from './transient.ts'
import { leastScale, survey } from '../stepping/cycler.ts'
import { MicroMesh } from '../stepping/mesh.ts'
import { SlowSwitches } from './slow-switches.ts'

/** The orbit is first found on a rough mesh. */
const ROUGH = { degree: 4, cells: 12, tolerance: 1e-6 }

/** As a share of the rates in the first period. */
const RATE_FLOOR = 1e-10

/** The flow of the fast states with the slow ones frozen, on the branch of orbits that the start values select. */
export class FrozenFlow {
  readonly problem: Problem
  readonly averager: Averager
  readonly switches: SlowSwitches
  private first: { mean: Mean; scale: Vector; modes: Vector } | null = null

  constructor(problem: Problem, meter: Meter) {
    this.problem = problem
    this.averager = new Averager(problem, meter)
    this.switches = new SlowSwitches(this.averager.system)
  }

  /** Puts the slow switches in their first modes. Gives the orbit at t = 0, and the sizes in the first period. */
  begin(): { mean: Mean; scale: Vector } {
    const { averager, problem } = this
    const { modes } = averager.system.scope
    if (this.first) modes.set(this.first.modes)
    else {
      const [y, u] = [problem.slow.startValues, problem.fast.startValues]
      this.switches.settle(y)
      const scale = survey(averager.system, Float64Array.of(...u, ...y.map(() => 0)), averager.freeze(y), y)
      averager.rateFloor.set(scale.slice(u.length).map((travel) => (RATE_FLOOR * travel) / problem.period))
      this.first = { mean: this.settleFrom(y, u, scale), scale, modes: modes.slice() }
    }
    return this.first
  }

  /** The orbit that the fast states settle on from u. */
  settleFrom(y: Vector, u: Vector, scale: Vector): Mean {
    const { averager } = this
    const { system } = averager
    const orbit = settle(averager, y, u, scale, (states, sizes) => {
      averager.freeze(y)
      const mesh = system.linear
        ? MicroMesh.even(this.problem.period, ROUGH.cells, isStiff(system, 0, states))
        : fitMesh(averager, y, states, this.floored(sizes, y), ROUGH.degree, ROUGH.tolerance)
      return { mesh, degree: ROUGH.degree, fine: false }
    })
    return averager.meanOf(orbit, y, null)
  }

  /** The sizes of the fast states and of ∫f over a period of an orbit. */
  scaleOf({ y, peaks, activity }: Mean): Vector {
    return this.floored(Float64Array.of(...peaks, ...activity.map((rate) => rate * this.problem.period)), y)
  }

  meshFor(mean: Mean, degree: number, tolerance: number, base?: MicroMesh): MicroMesh {
    return fitMesh(this.averager, mean.y, mean.start, this.scaleOf(mean), degree, tolerance, base)
  }

  private floored(sizes: Vector, y: Vector): Vector {
    return sizes.map((size, i) => Math.max(size, leastScale(this.averager.system, i, y)))
  }
}
