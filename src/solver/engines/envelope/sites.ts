import { shortened } from '../../flow/peaks.ts'
import type { Tape } from '../../flow/tape.ts'
import type { Site } from '../../goals/goal.ts'
import { notReached } from '../../goals/time.ts'
import { Trouble } from '../../trouble.ts'
import type { Link } from './course.ts'
import type { Pass } from './pass.ts'

/** A threshold whose sides start out equal holds from the start if they part the right way within this share of a period. */
const AT_ONCE = 1e-9
/** So many of the highest crests are marched; the rest count in the bar. */
const MAX_BRANCHES = 4

/** Where a pass has its quantity read. */
export interface Found {
  site: Site
  /** The links that lead there from one of the pass's own, if the site lies within a block. */
  branch: Link[]
  /** How much higher a peak elsewhere may be. */
  doubt: number
}

export function findSite(pass: Pass, q: number, byConstants: boolean): Found {
  const { problem, derivative } = pass.workshop
  const { at, value } = problem.quantities[q]
  const {
    tape,
    side,
    branch = [],
    doubt = 0,
  } = at === 'end'
    ? { tape: pass.last!, side: 'between' as const }
    : at === 'peak'
      ? highest(pass, q)
      : crossing(pass, q)
  const isPassed = pass.sightings.all[q].passedFrom !== null
  // A threshold is read for its time alone, and may lie where nothing else has a value; unless a block has passed it.
  const reading = derivative.read(
    at === 'threshold' && !isPassed ? problem.graph.zero : value,
    tape.place,
    tape.legs.at(-1)!.modes,
    tape.until,
    tape.end,
    byConstants || (isPassed && pass.workshop.flow.drifts),
  )
  return { site: { tape, side, time: tape.place.index * problem.period + tape.until, reading }, branch, doubt }
}

type Place = Pick<Site, 'tape' | 'side'> & Partial<Pick<Found, 'branch' | 'doubt'>>

function crossing({ sightings, workshop: { problem, derivative } }: Pass, q: number): Place {
  const { threshold, value } = problem.quantities[q]
  const { crossing: tape, closest, passedFrom } = sightings.all[q]
  if (!tape) throw notReached(problem.model.goals[q].text, closest, q).when(problem.horizon)
  const [first] = tape.legs
  const leg = tape.legs.find(({ modes }) => modes[threshold] === 1)!
  const startsOnIt = (): boolean =>
    Math.abs(derivative.read(value, tape.place, first.modes, 0, tape.start, false).value) <= Number.MIN_VALUE
  const atOnce = leg === first || (tape.place.index === 0 && leg.from < AT_ONCE * problem.period && startsOnIt())
  return atOnce
    ? { tape: upTo(tape, first, tape.start), side: 'between' }
    : { tape: upTo(tape, leg, tape.end), side: passedFrom === null ? 'after' : 'between' }
}

/** The tape before one of its legs. */
function upTo(tape: Tape, leg: Tape['legs'][number], end: Tape['end']): Tape {
  return shortened(tape, leg, [{ ...leg, to: leg.from, steps: [], happening: null }], end)
}

/** A crest that may be higher than every single period is marched too, on a branch from the start of its block. */
function highest(pass: Pass, q: number): Place {
  const { crests } = pass.sightings.all[q]
  let { peak } = pass.sightings.all[q]
  let branch: Link[] = []
  const bounds = crests
    .toSorted((a, b) => b.value + b.doubt - a.value - a.doubt)
    .map(({ link, index, value, doubt }, rank) => {
      const best = peak?.value ?? -Infinity
      if (rank >= MAX_BRANCHES || (peak && value + doubt - best <= pass.aim.macro * Math.abs(best)))
        return value + doubt
      const other = pass.branch(link, Math.min(link.to, index + link.block.passages[0].tapes.length + 1))
      const found = other.sightings.all[q].peak
      if (found && found.value > best) [peak, branch] = [found, other.links]
      return found ? found.value + 2 * Math.abs(found.value - value) : value + doubt
    })
  if (!peak)
    throw new Trouble(
      'goal-not-reached',
      `The window of ${pass.workshop.problem.model.goals[q].text} is too short to hold a step. Widen it.`,
    )
  return { ...peak.cut(), branch, doubt: Math.max(peak.value, ...bounds) - peak.value }
}
