import { absoluteDot, dot, type Vector } from '../../algebra/vector.ts'
import type { Peak } from '../../flow/peaks.ts'
import { lagrange } from '../../flow/stepping/polynomials.ts'
import type { Tape } from '../../flow/tape.ts'
import type { Block } from './block.ts'
import type { BlockLink } from './course.ts'
import { Passage } from './passage.ts'
import type { Workshop } from './workshop.ts'

const GRID = 32

/** Where one of the period's crests is highest within a block, by the polynomial through its heights at the nodes. */
export interface Crest {
  link: BlockLink
  index: number
  value: number
  doubt: number
}

/** What a pass has seen of one quantity. */
export interface Sighting {
  /** For a threshold: the period that reaches it; how near others came; and the first that its error could have taken there. */
  crossing: Tape | null
  closest: number
  nearMiss: number | null
  /** The start of the blurred block that passed it, if one did. */
  passedFrom: number | null
  /** For a peak: the highest of the single periods, and each block's crest. */
  peak: (Peak & { tape: Tape }) | null
  crests: Crest[]
}

/** Watches a pass for thresholds and peaks. */
export class Sightings {
  readonly all: Sighting[]
  /** Whether the states' error could have decided whether a jump happened. */
  doubtfulJump = false
  private readonly workshop: Workshop
  /** Places in the pattern watch, with the quantity that each is the threshold of, or −1. */
  private readonly decisive: { k: number; quantity: number }[]

  constructor(workshop: Workshop) {
    const { problem, watch } = workshop
    this.workshop = workshop
    this.all = problem.quantities.map(() => ({
      crossing: null,
      closest: Infinity,
      nearMiss: null,
      passedFrom: null,
      peak: null,
      crests: [],
    }))
    this.decisive = watch.watched.flatMap((index, k) =>
      watch.decisive[k] ? [{ k, quantity: problem.quantities.findIndex(({ threshold }) => threshold === index) }] : [],
    )
  }

  /** If the run ends with its thresholds, those that have not been reached. */
  get pending(): number[] | null {
    const { quantities } = this.workshop.problem
    if (quantities.length === 0 || quantities.some(({ at }) => at !== 'threshold')) return null
    return quantities.flatMap(({ threshold }, q) => (this.all[q].crossing ? [] : [threshold]))
  }

  period(tape: Tape, error: Vector): void {
    const { problem, peaks, watch } = this.workshop
    problem.quantities.forEach(({ threshold }, q) => {
      const sighting = this.all[q]
      if (reaches(tape, threshold)) sighting.crossing ??= tape
      const peak = peaks[q]?.find(tape)
      if (peak && !(peak.value <= (sighting.peak?.value ?? -Infinity))) sighting.peak = { ...peak, tape }
    })
    if (this.decisive.length > 0) this.lookForNearMisses(new Passage([tape], watch), error)
  }

  /** Whether a blurred block has begun to pass a threshold that no single period has met. */
  get isPassingThreshold(): boolean {
    return this.all.some(({ passedFrom, crossing }) => passedFrom !== null && !crossing)
  }

  /** Whether all of a block lies past such a threshold, so that the next period is sure to meet it. */
  hasPassedThreshold({ passages }: Block): boolean {
    return this.workshop.problem.quantities.some(
      ({ threshold }, q) =>
        this.all[q].passedFrom !== null &&
        !this.all[q].crossing &&
        passages.every(({ tapes }) => tapes.some((tape) => reaches(tape, threshold))),
    )
  }

  block(link: BlockLink): void {
    const { passages, isBlurred } = link.block
    this.workshop.problem.quantities.forEach(({ threshold }, q) => {
      const tapes = isBlurred && !this.all[q].crossing ? passages.flatMap(({ tapes }) => tapes) : []
      if (tapes.some((tape) => reaches(tape, threshold))) this.all[q].passedFrom ??= link.from
    })
    for (const passage of [...passages, ...link.block.probes]) this.lookForNearMisses(passage, link.error)
    this.workshop.peaks.forEach((finder, q) => {
      if (!finder) return
      const byNode = passages.map(
        ({ tapes }) =>
          new Map(
            tapes.flatMap((tape, n) => [...finder.crests(tape)].map(([key, value]) => [`${n} ${key}`, value] as const)),
          ),
      )
      if (byNode[0].size === 0) return
      const shared = [...byNode[0].keys()].filter((key) => byNode.every((heights) => heights.has(key)))
      const series = [
        byNode.map((heights) => Math.max(...heights.values())),
        ...shared.map((key) => byNode.map((heights) => heights.get(key)!)),
      ]
      const [overall, ...own] = series.map((heights) => crestOf(link, Float64Array.from(heights)))
      // The overall maximum counts only where no crest that lasts through the block explains it.
      const isExplained = series[0].every((height, j) => series.slice(1).some((heights) => heights[j] === height))
      const [highest, second] = [...own, ...(isExplained ? [] : [overall])].sort(
        (a, b) => b.value + b.doubt - a.value - a.doubt,
      )
      this.all[q].crests.push(highest, ...(second && second.index !== highest.index ? [second] : []))
    })
  }

  private lookForNearMisses(passage: Passage, error: Vector): void {
    const { problem, watch, derivative } = this.workshop
    const [tape] = passage.tapes
    for (const { k, quantity } of this.decisive) {
      const sighting = this.all[quantity]
      if (sighting?.crossing) continue
      const gap = passage.margins.gaps[k]
      const isNear =
        gap < 2 * absoluteDot(derivative.slopesOf(problem.switches[watch.watched[k]].argument, tape), error)
      if (!sighting) this.doubtfulJump ||= isNear
      else if (isNear) sighting.nearMiss ??= tape.place.index + tape.place.drift
      if (sighting) sighting.closest = Math.min(sighting.closest, gap)
    }
  }
}

function reaches({ legs }: Tape, threshold: number): boolean {
  return threshold >= 0 && legs.some(({ modes }) => modes[threshold] === 1)
}

function crestOf(link: BlockLink, heights: Vector): Crest {
  const { scheme } = link.block
  const at = (step: number): number =>
    lagrange(scheme.nodes, step / scheme.count).reduce((sum, share, j) => sum + share * heights[j], 0)
  let [from, to] = [0, scheme.count - 1]
  while (to - from > 1 && to - from > 1e-9 * scheme.count) {
    const grid = Array.from({ length: GRID + 1 }, (_, i) => from + ((to - from) * i) / GRID)
    const values = grid.map(at)
    const best = values.indexOf(Math.max(...values))
    ;[from, to] = [grid[Math.max(0, best - 1)], grid[Math.min(GRID, best + 1)]]
  }
  const step = Math.round((from + to) / 2)
  const [highest, next] = [1, 2].map((back) => Math.abs(dot(heights, scheme.legendreWeights(heights.length - back))))
  return {
    link,
    index: link.from + step * link.block.origin.before.tapes.length,
    value: at(step),
    doubt: 2 * Math.max(highest, 0.1 * next),
  }
}
