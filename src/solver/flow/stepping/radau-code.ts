import { BlockMatrix } from '../../algebra/simd/block-matrix.ts'
import { DOUBLE, PAIR } from '../../algebra/simd/heap.ts'
import { type Body, type Module, type Routines, routines } from '../../algebra/simd/module.ts'
import { SparseProduct } from '../../algebra/simd/product.ts'
import { type Callee, type Int, int, type Pair, pair, pairOf, sum } from '../../algebra/simd/values.ts'
import { range } from '../../algebra/vector.ts'
import type { LaneKernel } from '../../compile/lanes.ts'
import type { System } from '../../compile/system.ts'
import type { Tableau } from './tableau.ts'

/**
 * All arguments but t, h and `relative` are addresses. x and the bound have a double for each state. Stage gains z lie
 * as the vectors of a `BlockMatrix` do. A record holds g and g_x at the stages, and then the factors.
 */
interface RadauRoutines {
  /** Writes g to the record. Returns whether it is finite. */
  evaluate(t: number, h: number, x: number, z: number, record: number): number
  /** Writes all of the record. Returns whether that went well. */
  linearise(t: number, h: number, x: number, z: number, record: number): number
  /** One step of Newton's method. Returns its size over absolute + relative·|z|. */
  correct(h: number, z: number, record: number, absolute: number, relative: number): number
  /** to_i ← Σ w_ij·from_j − less, with the weights by columns. */
  mix(to: number, from: number, weights: number, less: number): void
  /** Carries so many changes across the step; see `Directions`. */
  forward(h: number, record: number, changes: number, gains: number, count: number): void
  /** Writes what weights gain on their way back. Both have a pair for each state, of which the first lane counts. */
  backward(h: number, record: number, weights: number, gain: number): void
}

/** The vector routines of Radau steps, with two stages to an instruction. An odd number is filled up with an idle one. */
export class RadauCode {
  readonly routines: Routines<RadauRoutines>
  /** The even number of stages, and the bytes of their gains and of a record. */
  readonly stages: number
  readonly vectorBytes: number
  readonly recordBytes: number
  /** Addresses: of the stages that were last evaluated, and of the weights of sources that `backward` leaves. */
  readonly placed: number
  readonly sources: number
  private readonly size: number
  private readonly matrix: BlockMatrix
  private readonly product: SparseProduct
  private readonly planes: number[]
  private readonly nodes: number[]
  private readonly a: number[][]
  private readonly outputBytes: number
  private readonly work: number
  private readonly time: number

  constructor(system: System, tableau: Tableau) {
    const { size, scope, jacobian, elimination } = system
    const [values, linearised] = [system.values.lanes, system.linearised.lanes]
    const count = tableau.stages
    const stages = (this.stages = count + (count % 2))
    this.size = size
    this.planes = range(stages / 2)
    this.nodes = range(stages).map((i) => tableau.nodes[i] ?? tableau.nodes[0])
    // The idle stage follows the first, so that it is evaluated only where the equations have a value.
    this.a = range(stages).map((i) =>
      range(stages).map((j) => (j < count ? tableau.matrix[(i % count) * count + j] : 0)),
    )
    this.matrix = new BlockMatrix(scope.heap, jacobian, elimination, stages)
    this.product = new SparseProduct(scope.heap, jacobian, size)
    this.vectorBytes = stages * size * DOUBLE
    this.outputBytes = linearised.size * PAIR
    this.recordBytes = this.planes.length * this.outputBytes + this.matrix.bytes
    ;[this.placed, this.sources, this.work] = [0, 1, 2].map(() => scope.heap.reserve(this.vectorBytes))
    this.time = scope.heap.reserve(PAIR)
    const key = ['radau', count, values.key, linearised.key, this.matrix.key, this.product.key, this.time].join(' ')
    this.routines = routines(key, (module) =>
      module.export({
        evaluate: this.evaluation(module, values, false),
        linearise: this.evaluation(module, linearised, true),
        correct: this.correction(module),
        mix: this.mixing(module),
        forward: this.tangent(module, count - 1),
        backward: this.adjoint(module, count - 1),
      }),
    )
  }

  /** The index of a stage's first state among the doubles of a vector. The next state's is two further on. */
  indexOf(stage: number): number {
    return (stage >> 1) * 2 * this.size + (stage & 1)
  }

  private evaluation(module: Module, kernel: LaneKernel, factors: boolean): Callee {
    const { matrix, nodes, size } = this
    return module.define(['real', 'real', 'int', 'int', 'int'], 'int', (body, t, h, x, z, record) => {
      body.each(size, DOUBLE, (k) => {
        const state = body.let(k.times(2))
        const start = body.let(x.plus(k).both())
        const stages = matrix.partAt(z, state).map((gain) => start.plus(gain.pair()))
        matrix.storePart(body, int(this.placed), state, stages)
      })
      for (const p of this.planes) {
        body.store(int(this.time), t.both().plus(h.both().times(pairOf(nodes[2 * p], nodes[2 * p + 1]))))
        body.require(kernel.call(module, int(this.time), int(this.placed + p * size * PAIR), this.rates(record, p)))
      }
      if (!factors) return int(1)
      return matrix.factor(body, this.factors(record), body.let(h.both()), this.a, (e, p) => this.slope(record, p, e))
    })
  }

  /** (I − h·A⊗g_x)·δZ = h·(A⊗g) − Z */
  private correction(module: Module): Callee {
    const { matrix, size } = this
    const work = int(this.work)
    return module.define(['real', 'int', 'int', 'int', 'real'], 'real', (body, h, z, record, absolute, relative) => {
      const weights = this.scaled(body, h.both(), false)
      body.each(size, PAIR, (k) => {
        const rates = range(this.stages).map((j) =>
          body.let(
            this.rates(record, j >> 1)
              .plus(k)
              .plus((j & 1) * DOUBLE)
              .both(),
          ),
        )
        const gains = matrix.partAt(z, k)
        matrix.storePart(
          body,
          work,
          k,
          matrix.product(weights, rates).map((part, p) => part.minus(gains[p].pair())),
        )
      })
      body.do(matrix.solver(module), this.factors(record), work)
      const [largest, total] = [body.let(pair(0)), body.let(pair(0))]
      const peak = (parts: Pair[]): Pair => {
        const lanes = body.let(parts.map((part) => part.apply('abs')).reduce((most, part) => most.atLeast(part)))
        return lanes.atLeast(lanes.pick(lanes, 1, 0))
      }
      body.each(size, DOUBLE, (k) => {
        const state = body.let(k.times(2))
        const changes = matrix.partAt(work, state).map((change) => body.let(change.pair()))
        const gains = matrix.partAt(z, state).map((gain, p) => body.let(gain.pair().plus(changes[p])))
        matrix.storePart(body, z, state, gains)
        body.set(total, total.plus(sum(changes)))
        body.set(
          largest,
          largest.atLeast(peak(changes).over(peak(gains).times(relative.both()).plus(absolute.plus(k).both()))),
        )
      })
      // A change that is not finite makes the result NaN.
      body.set(total, total.minus(total))
      return largest
        .plus(total)
        .plus(total.pick(total, 1, 0))
        .lane(0)
    })
  }

  private mixing(module: Module): Callee {
    const { matrix } = this
    return module.define(['int', 'int', 'int', 'int'], null, (body, to, from, weights, less) =>
      body.each(this.size, DOUBLE, (k) => {
        const state = body.let(k.times(2))
        const parts = matrix.product(matrix.loadBlock(weights), this.stagesOf(body, from, state))
        matrix.storePart(
          body,
          to,
          state,
          parts.map((part) => part.minus(less.plus(k).both())),
        )
      }),
    )
  }

  /** (I − h·A⊗g_x)·δZ = h·(A⊗g_x)·δx, of which the step gains the last stage. */
  private tangent(module: Module, last: number): Callee {
    const { matrix, size } = this
    const work = int(this.work)
    return module.define(['real', 'int', 'int', 'int', 'int'], null, (body, h, record, changes, gains, count) => {
      const weights = this.scaled(body, h.both(), false)
      body.loop(0, count, 1, (n) => {
        const lane = body.let(
          n
            .and(-2)
            .times(size * DOUBLE)
            .plus(n.and(1).times(DOUBLE)),
        )
        const change = body.let(changes.plus(lane))
        this.product.write(body, false, matrix.partAt(work, int(0)), (e, column) =>
          this.planes.map((p) => this.slope(record, p, e).pair().times(change.plus(column).both())),
        )
        body.each(size, PAIR, (k) =>
          matrix.storePart(body, work, k, matrix.product(weights, this.stagesOf(body, work, k))),
        )
        body.do(matrix.solver(module), this.factors(record), work)
        body.each(size, PAIR, (k) => {
          const gained = body.let(matrix.stageAt(work.plus(k), last).both())
          for (const target of [change.plus(k), gains.plus(lane).plus(k)])
            body.store(target, target.both().plus(gained).lane(0))
        })
      })
    })
  }

  private adjoint(module: Module, last: number): Callee {
    const { matrix, size } = this
    const sources = int(this.sources)
    return module.define(['real', 'int', 'int', 'int'], null, (body, h, record, weights, gain) => {
      body.each(size, PAIR, (k) => {
        matrix.storePart(
          body,
          sources,
          k,
          this.planes.map(() => pair(0)),
        )
        body.store(matrix.stageAt(sources.plus(k), last), weights.plus(k).both().lane(0))
      })
      body.do(matrix.transposedSolver(module), this.factors(record), sources)
      const transposed = this.scaled(body, h.both(), true)
      body.each(size, PAIR, (k) =>
        matrix.storePart(body, sources, k, matrix.product(transposed, this.stagesOf(body, sources, k))),
      )
      this.product.write(body, true, [gain], (e, row) => [
        sum(matrix.partAt(sources, row).map((part, p) => this.slope(record, p, e).pair().times(part.pair()))),
      ])
      body.each(size, PAIR, (k) => body.store(gain.plus(k), gain.plus(k).both().plus(gain.plus(k).plus(DOUBLE).both())))
    })
  }

  /** h·A or its transpose, as a block. */
  private scaled(body: Body, h: Pair, transpose: boolean): Pair[][] {
    const entry = (i: number, j: number): number => (transpose ? this.a[j][i] : this.a[i][j])
    return range(this.stages).map((j) =>
      this.planes.map((p) => body.let(pairOf(entry(2 * p, j), entry(2 * p + 1, j)).times(h))),
    )
  }

  private stagesOf(body: Body, vector: Int, state: Int): Pair[] {
    return range(this.stages).map((j) => body.let(this.matrix.stageAt(vector.plus(state), j).both()))
  }

  private rates(record: Int, plane: number): Int {
    return record.plus(plane * this.outputBytes)
  }

  private slope(record: Int, plane: number, entry: Int): Int {
    return this.rates(record, plane)
      .plus(this.size * PAIR)
      .plus(entry)
  }

  private factors(record: Int): Int {
    return this.rates(record, this.planes.length)
  }
}
