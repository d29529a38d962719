/** A run's result as it is printed. */
import { targetFor, withDefaults } from '../../solver/options.ts'
import type { Run, SolveOptions } from '../../solver/types.ts'
import { BAR_DIGITS, DOUBLE_DIGITS, formatResult, roundResult, type RoundedResult } from '../format.ts'

/** A run that was not stored does not know its options. */
export type RunResult = Pick<Run, 'result' | 'errorBar' | 'status'> & { options?: SolveOptions }

/** A printed bar is rounded up. One that meets its target gets the digits that it takes to be seen to. */
function barDigits({ result, errorBar, status, options }: RunResult): number {
  if (status !== 'converged' || result === null || !options) return BAR_DIGITS
  const target = targetFor(withDefaults(options), result)
  for (let digits = BAR_DIGITS; digits <= DOUBLE_DIGITS; digits++)
    if (Number(roundResult(result, errorBar, digits).bar) <= target) return digits
  return BAR_DIGITS
}

export function roundRun(run: RunResult): RoundedResult {
  return roundResult(run.result, run.errorBar, barDigits(run))
}

export function resultText(run: RunResult): string {
  return formatResult(run.result, run.errorBar, barDigits(run))
}
