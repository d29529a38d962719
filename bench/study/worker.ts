import type { SolveOptions } from '../../src/solver/types.ts'
import { cachedTruth } from './cache.ts'
import { drawCase } from './draw.ts'
import { judge } from './judge.ts'
import type { Outcome } from './outcome.ts'

export interface Task {
  seed: number
  cache: string
  /** Null only fills the cache. */
  options: SolveOptions | null
}

export default function study({ seed, cache, options }: Task): Outcome | null {
  const drawn = drawCase(seed)
  const truth = cachedTruth(drawn, cache)
  return options && judge(drawn, truth, options)
}
