import { solve } from '../../src/solver/index.ts'
import type { SolveOptions } from '../../src/solver/types.ts'
import type { Case } from './draw.ts'
import type { Outcome } from './outcome.ts'
import type { Truth } from './truth.ts'

export function judge(drawn: Case, truth: Truth, options: SolveOptions = {}): Outcome {
  const run = solve(drawn.text, { rtol: drawn.rtol, ...options })
  const { seed, family, goal, problem } = drawn
  return { seed, family, goal: goal.kind, eps: problem.eps, rtol: options.rtol ?? drawn.rtol, truth, run }
}
