import { PAIR } from '../../algebra/simd/heap.ts'
import { type Body, routines } from '../../algebra/simd/module.ts'
import { type Int, int, type Pair, weighted } from '../../algebra/simd/values.ts'
import type { Vector } from '../../algebra/vector.ts'
import type { LaneKernel } from '../../compile/lanes.ts'
import type { System } from '../../compile/system.ts'
import { MATRIX, NODES, WEIGHTS } from './dormand-prince.ts'

/** Addresses of a step's data, which has a pair for each state. The kernel's outputs begin with the rates. */
export interface ExplicitLayout {
  start: Int
  time: Int
  stage: (i: number) => Int
  outputs: (i: number) => Int
}

/** Code that evaluates the kernel at the stages of a step in each lane, and returns 0 if it cannot. */
export function writeStages(body: Body, kernel: LaneKernel, size: number, at: ExplicitLayout, t: Pair, h: Pair): void {
  NODES.forEach((node, i) => {
    body.store(at.time, t.plus(h.times(node)))
    body.each(size, PAIR, (k) => {
      const gain = h.times(weighted(MATRIX[i - 1] ?? [], (j) => at.outputs(j).plus(k).pair()))
      body.store(at.stage(i).plus(k), i === 0 ? at.start.plus(k).pair() : at.start.plus(k).pair().plus(gain))
    })
    body.require(kernel.call(body.module, at.time, at.stage(i), at.outputs(i)))
  })
}

/** Steps of order 8 for equations that are not stiff. Two lengths from one start cost no more than one. */
export class ExplicitLanes {
  private readonly system: System
  private readonly kernel: LaneKernel
  private readonly start: number
  private readonly gains: number
  private readonly advance: (t: number, first: number, second: number) => number

  constructor(system: System) {
    const { size, scope } = system
    const kernel = (this.kernel = system.values.lanes)
    const plane = size * PAIR
    const start = (this.start = scope.heap.reserve((3 + NODES.length) * plane + PAIR))
    const at: ExplicitLayout = {
      start: int(start),
      time: int(start + (3 + NODES.length) * plane),
      stage: () => int(start + 2 * plane),
      outputs: (i) => int(start + (3 + i) * plane),
    }
    this.system = system
    this.gains = start + plane
    this.advance = routines<{ advance: ExplicitLanes['advance'] }>(`explicit ${kernel.key} ${start}`, (module) => {
      const advance = module.define(['real', 'real', 'real'], 'int', (body, t, first, second) => {
        const h = body.let(first.both().replace(1, second))
        writeStages(body, kernel, size, at, body.let(t.both()), h)
        body.each(size, PAIR, (k) =>
          body.store(k.plus(this.gains), h.times(weighted(WEIGHTS, (j) => at.outputs(j).plus(k).pair()))),
        )
        return int(1)
      })
      module.export({ advance })
    }).advance
  }

  /** Writes what x gains in a step of length h, and in one of half that length if there is room for it. */
  attempt(t: number, h: number, x: Vector, gain: Vector, inHalf: Vector | null): boolean {
    const { meter, size } = this.system
    const count = inHalf ? 2 : 1
    meter.step(size, count)
    meter.work.evaluations += count * NODES.length
    const doubles = this.kernel.load()
    for (let k = 0, p = this.start >> 3; k < size; k++, p += 2) doubles[p] = doubles[p + 1] = x[k]
    if (!this.advance(t, h, h / count)) return false
    for (let k = 0, p = this.gains >> 3; k < size; k++, p += 2) {
      gain[k] = doubles[p]
      if (inHalf) inHalf[k] = doubles[p + 1]
    }
    return true
  }
}
