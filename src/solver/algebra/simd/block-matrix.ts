import type { Elimination, Pattern } from '../pattern.ts'
import { SMALLEST_PIVOT } from '../sparse-lu.ts'
import { DOUBLE, type Heap, INT, PAIR } from './heap.ts'
import { type Body, type Module, resultOf } from './module.ts'
import { type Callee, type Int, int, type Pair, pair, pairOf, sum } from './values.ts'
import { range } from '../vector.ts'

/** A block, as the pairs of each of its columns; and a state's part of a vector. */
type Block = Pair[][]
type Part = Pair[]

/**
 * The sparse matrix I − h·(A ⊗ J) of a step with an even number of stages, and routines for its LU factors. It has a
 * dense block for each pair of coupled states. A vector has a plane for every two stages, with a pair for each state.
 */
export class BlockMatrix {
  /** Of the factors. */
  readonly bytes: number
  /** All that the routines depend on. */
  readonly key: string
  private readonly size: number
  private readonly stages: number
  private readonly planes: number[]
  private readonly blockBytes: number
  private readonly entryCount: number
  /**
   * Addresses of lists. By row, in the order of elimination: where its state lies in a plane, and where in `columns` its
   * blocks begin and its diagonal one is. By block: where the state that it multiplies lies in a plane. By entry of J: its
   * block. And at each state's place in a plane: its row, then room for the block that the row at hand has for it.
   */
  private readonly at: Record<'states' | 'begins' | 'diagonals' | 'columns' | 'blocks' | 'rows', number>

  constructor(heap: Heap, { rows, columns }: Pattern, { order, coupled }: Elimination, stages: number) {
    const rank = new Int32Array(order.length)
    const [all, begins, diagonals]: number[][] = [[], [0], []]
    order.forEach((state, row) => (rank[state] = row))
    for (const state of order) {
      const blocks = [...new Set([...coupled[state], state])].sort((a, b) => rank[a] - rank[b])
      diagonals.push(all.length + blocks.indexOf(state))
      for (const block of blocks) all.push(block)
      begins.push(all.length)
    }
    const place = (list: ArrayLike<number>, bytes: number): number =>
      heap.place(Array.from(list, (item) => item * bytes))
    this.size = order.length
    this.stages = stages
    this.planes = range(stages / 2)
    this.blockBytes = stages * stages * DOUBLE
    this.bytes = all.length * this.blockBytes
    this.entryCount = rows.length
    this.at = {
      states: place(order, PAIR),
      begins: place(begins, INT),
      diagonals: place(diagonals, INT),
      columns: place(all, PAIR),
      blocks: place(
        rows.map((row, e) => all.indexOf(columns[e], begins[rank[row]])),
        INT,
      ),
      rows: place(
        Array.from(rank).flatMap((row) => [row, 0, 0, 0]),
        INT,
      ),
    }
    this.key = `${this.size} ${stages} ${rows.length} ${all.length} ${this.at.states}`
  }

  /** Writes the matrix to `factors` and factors it. `a` is by rows, and `jacobian` gives an entry's pair of stages. */
  factor(body: Body, factors: Int, h: Pair, a: number[][], jacobian: (entry: Int, plane: number) => Int): Int {
    const { at, planes, stages } = this
    const scaled = range(stages).map((j) =>
      planes.map((p) => body.let(pairOf(-a[2 * p][j], -a[2 * p + 1][j]).times(h))),
    )
    body.loop(0, this.bytes, this.blockBytes, (block) => {
      for (let offset = 0; offset < this.blockBytes; offset += PAIR)
        body.store(factors.plus(block).plus(offset), pair(0))
    })
    body.loop(0, this.entryCount * INT, INT, (e) => {
      const entry = body.let(e.times(PAIR / INT))
      const block = scaled.map((column, j) => {
        const slope = body.let(
          jacobian(entry, j >> 1)
            .plus((j & 1) * DOUBLE)
            .both(),
        )
        return column.map((part) => part.times(slope))
      })
      this.storeBlock(body, this.blockAt(body, factors, e.plus(at.blocks).int()), block)
    })
    return resultOf(this.elimination(body.module), factors)
  }

  /** (factors, b): b ← A⁻¹·b */
  solver(module: Module): Callee {
    return module.once('solve', () =>
      module.define(['int', 'int'], null, (body, factors, b) => {
        const less = (row: Row, first: Int, end: Int): Part => {
          const x = this.partAt(b, row.state).map((part) => body.let(part.pair()))
          body.loop(first, end, INT, (p) => {
            const other = body.let(b.plus(p.plus(this.at.columns).int()))
            const y = range(this.stages).map((j) => body.let(this.stageAt(other, j).both()))
            this.product(this.loadBlock(this.blockAt(body, factors, p)), y).forEach((part, i) =>
              body.set(x[i], x[i].minus(part)),
            )
          })
          return x
        }
        this.eachRow(body, 1, (row) => this.storePart(body, b, row.state, less(row, row.begin, row.diagonal)))
        this.eachRow(body, -1, (row) => {
          const y = this.spread(body, less(row, row.diagonal.plus(INT), row.end))
          this.storePart(body, b, row.state, this.product(this.loadBlock(this.blockAt(body, factors, row.diagonal)), y))
        })
      }),
    )
  }

  /** (factors, b): b ← A⁻ᵀ·b */
  transposedSolver(module: Module): Callee {
    return module.define(['int', 'int'], null, (body, factors, b) => {
      const transposedProduct = (p: Int, x: Part): Part => {
        const dots = this.loadBlock(this.blockAt(body, factors, p)).map((column) =>
          body.let(sum(column.map((part, i) => part.times(x[i])))),
        )
        return this.planes.map((i) =>
          dots[2 * i].pick(dots[2 * i + 1], 0, 2).plus(dots[2 * i].pick(dots[2 * i + 1], 1, 3)),
        )
      }
      const scatter = (x: Part, first: Int, end: Int): void =>
        body.loop(first, end, INT, (p) => {
          const other = this.partAt(b, body.let(p.plus(this.at.columns).int()))
          transposedProduct(p, x).forEach((part, i) => body.store(other[i], other[i].pair().minus(part)))
        })
      const own = (row: Row): Part => this.partAt(b, row.state).map((part) => body.let(part.pair()))
      this.eachRow(body, 1, (row) => {
        const x = transposedProduct(row.diagonal, own(row)).map((part) => body.let(part))
        this.storePart(body, b, row.state, x)
        scatter(x, row.diagonal.plus(INT), row.end)
      })
      this.eachRow(body, -1, (row) => scatter(own(row), row.begin, row.diagonal))
    })
  }

  /** (factors) → whether the matrix is regular. The diagonal blocks are left inverted. */
  private elimination(module: Module): Callee & { result: 'int' } {
    const { at, stages } = this
    return module.define(['int'], 'int', (body, factors) => {
      const inRow = (p: Int): Int =>
        p
          .plus(at.columns)
          .int()
          .plus(at.rows + INT)
      const timesBlock = (left: Block, right: Int): Block =>
        range(stages).map((j) =>
          this.product(
            left,
            range(stages).map((k) => body.let(right.plus((j * stages + k) * DOUBLE).both())),
          ).map((part) => body.let(part)),
        )
      this.eachRow(body, 1, (row) => {
        body.loop(row.begin, row.end, INT, (p) => body.store(inRow(p), p))
        body.loop(row.begin, row.diagonal, INT, (p) => {
          const above = this.row(body, body.let(p.plus(at.columns).int().plus(at.rows).int()))
          const own = this.blockAt(body, factors, p)
          const lower = timesBlock(this.held(body, own), this.blockAt(body, factors, above.diagonal))
          this.storeBlock(body, own, lower)
          body.loop(above.diagonal.plus(INT), above.end, INT, (q) => {
            const target = this.blockAt(body, factors, inRow(q).int())
            const upper = this.blockAt(body, factors, q)
            for (const j of range(stages)) {
              const column = range(stages).map((k) => body.let(upper.plus((j * stages + k) * DOUBLE).both()))
              this.product(lower, column).forEach((part, i) => {
                const place = target.plus(j * stages * DOUBLE + i * PAIR)
                body.store(place, place.pair().minus(part))
              })
            }
          })
        })
        const diagonal = this.blockAt(body, factors, row.diagonal)
        this.storeBlock(body, diagonal, this.inverseWithIdentity(body, this.loadBlock(diagonal)))
      })
      return int(1)
    })
  }

  /** (I + block)⁻¹, by Gauss–Jordan elimination on the columns. */
  private inverseWithIdentity(body: Body, block: Block): Block {
    const units = [pairOf(1, 0), pairOf(0, 1)].map((unit) => body.let(unit))
    const a = block.map((column, j) => column.map((part, i) => body.let(i === j >> 1 ? part.plus(units[j & 1]) : part)))
    a.forEach((pivotColumn, k) => {
      const [i, lane] = [k >> 1, k & 1]
      const take = (column: Part, left: number): Pair => {
        const entry = body.let(column[i].pick(column[i], lane, lane))
        body.set(column[i], column[i].pick(pair(left), lane ? 0 : 2, lane ? 3 : 1))
        return entry
      }
      const pivot = take(pivotColumn, 1)
      body.require(pivot.apply('abs').is('>', SMALLEST_PIVOT).all())
      const inverse = body.let(pair(1).over(pivot))
      for (const part of pivotColumn) body.set(part, part.times(inverse))
      for (const column of a.filter((_, j) => j !== k)) {
        const multiplier = take(column, 0)
        column.forEach((part, p) => body.set(part, part.minus(multiplier.times(pivotColumn[p]))))
      }
    })
    return a
  }

  /** Where a state's pairs lie in a vector, given its place in a plane. */
  partAt(vector: Int, state: Int): Int[] {
    return this.planes.map((p) => vector.plus(state).plus(p * this.size * PAIR))
  }

  /** Where a stage lies, given the address of its state's first pair. */
  stageAt(part: Int, stage: number): Int {
    return part.plus((stage >> 1) * this.size * PAIR + (stage & 1) * DOUBLE)
  }

  /** Σ column_j·y_j, for y_j that are the same in both lanes. */
  product(block: Block, y: Pair[]): Part {
    return this.planes.map((i) =>
      sum(this.planes.map((p) => sum([2 * p, 2 * p + 1].map((j) => block[j][i].times(y[j]))))),
    )
  }

  loadBlock(address: Int): Block {
    return range(this.stages).map((j) =>
      this.planes.map((i) => address.plus(j * this.stages * DOUBLE + i * PAIR).pair()),
    )
  }

  storePart(body: Body, vector: Int, state: Int, part: Part): void {
    this.partAt(vector, state).forEach((address, i) => body.store(address, part[i]))
  }

  private held(body: Body, address: Int): Block {
    return this.loadBlock(address).map((column) => column.map((part) => body.let(part)))
  }

  private spread(body: Body, part: Part): Pair[] {
    return range(this.stages).map((j) => body.let(part[j >> 1].pick(part[j >> 1], j & 1, j & 1)))
  }

  private storeBlock(body: Body, address: Int, block: Block): void {
    block.forEach((column, j) =>
      column.forEach((part, i) => body.store(address.plus(j * this.stages * DOUBLE + i * PAIR), part)),
    )
  }

  private blockAt(body: Body, factors: Int, place: Int): Int {
    return body.let(factors.plus(place.times(this.blockBytes / INT)))
  }

  private row(body: Body, r: Int): Row {
    const { states, begins, diagonals } = this.at
    const [state, begin, diagonal, end] = [states, begins, diagonals, begins + INT].map((list) =>
      body.let(r.plus(list).int()),
    )
    return { state, begin, diagonal, end }
  }

  private eachRow(body: Body, direction: 1 | -1, round: (row: Row) => void): void {
    const [first, end] = direction > 0 ? [0, this.size * INT] : [(this.size - 1) * INT, -INT]
    body.loop(first, end, direction * INT, (r) => round(this.row(body, r)))
  }
}

interface Row {
  state: Int
  begin: Int
  diagonal: Int
  end: Int
}
