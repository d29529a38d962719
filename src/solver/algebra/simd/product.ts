import type { Pattern } from '../pattern.ts'
import { type Heap, INT, PAIR } from './heap.ts'
import type { Body } from './module.ts'
import { type Int, int, type Pair, pair, sum } from './values.ts'
import { range } from '../vector.ts'

/** Up to this many entries, a product is written out. */
const MAX_UNROLLED_ENTRIES = 64

/** Products with a sparse square matrix. Entries and the items of vectors lie a pair apart. */
export class SparseProduct {
  /** All that its code depends on. */
  readonly key: string
  private readonly size: number
  private readonly lists: [Int32Array, Int32Array]
  /** Where the rows and columns are listed, unless the product is written out. */
  private readonly addresses: number[] | null

  constructor(heap: Heap, { rows, columns }: Pattern, size: number) {
    this.size = size
    this.lists = [rows, columns]
    const isLong = Math.max(size, rows.length) > MAX_UNROLLED_ENTRIES
    this.addresses = isLong ? this.lists.map((list) => heap.place(list.map((k) => k * PAIR))) : null
    this.key = `${size} ${rows.length} ${this.addresses ?? this.lists}`
  }

  /** targets[n][row] ← Σ terms(entry, column)[n], or with rows and columns exchanged. */
  write(body: Body, transpose: boolean, targets: Int[], terms: (entry: Int, column: Int) => Pair[]): void {
    const [own, other] = transpose ? [1, 0] : [0, 1]
    const { addresses, lists } = this
    if (!addresses) {
      for (const row of range(this.size)) {
        const entries = range(lists[own].length).filter((e) => lists[own][e] === row)
        const all = entries.map((e) => terms(int(e * PAIR), int(lists[other][e] * PAIR)))
        targets.forEach((target, n) => body.store(target.plus(row * PAIR), sum(all.map((each) => each[n]))))
      }
      return
    }
    body.each(this.size, PAIR, (row) => targets.forEach((target) => body.store(target.plus(row), pair(0))))
    body.loop(0, INT * lists[0].length, INT, (e) => {
      const [row, column] = [own, other].map((list) => body.let(e.plus(addresses[list]).int()))
      terms(body.let(e.times(PAIR / INT)), column).forEach((term, n) => {
        const target = targets[n].plus(row)
        body.store(target, target.pair().plus(term))
      })
    })
  }
}
