import type { Vector } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { stepFailure } from './failure.ts'
import type { Stepper, Walker } from './march.ts'

export const MAX_MICRO_STEPS = 100_000

/** A cell this many times longer than is wanted is split. */
const SLACK = 1.05
const SHORTEST_CELL = 1e-13
/** A step that fails is halved, at most this often. */
const MAX_HALVINGS = 30
/** So many failed steps in a period mean that the states are far from any that the mesh was made for. */
const MAX_FAILURES = 2000

/** A request for steps no longer than `step` on a stretch, measured from the event with the given key. */
export interface Demand {
  key: number
  from: number
  to: number
  step: number
}

/**
 * The nodes of a period. They are measured from the last event, so that a mesh graded for the transient after
 * a switch moves with the switch.
 */
export class MicroMesh {
  /** Whether the mesh is meant for the damping scheme. */
  readonly stiff: boolean = false
  /** Every cell, also one cut short by an event or a feature, is taken in this many equal steps. */
  readonly parts: number = 1
  /** If finite, cells are also cut at steep fronts, wherever those are; see `FrontWatch`. */
  readonly span: number = Infinity
  private readonly uniform: number[]
  private readonly refined: ReadonlyMap<number, number[]> = new Map()

  private constructor(uniform: number[]) {
    this.uniform = uniform
  }

  static even(period: number, cells: number, stiff: boolean): MicroMesh {
    return new MicroMesh(Array.from({ length: cells + 1 }, (_, i) => (period * i) / cells)).with({ stiff })
  }

  with(changes: Partial<Pick<MicroMesh, 'stiff' | 'parts' | 'span'>>): MicroMesh {
    return Object.assign(new MicroMesh(this.uniform), this, changes)
  }

  /** From 0 to the period. */
  offsets(key: number): number[] {
    return this.refined.get(key) ?? this.uniform
  }

  /** Grows with every refinement. */
  get fineness(): number {
    const added = [...this.refined.values()].reduce((sum, { length }) => sum + length - this.uniform.length, 0)
    return this.parts * (this.uniform.length + added)
  }

  halved(): MicroMesh {
    return this.with({ parts: 2 * this.parts })
  }

  /** Bisects cells until every demand is met. */
  meeting(demands: Demand[]): MicroMesh {
    const refined = new Map(this.refined)
    const shortest = SHORTEST_CELL * this.uniform.at(-1)!
    for (const key of new Set(demands.map((demand) => demand.key))) {
      const nodes = [0]
      const visit = (from: number, to: number, candidates: Demand[]): void => {
        const margin = 1e-6 * (to - from)
        const unmet = candidates.filter(
          (demand) =>
            to - from > SLACK * this.parts * demand.step &&
            Math.min(to, demand.to) - Math.max(from, demand.from) > Math.min(margin, (demand.to - demand.from) / 4),
        )
        if (unmet.length === 0 || to - from < shortest) return void nodes.push(to)
        visit(from, (from + to) / 2, unmet)
        visit((from + to) / 2, to, unmet)
      }
      const offsets = this.offsets(key)
      const visitCells = (first: number, last: number, candidates: Demand[]): void => {
        if (last - first === 1) return visit(offsets[first], offsets[last], candidates)
        const middle = (first + last) >> 1
        const left = candidates.filter(({ from }) => from < offsets[middle])
        const right = candidates.filter(({ to }) => to > offsets[middle])
        visitCells(first, middle, left)
        visitCells(middle, last, right)
      }
      const own = demands.filter((demand) => demand.key === key)
      visitCells(0, offsets.length - 1, own)
      refined.set(key, nodes)
    }
    return Object.assign(this.with({}), { refined })
  }
}

/** Steps from node to node of a mesh. */
export class MeshWalker implements Walker {
  readonly stepper: Stepper
  mesh: MicroMesh
  span = Infinity
  private readonly system: System
  private offsets: number[] = []
  private anchor = 0
  private next = 1
  private cellEnd = 0
  private length = 0
  private failures = 0

  constructor(system: System, stepper: Stepper, mesh: MicroMesh) {
    this.system = system
    this.stepper = stepper
    this.mesh = mesh
  }

  restart(key: number, t: number): void {
    this.offsets = this.mesh.offsets(key)
    this.anchor = this.cellEnd = t
    this.next = 1
    if (key === 0) this.failures = 0
  }

  advance(t: number, limit: number, x: Vector, end: Vector): number {
    if (t >= this.cellEnd || limit < this.cellEnd) this.enterCell(t, limit)
    let reached = t + 1.01 * this.length > this.cellEnd ? this.cellEnd : t + this.length
    for (let halvings = 0; halvings < MAX_HALVINGS && reached > t && this.failures < MAX_FAILURES; halvings++) {
      this.system.scope.fault = null
      if (this.stepper.attempt(t, reached - t, x, end)) return reached
      this.failures++
      reached = (t + reached) / 2
      if (reached - t < SHORTEST_CELL * this.system.problem.period) break
    }
    throw stepFailure(this.system, x)
  }

  endsAt(time: number): boolean {
    return this.cellEnd === time
  }

  private get sliver(): number {
    return 1e-6 * (this.offsets[this.next] - this.offsets[this.next - 1])
  }

  /** Skips a node that would leave a mere sliver before or after it. */
  private enterCell(t: number, limit: number): void {
    const { offsets, anchor } = this
    while (this.next < offsets.length - 1 && anchor + offsets[this.next] <= t + this.sliver) this.next++
    const node = anchor + offsets[this.next]
    this.cellEnd = node > limit - this.sliver || node <= t ? limit : node
    this.length = Math.max((this.cellEnd - t) / this.mesh.parts, Math.min(this.cellEnd - t, 1e-15 * this.cellEnd))
  }
}
