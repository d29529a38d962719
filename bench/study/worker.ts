import { join } from 'node:path'
import type { SolveOptions } from '../../src/solver/types.ts'
import { cachedTruths } from './cache.ts'
import { judge } from './judge.ts'
import type { Outcome } from './outcome.ts'
import type { Suite } from './suites.ts'
import { drawTrial } from './trial.ts'

export interface Task {
  seed: number
  suite: Suite
  cache: string
  /** Null only fills the cache. */
  options: SolveOptions | null
}

export default function study({ seed, suite, cache, options }: Task): Outcome | null {
  const drawn = drawTrial(seed, suite)
  const truths = cachedTruths(drawn, join(cache, suite))
  return options && judge(drawn, truths, options)
}
