import type { Problem } from '../compile/problem.ts'
import type { BlockLink } from '../engines/envelope/course.ts'
import { Levels } from '../engines/envelope/levels.ts'
import type { Pass } from '../engines/envelope/pass.ts'
import { Passage } from '../engines/envelope/passage.ts'
import { endOfLeg, type Tape } from '../flow/tape.ts'
import { Cancelled, Meter } from '../meter.ts'
import { withDefaults } from '../options.ts'
import { Trouble } from '../trouble.ts'
import type { OrbitRecord, Skipping } from '../types.ts'

/** The work allowed, in the meter's polls: enough for a heart cell's first block. Unlike a time, it is the same on any machine. */
const MOST_POLLS = 400
/** The loosest that the envelope method works to, and so the quickest. */
const ACCURACY = 1e-3
const ORBIT_POINTS = 96
export const TIME_LIMIT_SECONDS = 60

/** The start of a rough run, up to its first block. */
export interface Probe {
  /** Null if the run could not begin. */
  pass: Pass | null
  block: BlockLink | null
  /** Whether it got to the end of the run. */
  finished: boolean
  /** What stopped it before any block. */
  trouble: Trouble | null
  /** The whole periods just before the block, or else the last one that was marched. */
  passage: Passage | null
}

function firstBlock(pass: Pass | null | undefined): BlockLink | null {
  return pass?.links.find((link) => link.kind === 'block') ?? null
}

export function probe(problem: Problem): Probe {
  let levels: Levels | undefined
  let polls = 0
  // One period is always marched, however large the system; unless it is the whole horizon.
  const hasBegun = (): boolean => problem.model.periodSource === 'none' || Boolean(levels?.latest?.last)
  const shouldStop = (): boolean => firstBlock(levels?.latest) !== null || (++polls > MOST_POLLS && hasBegun())
  const meter = new Meter({ shouldStop }, TIME_LIMIT_SECONDS)
  let ending: unknown = null
  try {
    levels = new Levels(problem, meter, withDefaults({ rtol: ACCURACY }))
    levels.pass()
  } catch (error) {
    if (!(error instanceof Cancelled || error instanceof Trouble)) throw error
    ending = error
  }
  meter.lift()
  const pass = levels?.latest ?? null
  const block = firstBlock(pass)
  const tape = pass?.links
    .flatMap((link) => (link.kind === 'periods' ? link.tapes : []))
    .findLast(({ until }) => until === problem.period)
  return {
    pass,
    block,
    finished: ending === null,
    trouble: !block && ending instanceof Trouble ? ending : null,
    passage: block?.block.origin.before ?? (tape ? new Passage([tape], pass!.workshop.watch) : null),
  }
}

export function skippingOf({ model, multiple }: Problem, { pass, block, finished, trouble }: Probe): Skipping | null {
  if (trouble) return null
  if (model.periodSource === 'none')
    return {
      verdict: 'no',
      message: 'The equations have no period, so a run is an ordinary integration, with its bar.',
    }
  if (block) {
    const repeats = multiple > 1 ? ` The forcing repeats only every ${multiple} periods.` : ''
    const message = `A run to three digits marches the first ${block.from} one by one, and then begins to cross them in blocks.${repeats}`
    return { verdict: 'yes', message }
  }
  const count = pass!.index
  const periods = count === 1 ? 'its one period' : `all of its ${count} periods`
  if (finished) return { verdict: 'no', message: `A run finds none to skip, and marches ${periods} in a moment.` }
  const first = count === 1 ? 'the first period' : `the first ${count} periods`
  return {
    verdict: 'unknown',
    message: `This check ends after ${first}, with none skipped yet. A run skips periods once its start-up has died away, and marches them until then.`,
  }
}

/** One marched period, at even phases and on both sides of its events. */
export function orbitOf({ workshop }: Pass, tape: Tape): OrbitRecord {
  const { flow, problem } = workshop
  const samples = tape.legs.flatMap((leg) => {
    const count = Math.ceil((ORBIT_POINTS * (leg.to - leg.from)) / tape.until)
    const phases = Array.from({ length: count }, (_, i) => leg.from + ((leg.to - leg.from) * i) / count)
    const inside = flow.sample(tape, phases).map((x, i) => ({ phase: phases[i], x }))
    return [...inside, { phase: leg.to, x: endOfLeg(tape, leg) }]
  })
  return {
    time: tape.place.index * problem.period,
    phases: samples.map(({ phase }) => phase),
    fast: problem.fast.names.map((_, k) => samples.map(({ x }) => x[problem.slow.rates.length + k])),
  }
}
