import { DOUBLE, PAIR } from '../algebra/simd/heap.ts'
import { type Module, routines } from '../algebra/simd/module.ts'
import { SparseProduct } from '../algebra/simd/product.ts'
import { type Callee, type Int, int, sum, weighted } from '../algebra/simd/values.ts'
import { range, type Vector, zeros } from '../algebra/vector.ts'
import type { Stages } from '../compile/kernel.ts'
import type { System } from '../compile/system.ts'
import type { Kept } from './kept.ts'
import { MATRIX, NODES, WEIGHTS } from './stepping/dormand-prince.ts'
import { type ExplicitLayout, writeStages } from './stepping/explicit-lanes.ts'
import type { RadauStepper } from './stepping/radau.ts'
import type { TapeStep } from './tape.ts'

/**
 * The derivative of one kind of step. Vectors are given by the addresses of `Directions`. Both products give what the
 * vector gains, which keeps a minute change's digits.
 */
export abstract class LinearScheme {
  abstract readonly nodes: number[]
  /** Where g and then g_x begin at the first stage, among the heap's doubles. They lie two apart. */
  outputs = 0
  protected readonly system: System
  protected step!: TapeStep

  constructor(system: System) {
    this.system = system
  }

  /** Makes this step of a leg the one that is crossed. False if the equations fail there. */
  abstract linearise(steps: TapeStep[], index: number, kept?: Kept): boolean
  /** Adds what so many changes gain both to them and to `gains`. */
  abstract forward(changes: number, gains: number, count: number): void
  /** For the first of the directions. */
  abstract backward(weights: number, gain: number): void
  /** Where a stage begins among the heap's doubles; and after `backward`, the weight of a source added to g there. */
  protected abstract stageAt(stage: number): number
  protected abstract sourceAt(stage: number): number

  /** Of a step that was linearised without `kept`. */
  get stages(): Stages {
    return { t: this.step.t, h: this.step.h, stages: this.gather((stage) => this.stageAt(stage)) }
  }

  get sourceWeights(): Vector {
    return this.gather((stage) => this.sourceAt(stage))
  }

  /** Brings a step's record into the heap: from where it is kept, or by `compute`. */
  protected hold(
    step: TapeStep,
    address: number,
    bytes: number,
    kept: Kept | undefined,
    compute: () => number,
  ): boolean {
    const { scope, meter, linearised } = this.system
    const known = kept?.records.get(step)
    meter.spend(bytes >> 5)
    if (known) scope.heap.enter().set(known, address / DOUBLE)
    else {
      linearised.lanes.load()
      if (!compute()) return false
      kept?.copy(step, scope.heap.enter().subarray(address / DOUBLE, (address + bytes) / DOUBLE))
    }
    return true
  }

  private gather(first: (stage: number) => number): Vector {
    const { size, scope } = this.system
    const [all, doubles] = [zeros(this.nodes.length * size), scope.heap.enter()]
    for (let i = 0; i < this.nodes.length; i++)
      for (let k = 0, p = first(i); k < size; k++, p += 2) all[i * size + k] = doubles[p]
    return all
  }
}

interface ExplicitRoutines {
  linearise(t0: number, h0: number, t1: number, h1: number): number
  forward(h: number, outputs: number, changes: number, gains: number, end: number): void
  backward(h: number, outputs: number, weights: number, gain: number): void
}

/**
 * δX_i = δx + h·Σ a_ij·g_x·δX_j, and its transpose ω_i = h·(b_i·λ + Σ a_ji·g_xᵀ·ω_j). Two steps are linearised at once,
 * and two changes cross a step at once.
 */
export class ExplicitScheme extends LinearScheme {
  readonly nodes = NODES
  private readonly routines: ExplicitRoutines
  private readonly product: SparseProduct
  /** The bytes of a pair for each state, and of the kernel's outputs. */
  private readonly plane: number
  private readonly stride: number
  private readonly at: Record<'start' | 'time' | 'stages' | 'outputs' | 'sources' | 'slopes', number>
  /** The steps that the lanes hold. */
  private inLanes: TapeStep[] = []
  /** Whether they may have come from a copy, which lacks the stages. */
  private isCopy = false
  private lane = 0

  constructor(system: System) {
    super(system)
    const { size, jacobian, scope } = system
    const kernel = system.linearised.lanes
    const [plane, stride] = ([this.plane, this.stride] = [size * PAIR, kernel.size * PAIR])
    const [start, time, outputs] = [plane, PAIR, NODES.length * stride].map((bytes) => scope.heap.reserve(bytes))
    const [stages, sources, slopes] = [0, 1, 2].map(() => scope.heap.reserve(NODES.length * plane))
    this.at = { start, time, stages, outputs, sources, slopes }
    this.product = new SparseProduct(scope.heap, jacobian, size)
    const layout: ExplicitLayout = {
      start: int(start),
      time: int(time),
      stage: (i) => int(stages + i * plane),
      outputs: (i) => int(outputs + i * stride),
    }
    this.routines = routines(`explicit slopes ${kernel.key} ${start} ${this.product.key}`, (module) =>
      module.export({
        linearise: module.define(['real', 'real', 'real', 'real'], 'int', (body, t0, h0, t1, h1) => {
          writeStages(
            body,
            kernel,
            size,
            layout,
            body.let(t0.both().replace(1, t1)),
            body.let(h0.both().replace(1, h1)),
          )
          return int(1)
        }),
        forward: this.tangent(module),
        backward: this.adjoint(module),
      }),
    )
  }

  linearise(steps: TapeStep[], index: number, kept?: Kept): boolean {
    const step = (this.step = steps[index])
    if (!this.inLanes.includes(step) || (this.isCopy && !kept)) {
      const other = steps[index ^ 1]?.stages === null ? steps[index ^ 1] : step
      const [first, second] = index & 1 ? [other, step] : [step, other]
      this.inLanes = []
      if (!this.hold(first, this.at.outputs, NODES.length * this.stride, kept, () => this.evaluate(first, second)))
        return false
      this.inLanes = [first, second]
      this.isCopy = kept !== undefined
    }
    this.lane = step === this.inLanes[0] ? 0 : 1
    this.outputs = (this.at.outputs >> 3) + this.lane
    return true
  }

  forward(changes: number, gains: number, count: number): void {
    this.routines.forward(this.step.h, this.outputs << 3, changes, gains, ((count + 1) >> 1) * this.plane)
  }

  backward(weights: number, gain: number): void {
    this.routines.backward(this.step.h, this.outputs << 3, weights, gain)
  }

  protected stageAt(stage: number): number {
    return (this.at.stages + stage * this.plane) / DOUBLE + this.lane
  }

  protected sourceAt(stage: number): number {
    return (this.at.sources + stage * this.plane) / DOUBLE
  }

  private evaluate(first: TapeStep, second: TapeStep): number {
    const { size, scope, meter } = this.system
    const doubles = scope.heap.enter()
    for (let k = 0, p = this.at.start >> 3; k < size; k++, p += 2) {
      doubles[p] = first.start[k]
      doubles[p + 1] = second.start[k]
    }
    meter.work.evaluations += (first === second ? 1 : 2) * NODES.length
    return this.routines.linearise(first.t, first.h, second.t, second.h)
  }

  private tangent(module: Module): Callee {
    const { size } = this.system
    const stage = int(this.at.sources)
    return module.define(['real', 'int', 'int', 'int', 'int'], null, (body, length, outputs, changes, gains, end) => {
      const h = body.let(length.both())
      body.loop(0, end, this.plane, (two) => {
        const change = body.let(changes.plus(two))
        for (const i of range(NODES.length)) {
          body.each(size, PAIR, (k) => {
            const gain = h.times(weighted(MATRIX[i - 1] ?? [], (j) => this.slope(j, k).pair()))
            body.store(stage.plus(k), change.plus(k).pair().plus(gain))
          })
          this.product.write(body, false, [this.slope(i, int(0))], (e, column) => [
            this.entry(outputs, i, e).both().times(stage.plus(column).pair()),
          ])
        }
        body.each(size, PAIR, (k) => {
          const gained = body.let(h.times(weighted(WEIGHTS, (j) => this.slope(j, k).pair())))
          for (const target of [change.plus(k), gains.plus(two).plus(k)]) body.store(target, target.pair().plus(gained))
        })
      })
    })
  }

  private adjoint(module: Module): Callee {
    const { size } = this.system
    const stages = range(NODES.length)
    return module.define(['real', 'int', 'int', 'int'], null, (body, length, outputs, weights, gain) => {
      const h = body.let(length.both())
      for (const i of stages.toReversed()) {
        const source = int(this.at.sources + i * this.plane)
        const column = stages.toReversed().map((j) => MATRIX[j - 1]?.[i] ?? 0)
        body.each(size, PAIR, (k) => {
          const later = weighted(column, (n) => this.slope(NODES.length - 1 - n, k).pair())
          body.store(source.plus(k), h.times(weights.plus(k).pair().times(WEIGHTS[i]).plus(later)))
        })
        this.product.write(body, true, [this.slope(i, int(0))], (e, row) => [
          this.entry(outputs, i, e).both().times(source.plus(row).pair()),
        ])
      }
      body.each(size, PAIR, (k) => body.store(gain.plus(k), sum(stages.map((j) => this.slope(j, k).pair()))))
    })
  }

  private slope(stage: number, state: Int): Int {
    return state.plus(this.at.slopes + stage * this.plane)
  }

  private entry(outputs: Int, stage: number, entry: Int): Int {
    return outputs.plus(entry).plus(stage * this.stride + this.plane)
  }
}

/** Radau's steps, linearised at the stages that they found. */
export class StiffScheme extends LinearScheme {
  readonly nodes: number[]
  private readonly code: RadauStepper['code']
  private readonly at: Record<'start' | 'gains' | 'record', number>

  constructor(system: System, { code, tableau }: RadauStepper) {
    super(system)
    const [start, gains, record] = [system.size * DOUBLE, code.vectorBytes, code.recordBytes].map((bytes) =>
      system.scope.heap.reserve(bytes),
    )
    this.nodes = tableau.nodes
    this.code = code
    this.at = { start, gains, record }
    this.outputs = record / DOUBLE
  }

  linearise(steps: TapeStep[], index: number, kept?: Kept): boolean {
    const { at, code, system } = this
    const { t, h, start, stages } = (this.step = steps[index])
    return this.hold(this.step, at.record, code.recordBytes, kept, () => {
      const doubles = system.scope.heap.enter()
      doubles.set(start, at.start / DOUBLE)
      doubles.set(stages!, at.gains / DOUBLE)
      system.meter.work.evaluations += this.nodes.length
      return code.routines.linearise(t, h, at.start, at.gains, at.record)
    })
  }

  forward(changes: number, gains: number, count: number): void {
    this.code.routines.forward(this.step.h, this.at.record, changes, gains, count)
  }

  backward(weights: number, gain: number): void {
    this.code.routines.backward(this.step.h, this.at.record, weights, gain)
  }

  protected stageAt(stage: number): number {
    return this.code.placed / DOUBLE + this.code.indexOf(stage)
  }

  protected sourceAt(stage: number): number {
    return this.code.sources / DOUBLE + this.code.indexOf(stage)
  }
}
