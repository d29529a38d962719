/** One period of the heart cell by our flow, against CVODE at the same error. */
import { Flow } from '../../src/solver/flow/flow.ts'
import type { Tape } from '../../src/solver/flow/tape.ts'
import { solve } from '../../src/solver/index.ts'
import { Meter } from '../../src/solver/meter.ts'
import { prepare } from '../../src/solver/prepare.ts'
import type { Envelope } from '../../src/solver/types.ts'
import { climb } from '../climb.ts'
import { type Example, textOf } from '../examples.ts'
import { count, duration, figure, table } from '../markdown.ts'
import { call, isInstalled } from '../peers/call.ts'
import { labelOf, laddersOf, type Trial } from '../peers/trials.ts'
import { VENTRICLE } from '../published.ts'
import { inTurns } from '../timing.ts'
import type { Section, Target } from '../verdicts.ts'

const ONE_BEAT: Example = { ...VENTRICLE, set: { beats: 1 } }
const TIGHT: Trial = { peer: 'cvode', method: 'bdf', setting: 1e-13, floor: 1e-3, located: true }
const TARGET = { title: 'One period of `ventricle`, time over CVODE’s', bound: { atMost: 2 }, beyond: 1 }

/** The first period, with the tolerance and the degree of a solve at 1e-5, under error control and after a guide. */
function firstPeriod(): { flow: Flow; tolerance: number; march: () => Tape } {
  const text = textOf(VENTRICLE)
  let envelope: Envelope | undefined
  solve(text, { rtol: 1e-5 }, { onLevel: (_, detail) => (envelope = detail.envelope) })
  if (!envelope) throw new Error('The solve of ventricle left no envelope.')
  const { tolerance, degree, links } = envelope
  const flow = new Flow(prepare(text, {}).job!.problem, new Meter(), degree)
  const [start, scale] = [links[0].start, links[0].scale].map((values) => Float64Array.from(values))
  const after = (guide: Tape | null): Tape =>
    flow.march(start, { index: 0, drift: 0, left: Infinity }, { tolerance, scale, checked: true, guide })
  const guide = after(null)
  return { flow, tolerance, march: () => after(guide) }
}

export function march(): Section {
  if (!isInstalled('cvode')) return { targets: [{ ...TARGET, measured: null, from: '' }] }
  const { flow, tolerance, march } = firstPeriod()
  const before = flow.meter.work.evaluations
  const tape = march()
  const work = [count(flow.meter.work.evaluations - before), count(tape.stepCount)]
  const truth = call(ONE_BEAT, TIGHT, 1)!.end
  const errorAt = (end: ArrayLike<number>): number =>
    Math.max(...truth.map((value, k) => Math.abs(end[k] - value) / tape.peaks[k]))

  const accuracy = errorAt(tape.end)
  const attempt = (trial: Trial, limit: number): { trial: Trial; error: number; cost: number } | null => {
    const outcome = call(ONE_BEAT, trial, 1, Math.max(limit, 0.25))
    return outcome && { trial, error: errorAt(outcome.end), cost: outcome.seconds }
  }
  const [best] = climb(laddersOf('cvode', ONE_BEAT), attempt, { accuracy, limit: 0.25, slack: 1 })
  if (!best) throw new Error(`No setting of CVODE came within ${figure(accuracy)}.`)
  const { ours, theirs } = inTurns(march, () => [call(ONE_BEAT, best.trial, 1)!])
  const [{ seconds, evaluations, steps }] = theirs
  const rows = [
    ['Twoscale', `tolerance ${figure(tolerance)}`, figure(accuracy), ...work, duration(ours)],
    ['CVODE', labelOf(best.trial), figure(best.error), count(evaluations), count(steps), duration(seconds)],
  ]
  const target: Target = { ...TARGET, measured: ours / seconds, from: `${duration(ours)} / ${duration(seconds)}` }
  const note = 'The error is the largest over the states at the end of the period, each relative to its peak within it.'
  const header = ['solver', 'setting', 'error', 'evaluations', 'steps', 'time']
  return { blocks: ['## One period of the heart cell', table(header, rows), note], targets: [target] }
}
