import { sumOf, type Vector, zeros } from '../../algebra/vector.ts'
import { combine, lagrange } from '../../flow/stepping/polynomials.ts'
import { nodesOf, type Tape } from '../../flow/tape.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { LevelDetail, OrbitRecord, PathPoint, StepRecord } from '../../types.ts'
import { plottedStates } from '../engine.ts'
import type { Tracker } from './assess.ts'
import { type BlockLink, type Link, statesIn, unpacked } from './course.ts'
import type { Pass } from './pass.ts'
import { envelopeOf } from './record.ts'
import { growthOf } from './slope.ts'
import { FOLLOWED } from './stability.ts'
import { stacked } from './stage-system.ts'

const MOST_POINTS = 600
/** Enough for a smooth adjoint. Blocks share them by length, and the states themselves are drawn from the envelope. */
const POINTS_IN_BLOCKS = 36
const MOST_ORBITS = 16
/** Past this many values, an orbit is thinned, so that large systems do not swell the archive. */
const ORBIT = { points: 72, values: 12_000 }
/** Over so few periods, the path is traced within each. */
const FEW_PERIODS = 20
/** A longer micro mesh is thinned for the archive. */
const MOST_NODES = 2000

/** The links of each macro step: a block, or single periods in a row. */
export function macroStepsOf(links: Link[]): Link[][] {
  const steps: Link[][] = []
  for (const link of links)
    if (link.kind === 'periods' && steps.at(-1)?.[0].kind === 'periods') steps.at(-1)!.push(link)
    else steps.push([link])
  return steps
}

/** The tape that shows a link's micro mesh. */
export function typicalTape(link: Link): Tape {
  return link.kind === 'block' ? link.block.passages[link.block.passages.length >> 1].tapes[0] : link.tapes[0]
}

/** Without a tracker, the pass did not get to its end. */
export function detailOf(pass: Pass, tracker: Tracker | null): LevelDetail {
  let orbits: OrbitRecord[] | undefined
  return {
    steps: tracker ? stepsOf(pass, tracker) : [],
    path: unmetered(pass, () => pathOf(pass, tracker)),
    envelope: envelopeOf(pass, tracker !== null),
    // They can cost as much as the level, and only the library's callers read them.
    get orbits() {
      return (orbits ??= unmetered(pass, () => orbitsOf(pass)))
    },
  }
}

/** Watching is not counted as work. */
function unmetered<T>({ workshop: { meter } }: Pass, watch: () => T): T {
  const work = { ...meter.work }
  const seen = watch()
  Object.assign(meter.work, work)
  return seen
}

function timeAt({ workshop, last, index: reached }: Pass, index: number): number {
  const { period } = workshop.problem
  return index === reached && last ? (index - 1) * period + last.until : index * period
}

function stepsOf(pass: Pass, { indicators }: Tracker): StepRecord[] {
  return macroStepsOf(pass.links).map((links) => ({
    kind: links[0].kind,
    start: timeAt(pass, links[0].from),
    end: timeAt(pass, links.at(-1)!.to),
    microNodes: thinned(nodesOf(typicalTape(links[links.length >> 1])), MOST_NODES),
    macro: sumOf(links, (link) => indicators.get(link)?.macro ?? 0),
    micro: sumOf(links, (link) => indicators.get(link)?.micro ?? 0),
    microAdjoint: 0,
    averaging: 0,
    marked: null,
  }))
}

function thinned<T>(items: T[], most: number): T[] {
  const stride = Math.ceil(items.length / most)
  return items.filter((_, i) => i % stride === 0 || i === items.length - 1)
}

function pathOf(pass: Pass, tracker: Tracker | null): PathPoint[] {
  const { workshop, links, last } = pass
  const { slow, period } = workshop.problem
  const shown = plottedStates(workshop.problem)
  const plotted = tracker?.plotted
  const none = zeros(workshop.flow.size)
  const point = (
    time: number,
    node: boolean,
    x: Vector,
    adjoint: Vector | null = none,
    multiplier: number | null = null,
  ): PathPoint => ({
    time,
    node,
    slow: shown.map((k) => x[k]),
    adjoint: plotted && adjoint ? shown.map((k) => adjoint[k]) : null,
    multiplier,
  })
  const singles = sumOf(links, (link) => (link.kind === 'periods' ? link.to - link.from : 0))
  const inBlock = (link: BlockLink): PathPoint[] => {
    const { scheme, coarse, slopes } = link.block
    const stride = (link.to - link.from) / scheme.count
    const inner = Math.ceil((POINTS_IN_BLOCKS * (link.to - link.from)) / pass.index)
    const weights = plotted
      ?.get(link)
      ?.map((weight, j) => weight.map((part) => part / (scheme.count * scheme.quadrature[j])))
    return Array.from({ length: inner }, (_, i) => {
      const index = link.from + stride * Math.round((scheme.count * i) / inner)
      const fraction = (index - link.from) / (link.to - link.from)
      const adjoint = weights && combine(lagrange(scheme.nodes, fraction), stacked(weights), none.length)
      const nearest = workshop.dense
        ? slopes[
            Math.max(
              0,
              coarse.nodes.findIndex((node) => node >= fraction),
            )
          ]
        : slopes.at(-1)!
      // The multipliers of slow states, ramps and conserved totals are 1 to within their drift, and would hide the others.
      const growths = nearest.spectrum
        .toSorted((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im))
        .slice(slow.rates.length)
        .filter(({ re, im }) => Math.hypot(re, im) * pass.index > FOLLOWED * stride)
        .map(growthOf)
      return point(
        index * period,
        i === 0,
        statesIn(link, index),
        adjoint,
        growths.length > 0 ? Math.exp(Math.max(...growths) / stride) : null,
      )
    }).filter(({ time }, i, all) => time !== all[i - 1]?.time && time < link.to * period)
  }
  const path = macroStepsOf(links).flatMap((group) => {
    if (group[0].kind === 'block') return inBlock(group[0])
    const tapes = group.flatMap((link) => (link.kind === 'periods' ? [...link.tapes, ...link.packed] : []))
    return thinned(tapes, Math.max(4, (MOST_POINTS * tapes.length) / singles))
      .map(unpacked)
      .flatMap((tape, n) => {
        const { index } = tape.place
        const adjoint = plotted?.get(index)?.[0]
        const count = pass.index <= FEW_PERIODS ? Math.floor(MOST_POINTS / pass.index / 2) : 1
        const phases = Array.from({ length: count - 1 }, (_, i) => (tape.until * (i + 1)) / count)
        const within = workshop.flow
          .sample(tape, phases)
          .map((x, i) => point(index * period + phases[i], false, x, null))
        return [point(index * period, n === 0, tape.start, adjoint), ...within]
      })
  })
  // The adjoint is known at the starts of periods. The last of those stands for the end only where a period is a sliver.
  const atLastStart = tracker?.index === pass.index - 1 ? plotted?.get(tracker.index)?.[0] : none
  const final = pass.index > FEW_PERIODS ? atLastStart : null
  return [...path, point(last ? timeAt(pass, pass.index) : 0, true, pass.x, final)].filter(({ slow, adjoint }) =>
    [...slow, ...(adjoint ?? [])].every(Number.isFinite),
  )
}

function orbitsOf({ workshop, links, index, last }: Pass): OrbitRecord[] {
  const { flow, problem } = workshop
  const timeOf = ({ place }: Tape): number => (place.index + Math.round(place.drift)) * problem.period
  const all = links.flatMap((link) =>
    link.kind === 'block' ? [link.block.origin.before.tapes[0], typicalTape(link)] : link.tapes,
  )
  const whole = [...all, ...(last ? [last] : [])]
    .filter(({ until }) => until === problem.period || index === 1)
    .sort((a, b) => timeOf(a) - timeOf(b))
  const chosen: Tape[] = []
  for (const tape of whole)
    if (chosen.length === 0 || timeOf(tape) >= timeOf(chosen.at(-1)!) + (index * problem.period) / MOST_ORBITS)
      chosen.push(tape)
  if (chosen.length > 1) chosen.pop()
  if (whole.length > 0 && timeOf(whole.at(-1)!) > timeOf(chosen.at(-1)!)) chosen.push(whole.at(-1)!)
  const offset = problem.slow.rates.length
  const points = Math.max(24, Math.min(ORBIT.points, ORBIT.values / flow.size))
  return chosen.flatMap((tape) => {
    const samples = trying(() =>
      thinned(
        tape.legs.filter(({ steps }) => steps.length > 0),
        4 * points,
      ).flatMap((leg) => {
        const steps = thinned(leg.steps, Math.max(1, (4 * points * leg.steps.length) / tape.stepCount))
        const phases = steps.flatMap(({ t, h }) => {
          const count = Math.ceil((points * h) / tape.until)
          return Array.from({ length: count }, (_, i) => t + (h * i) / count)
        })
        const inside = flow.sample(tape, phases).map((x, i) => ({ phase: phases[i], x }))
        const jumps = !leg.happening || leg.happening.rounds.length > 0 || leg.to === tape.until
        return jumps ? [...inside, { phase: leg.to, x: leg.happening?.states ?? tape.end }] : inside
      }),
    )
    if (samples instanceof Trouble || samples.length < 2) return []
    const fast = problem.fast.names.map((_, k) => samples.map(({ x }) => x[offset + k]))
    return [{ time: timeOf(tape), phases: samples.map(({ phase }) => phase), fast }]
  })
}
