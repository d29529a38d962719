import { type Vector, zeros } from './vector.ts'

/** The engine keeps a vector of up to so many numbers among its objects. A longer one costs ten times as much to make. */
const INLINE = 8
/** A new board holds at least so many of the vector that asks for it, and up to this share of all taken so far. */
const BOARD = { least: 8, share: 0.5 }

/** Makes vectors that live equally long as parts of a few arrays. */
export class Shelf {
  private board: ArrayBuffer | null = null
  private free = 0
  private offset = 0
  private taken = 0

  take(length: number): Vector {
    if (length <= INLINE) return zeros(length)
    if (length > this.free) {
      this.free = Math.max(BOARD.least * length, Math.floor(BOARD.share * this.taken))
      this.board = new ArrayBuffer(this.free * Float64Array.BYTES_PER_ELEMENT)
      this.offset = 0
    }
    const vector = new Float64Array(this.board!, this.offset * Float64Array.BYTES_PER_ELEMENT, length)
    this.offset += length
    this.free -= length
    this.taken += length
    return vector
  }

  copy(source: Vector): Vector {
    const vector = this.take(source.length)
    for (let k = 0; k < source.length; k++) vector[k] = source[k]
    return vector
  }
}
