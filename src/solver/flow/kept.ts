import { type Vector, zeros } from '../algebra/vector.ts'
import type { EventLink } from './event-link.ts'
import type { Leg, TapeStep } from './tape.ts'

/** By length: records that are no longer in use. Fresh memory would cost more to touch than a sweep does. */
export type Spares = Map<number, Vector[]>

/** Linearisations that are kept for further sweeps of the same tapes. */
export class Kept {
  readonly records = new Map<TapeStep, Vector>()
  readonly links = new Map<Leg, EventLink>()
  private readonly spares: Spares

  constructor(spares: Spares) {
    this.spares = spares
  }

  copy(step: TapeStep, record: Vector): void {
    const own = this.spares.get(record.length)?.pop() ?? zeros(record.length)
    own.set(record)
    this.records.set(step, own)
  }

  clear(): void {
    const { spares } = this
    for (const record of this.records.values()) {
      if (!spares.has(record.length)) spares.set(record.length, [])
      spares.get(record.length)!.push(record)
    }
    this.records.clear()
    this.links.clear()
  }
}
