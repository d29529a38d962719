import type { SolveOptions } from '../../src/solver/types.ts'
import { errorOf, type Example, RESONANCE, SIGMOID, textOf } from '../examples.ts'
import { duration, figure } from '../markdown.ts'
import { bestOf, shortenedTruth, timed } from '../peers/search.ts'
import { ladder } from '../samples.ts'
import { inTurns, solved } from '../timing.ts'
import type { Section, Target } from '../verdicts.ts'
import { ACCURACY, TIMING_SHORTENING } from './digits.ts'

/** Of both examples, as they are bundled. */
const EPS = 1e-6

/** Both sides take their coarsest setting that meets the accuracy, on the same shortened model. */
function onePass(example: Example): Target {
  const title = `\`${example.name}\`, one resolved pass over Odeint’s`
  const target = { title, bound: { atMost: 3 }, beyond: 1 }
  const [best] = bestOf(['odeint'], example, ACCURACY)
  if (!best) return { ...target, measured: null, from: '' }

  const truth = shortenedTruth(example)
  const text = textOf(example)
  const set = { eps: EPS * example.shortening }
  for (const steps of ladder(2, example.steps![1], 1.12)) {
    const options: SolveOptions = { method: 'resolved', microStep: 1 / steps, levels: 1, set }
    const error = errorOf(example, solved(text, options).result, truth)
    if (!(error <= ACCURACY)) continue
    const longer = { ...options, set: { eps: EPS * TIMING_SHORTENING } }
    const turn = inTurns(
      () => solved(text, longer),
      () => [timed(example, best, TIMING_SHORTENING)],
    )
    const [seconds, theirs] = [turn.ours * TIMING_SHORTENING, turn.theirs[0].seconds]
    const times = `${duration(seconds)} / ${duration(theirs)} (scaled, N = ${TIMING_SHORTENING})`
    const from = `${times}; ${steps} steps a period; errors ${figure(error)} and ${figure(best.error)}`
    return { ...target, measured: seconds / theirs, from }
  }
  throw new Error(`No resolved pass of ${example.name} came within ${ACCURACY}.`)
}

export const resolved = (): Section => ({ targets: [RESONANCE, SIGMOID].map(onePass) })
