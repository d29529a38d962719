import { solve } from '../../src/solver/index.ts'
import type { SolveOptions } from '../../src/solver/types.ts'
import type { Outcome } from './outcome.ts'
import type { Trial } from './trial.ts'
import type { Truth } from './truth.ts'

export function judge(trial: Trial, [truth, ...otherTruths]: Truth[], options: SolveOptions = {}): Outcome {
  const run = solve(trial.text, { rtol: trial.rtol, ...options })
  const { seed, family, goal, periods, mayReport } = trial
  return { seed, family, goal, periods, rtol: options.rtol ?? trial.rtol, truth, otherTruths, mayReport, run }
}
