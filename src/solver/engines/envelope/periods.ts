import { raisePeaks, type Vector } from '../../algebra/vector.ts'
import type { Tape } from '../../flow/tape.ts'
import { SAFETY } from './assess.ts'
import { statesIn, tapesOf } from './course.ts'
import type { Pass } from './pass.ts'

/** One period of a pass, and how far its states may be off. */
export interface Period {
  tape: Tape
  /** By state, at the end of each step: the largest error so far in the period. */
  errors: { until: number; sizes: Vector }[]
}

/** The periods with the given indices, in rising order, as far as the pass got. One within a block costs a march. */
export function* periodsOf(pass: Pass, indices: number[]): Generator<Period> {
  const { workshop, links } = pass
  let next = 0
  for (const [n, link] of links.entries()) {
    const wanted: number[] = []
    while (indices[next] < link.to) wanted.push(indices[next++])
    if (wanted.length === 0) continue
    if (link.kind === 'periods') {
      const error = link.error.slice()
      for (const tape of tapesOf(workshop, link, wanted.at(-1)! + 1)) {
        const period = withErrors(pass, tape, error)
        if (wanted.includes(tape.place.index)) yield period
      }
      continue
    }
    const { origin, errors } = link.block
    const guides = origin.before.tapes
    const [highest, second] = errors.coefficients
    const after = links[n + 1]?.error ?? pass.error
    const error = link.error.map(
      (before, k) => Math.max(Math.abs(before), Math.abs(after[k])) + Math.abs(highest[k]) + 0.1 * Math.abs(second[k]),
    )
    for (const index of wanted) {
      const first = index - ((index - link.from) % guides.length)
      const carried = error.slice()
      let period: Period | undefined
      for (let k = 0; first + k <= index; k++) {
        const options = {
          tolerance: pass.micro,
          scale: link.block.passages[0].travel.map(
            (travel, i) => Math.min(travel, pass.sizes.scale[i]) || pass.sizes.scale[i],
          ),
          checked: true,
          guide: guides[k],
        }
        period = withErrors(
          pass,
          workshop.flow.march(
            period?.tape.end ?? statesIn(link, first),
            { index: first + k, drift: 0, left: Infinity },
            options,
          ),
          carried,
        )
      }
      yield period!
    }
  }
}

/** Carries `error` through the tape. It changes sign on the way, so what is given is its largest size so far. */
function withErrors({ workshop }: Pass, tape: Tape, error: Vector): Period {
  const largest = error.map(Math.abs)
  const errors: Period['errors'] = []
  const note = (until: number): void => {
    raisePeaks(largest, error)
    errors.push({ until, sizes: largest.map((size, k) => SAFETY * size + tape.noise[k]) })
  }
  workshop.derivative.forward(tape, [{ change: error, withErrors: true, onStep: ({ t, h }) => note(t + h) }])
  note(Infinity)
  return { tape, errors }
}
