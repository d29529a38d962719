import { Trouble } from '../../trouble.ts'

const PAGE = 65536
/** The first page holds the routines' constants and tables. */
const POOL_BYTES = PAGE
/** Enough for some hundreds of states. Pages cost nothing until they are written, and growing slows all typed arrays. */
const FIRST_PAGES = 256
/** Addresses are compared and shifted as signed numbers of 32 bits. */
const MOST_PAGES = 2 ** 31 / PAGE - 1

export const INT = 4
export const DOUBLE = 8
/** The bytes of two doubles side by side, which one instruction works on. */
export const PAIR = 16

let shared: WebAssembly.Memory | undefined
let doubles = new Float64Array(0)
let occupant: Heap | null = null
let pooledBytes = 0
const pooled = new Map<number | Float64Array, number>()

/** A memory takes 8 GB of address space and several system calls, so a thread has one, which its heaps occupy in turn. */
export function memory(): WebAssembly.Memory {
  if (!shared) grow(() => (shared = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES })))
  return shared!
}

function grow(request: () => unknown): void {
  try {
    request()
  } catch {
    throw new Trouble(
      'limit-reached',
      'The system gives the solver no more memory. If virtual memory is limited (ulimit -v), lift that limit or set ' +
        'NODE_OPTIONS=--disable-wasm-trap-handler. Otherwise use a model with fewer states.',
    )
  }
  doubles = new Float64Array(shared!.buffer)
}

function extendTo(top: number): void {
  if (top > doubles.byteLength) grow(() => memory().grow(Math.ceil((top - doubles.byteLength) / PAGE)))
}

/** The address of a constant or a table that never changes. A model's own numbers do not belong here. */
export function addressOf(constant: number | Float64Array): number {
  if (!pooled.has(constant)) {
    const values = typeof constant === 'number' ? [constant === 0 ? 0 : constant] : constant
    new Float64Array(memory().buffer, 0, POOL_BYTES / DOUBLE).set(values, pooledBytes / DOUBLE)
    pooled.set(constant, pooledBytes)
    pooledBytes += values.length * DOUBLE
  }
  return pooled.get(constant)!
}

/** What the routines of one system keep in memory. Addresses count bytes. */
export class Heap {
  /** What a routine calls when it needs help, by the address of its own data. */
  readonly helpers = new Map<number, (...addresses: number[]) => boolean>()
  private top = POOL_BYTES
  private saved: Float64Array | null = null

  static get current(): Heap {
    return occupant!
  }

  /** Room beyond the heap that is in the memory, good until any heap is next used. */
  static scratch(length: number): Float64Array {
    const address = occupant?.top ?? POOL_BYTES
    memory()
    extendTo(address + length * DOUBLE)
    return doubles.subarray(address / DOUBLE, address / DOUBLE + length)
  }

  /**
   * Must come before any use of the memory, and again after anything that may have run another system, such as a
   * caller's hook. The view is good until then, or until the next `reserve`.
   */
  enter(): Float64Array {
    if (occupant !== this) this.moveIn()
    return doubles
  }

  /** Room for so many bytes, all zero. */
  reserve(bytes: number): number {
    this.enter()
    const address = this.top
    const top = address + PAIR * Math.ceil(bytes / PAIR)
    extendTo(top)
    doubles.fill(0, address / DOUBLE, (this.top = top) / DOUBLE)
    return address
  }

  /** The address of a copy of some whole numbers. */
  place(integers: ArrayLike<number>): number {
    const address = this.reserve(INT * integers.length)
    new Int32Array(doubles.buffer, address).set(integers)
    return address
  }

  private moveIn(): void {
    memory()
    if (occupant) occupant.saved = doubles.slice(POOL_BYTES / DOUBLE, occupant.top / DOUBLE)
    if (this.saved) doubles.set(this.saved, POOL_BYTES / DOUBLE)
    this.saved = null
    Heap.occupy(this)
  }

  private static occupy(heap: Heap): void {
    occupant = heap
  }
}
