import { readFileSync } from 'node:fs'

export interface Example {
  name: string
  /** Relative to this folder. Without it, the model is the bundled example of that name. */
  file?: string
  set?: Record<string, number>
  /** The goal from integrating every period at two accuracies, good to `within`. */
  truth: number
  within: number
  /** The search for a peer's setting runs this many times fewer periods, with slow rates this many times larger. */
  shortening: number
  /** The fewest fixed steps a period worth trying, and plenty. Null where explicit methods are hopeless. */
  steps: [fewest: number, plenty: number] | null
  /** Whether Rosenbrock's method is worth trying. */
  stiff?: boolean
  /** The absolute tolerances to try, as multiples of the relative one; 1 unless given. */
  floors?: number[]
  /** Where the forcing jumps within a period. With it, the peers' code is emitted; without, it is in `models.hpp`. */
  breaks?: number[]
}

/** On these, `plenty` of Fehlberg's steps leave an error below 1e-11. */
export const EXAMPLES: Example[] = [
  { name: 'resonance', truth: 1.0870416436, within: 1e-10, shortening: 1000, steps: [4, 80] },
  { name: 'sigmoid', truth: 0.592236552, within: 3e-10, shortening: 1000, steps: [6, 400] },
  { name: 'buck', truth: 45.89603798927, within: 1e-9, shortening: 400, steps: [2, 24] },
  { name: 'stiff', truth: 0.1126141450833, within: 1e-12, shortening: 200, steps: [2100, 6000], stiff: true },
  { name: 'fatigue', truth: 14874.054534, within: 1e-5, shortening: 1000, steps: [4, 80] },
  { name: 'spike', truth: 1.433912093093, within: 1e-11, shortening: 100, steps: [2, 60] },
  { name: 'rifampicin', truth: 1.625179487256, within: 1e-11, shortening: 1, steps: [24, 1200] },
]

export const [RESONANCE, SIGMOID, BUCK, STIFF] = EXAMPLES

export const textOf = ({ name, file = `../examples/${name}.model` }: Example): string =>
  readFileSync(new URL(file, import.meta.url), 'utf8')

/** The relative error, but never less than the example's truth can show. */
export const errorOf = (example: Example, value: number, truth = example.truth): number =>
  Math.max(Math.abs(value / truth - 1), example.within / example.truth, 1e-11)
