import { Heap } from '../algebra/simd/heap.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Meter } from '../meter.ts'
import type { Point } from './evaluate.ts'
import { FAST, isMode, type Node, SLOW, TIME } from './graph.ts'

/** What a system's kernels read besides t and the moving states. */
export class Scope {
  readonly constants: Vector
  readonly modes: Vector
  readonly meter: Meter
  readonly heap = new Heap()
  /** The slow states, where they stand still. Otherwise they move, and come before the fast ones. */
  readonly frozen: Vector | null
  readonly slowCount: number
  /** Of the moving states. */
  readonly size: number
  /** Counts changes to the clock, to `frozen` and to the modes that depend on it alone. */
  version = 0
  /** The last evaluation whose values were not finite. */
  fault: { roots: readonly Node[]; point: Point } | null = null

  constructor(constants: Vector, modes: Vector, meter: Meter, [slow, fast]: number[], freezeSlow: boolean) {
    this.constants = constants
    this.modes = modes
    this.meter = meter
    this.slowCount = slow
    this.size = freezeSlow ? fast : slow + fast
    this.frozen = freezeSlow ? zeros(slow) : null
  }

  /** Whether an expression keeps its value for as long as `version` does. */
  isStill({ uses }: Node): boolean {
    return (uses & (TIME | FAST | (this.frozen ? 0 : SLOW))) === 0
  }

  /** Whether a kernel reads a node, and need not compute it at each point. */
  provides(node: Node): boolean {
    return node.args.length === 0 || isMode(node) || this.isStill(node)
  }

  /** Of a moving state, in x. */
  indexOf({ op, value }: Node): number {
    return op === 'slow' || this.frozen ? value : this.slowCount + value
  }

  point(time: number, x: Vector, from: number): Point {
    const slow = this.frozen?.slice() ?? x.slice(from, from + this.slowCount)
    return { time, slow, fast: x.slice(this.frozen ? from : from + this.slowCount), constants: this.constants.slice() }
  }
}
