import { sumOf, type Vector, zeros } from '../../algebra/vector.ts'
import type { Leg, Tape, TapeStep } from '../../flow/tape.ts'

const VECTORS = ['start', 'end', 'gain', 'travel', 'peaks', 'noise'] as const
/** A step's three numbers, and the length of its stages. */
const STEP_HEAD = 4

/** A checked tape with its numbers in one array. As objects, the steps of a small system take eight times the memory. */
export class PackedTape {
  private readonly numbers: Vector
  private readonly size: number
  private readonly rest: Omit<Tape, (typeof VECTORS)[number] | 'legs'>
  private readonly legs: (Omit<Leg, 'steps'> & { steps: number })[]

  constructor({ start, end, gain, travel, peaks, noise, legs, ...rest }: Tape) {
    const size = (this.size = start.length)
    const lengthOf = ({ stages }: TapeStep): number => STEP_HEAD + 2 * size + (stages?.length ?? 0)
    const numbers = (this.numbers = zeros(VECTORS.length * size + sumOf(legs, ({ steps }) => sumOf(steps, lengthOf))))
    let offset = 0
    const write = (values: Vector): void => {
      for (let k = 0; k < values.length; k++) numbers[offset++] = values[k]
    }
    for (const vector of [start, end, gain, travel, peaks, noise]) write(vector)
    this.rest = rest
    this.legs = legs.map((leg) => {
      for (const { t, h, ideal, start, error, stages } of leg.steps) {
        numbers[offset++] = t
        numbers[offset++] = h
        numbers[offset++] = ideal
        numbers[offset++] = stages?.length ?? 0
        write(start)
        write(error!)
        if (stages) write(stages)
      }
      return { ...leg, steps: leg.steps.length }
    })
  }

  unpack(): Tape {
    const { numbers, size } = this
    let offset = 0
    const read = (length: number): Vector => numbers.subarray(offset, (offset += length))
    const readStep = (): TapeStep => {
      const [t, h, ideal, stages] = [numbers[offset++], numbers[offset++], numbers[offset++], numbers[offset++]]
      return { t, h, ideal, start: read(size), error: read(size), stages: stages > 0 ? read(stages) : null }
    }
    const [start, end, gain, travel, peaks, noise] = VECTORS.map(() => read(size))
    const legs = this.legs.map((leg) => ({ ...leg, steps: Array.from({ length: leg.steps }, readStep) }))
    return { ...this.rest, start, end, gain, travel, peaks, noise, legs }
  }
}
