import type { Vector } from '../../algebra/vector.ts'
import type { Accuracy } from '../../flow/stepping/guided.ts'
import type { Tape } from '../../flow/tape.ts'
import type { Block } from './block.ts'
import { PackedTape } from './packed.ts'
import type { LeftOut } from './ringing.ts'
import type { Workshop } from './workshop.ts'

interface Span {
  /** The index of its first period, and of the first one after it. */
  from: number
  to: number
  /** The estimated error of the states at its start. */
  error: Vector
}

export interface BlockLink extends Span {
  kind: 'block'
  block: Block
  leftOut?: LeftOut
}

/** Single periods in a row. */
export interface Stretch extends Span {
  kind: 'periods'
  start: Vector
  /** Its first tape or more; then the next ones, as far as they fit in memory. */
  tapes: Tape[]
  packed: PackedTape[]
  accuracy: Accuracy
  stepCount: number
}

export type Link = BlockLink | Stretch

export function unpacked(tape: Tape | PackedTape): Tape {
  return tape instanceof PackedTape ? tape.unpack() : tape
}

/** A stretch's tapes before the period `until`, marched again if they were not kept. */
export function tapesOf({ flow }: Workshop, { from, to, tapes, packed, accuracy }: Stretch, until = to): Tape[] {
  const all = [...tapes, ...packed].slice(0, Math.max(0, until - from)).map(unpacked)
  while (from + all.length < Math.min(to, until)) {
    const guide = all.at(-1)!
    const place = { index: guide.place.index + 1, drift: 0, left: guide.place.left - 1 }
    all.push(flow.march(guide.end, place, { ...accuracy, checked: true, guide }))
  }
  return all
}

/** The states at the start of a period within a block, whole or not. */
export function statesIn({ block, from, to }: BlockLink, index: number): Vector {
  return block.scheme.at((index - from) / (to - from), block.stages).map((gain, k) => gain + block.origin.x[k])
}
