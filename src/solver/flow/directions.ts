import { type Heap, PAIR } from '../algebra/simd/heap.ts'
import type { Vector } from '../algebra/vector.ts'

/** Vectors of the states, laid out for the vector routines: each two share a plane, with a pair for each state. */
export class Directions {
  address = 0
  private readonly heap: Heap
  private readonly size: number
  private room = 0

  constructor(heap: Heap, size: number) {
    this.heap = heap
    this.size = size
  }

  /** Makes room for so many, all zero. */
  clear(count: number): void {
    const bytes = Math.ceil(count / 2) * this.size * PAIR
    if (bytes > this.room) this.address = this.heap.reserve((this.room = bytes))
    const doubles = this.heap.enter()
    for (let p = this.address >> 3, end = p + (bytes >> 3); p < end; p++) doubles[p] = 0
  }

  /** The nth gains a vector. */
  add(n: number, vector: Vector): void {
    const doubles = this.heap.enter()
    for (let k = 0, p = this.first(n); k < vector.length; k++, p += 2) doubles[p] += vector[k]
  }

  addTo(vector: Vector, n: number): void {
    const doubles = this.heap.enter()
    for (let k = 0, p = this.first(n); k < vector.length; k++, p += 2) vector[k] += doubles[p]
  }

  copyTo(vector: Vector, n: number): void {
    const doubles = this.heap.enter()
    for (let k = 0, p = this.first(n); k < vector.length; k++, p += 2) vector[k] = doubles[p]
  }

  private first(n: number): number {
    return (this.address >> 3) + (n & ~1) * this.size + (n & 1)
  }
}
