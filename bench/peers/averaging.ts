/** The settings of plain averaging, whose cost does not depend on the horizon and whose error has a floor. */
import { errorOf, type Example } from '../examples.ts'
import { recall } from './memory.ts'
import { type Choice, LIMITS, usableLadders } from './search.ts'

/**
 * Every setting that works. A coarse mesh can cancel the averaging error by luck, so the `error` is that of the finest
 * run plus `ownError`, the distance from it.
 */
export function averagingChoices(example: Example): (Choice & { ownError: number })[] {
  const runs = usableLadders(['averaging'], example)
    .flat()
    .map((trial) => ({ trial, outcome: recall(example, trial, 1, LIMITS.shortened) }))
    .flatMap(({ trial, outcome }) => (outcome && errorOf(example, outcome.value) < 1 ? [{ trial, ...outcome }] : []))
  if (runs.length === 0) return []
  const finest = runs.reduce((best, run) => (run.trial.setting >= best.trial.setting ? run : best))
  return runs.map(({ trial, value, processorSeconds }) => {
    const ownError = errorOf(example, value, finest.value)
    return { trial, ownError, error: errorOf(example, finest.value) + ownError, cost: processorSeconds }
  })
}
