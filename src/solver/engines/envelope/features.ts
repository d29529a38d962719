import type { Vector } from '../../algebra/vector.ts'
import { CLOCK } from '../../compile/clock.ts'
import { FAST, isMode, type Node, reachable, SLOW } from '../../compile/graph.ts'
import { Enclosure, hull, type Interval, shapes } from '../../compile/interval.ts'
import { equationsOf, type Problem } from '../../compile/problem.ts'
import { findHiddenFeature, findStep, rangesOf } from '../../flow/path-features.ts'
import { combine, lagrange } from '../../flow/stepping/polynomials.ts'
import type { Leg, Tape } from '../../flow/tape.ts'
import type { Passage } from './passage.ts'
import type { BlockScheme } from './scheme.ts'
import { stacked } from './stage-system.ts'

/** So many of a period's longest legs are searched. */
const MOST_LEGS = 6

/** Looks along a block for a narrow feature of the equations, in the clock or in the states at the start of each leg. */
export class FeatureSearch {
  private readonly problem: Problem
  private readonly elapsed: number
  private readonly enclosure: Enclosure | null

  constructor(problem: Problem) {
    const nodes = reachable([...equationsOf(problem), ...problem.switches.map(({ argument }) => argument)], isMode)
    const moving = new Set<Node>()
    this.problem = problem
    this.elapsed = problem.model.constants.length + CLOCK.elapsed
    for (const node of nodes)
      if (
        node.op === 'constant'
          ? node.value === this.elapsed
          : !isMode(node) && (node.args.length ? node.args.some((arg) => moving.has(arg)) : node.uses & (SLOW | FAST))
      )
        moving.add(node)
    const watched = [...moving].filter((node) => (node.op === 'div' ? moving.has(node.args[1]) : shapes(node, 0)))
    this.enclosure = watched.length > 0 ? new Enclosure(watched) : null
  }

  /** A fraction of the block at which there is a feature that its nodes miss. A state that moves less than its `noise` stands still. */
  find(scheme: BlockScheme, passages: Passage[], noise: Vector): number | null {
    const byDuration = (a: Leg, b: Leg): number => b.to - b.from - (a.to - a.from)
    for (const { key } of this.enclosure ? passages[0].tapes[0].legs.toSorted(byDuration).slice(0, MOST_LEGS) : []) {
      const legs = passages.map(({ tapes }) => tapes[0].legs.find((leg) => leg.key === key && leg.steps.length > 0))
      const found = legs.every((leg) => leg !== undefined)
        ? this.findInLeg(scheme, passages[0].tapes, legs, noise)
        : null
      if (found !== null) return found
    }
    return null
  }

  private findInLeg({ nodes, count }: BlockScheme, tapes: Tape[], legs: Leg[], noise: Vector): number | null {
    const { enclosure, elapsed, problem } = this
    const [{ modes, from: phase, steps }] = legs
    const [first, { index }] = [steps[0].start, tapes[0].place]
    const moves = first.map((value, k) =>
      Number(legs.some((leg) => Math.abs(leg.steps[0].start[k] - value) > noise[k])),
    )
    const offsets = stacked(legs.map((leg) => leg.steps[0].start.map((value, k) => moves[k] * (value - first[k]))))
    const statesAt = (fraction: number): Vector =>
      combine(lagrange(nodes, fraction), offsets, first.length).map((offset, k) => first[k] + offset)
    const residue = index % problem.multiple
    const clockAt = (fraction: number): number => index - residue + fraction * count * tapes.length
    const constants = problem.constants.with(elapsed + CLOCK.residue, residue).with(elapsed + CLOCK.left, Infinity)
    const bounds = (from: number, to: number, blur: number): Interval[] => {
      const [start, end] = [statesAt(from), statesAt(to)]
      return enclosure!.over(({ op, value }) => {
        if (op === 'constant' && value === elapsed) return [clockAt(from), clockAt(to)]
        const state = op === 'slow' ? value : problem.slow.rates.length + value
        const margin = blur * moves[state] * noise[state]
        if (op === 'slow' || op === 'fast') return hull([start[state] - margin, end[state] + margin])
        return hull([op === 'time' ? phase : op === 'mode' ? modes[value] : constants[value]])
      })
    }
    const places = [0, ...nodes]
    const ranges = rangesOf(places.map((place) => bounds(place, place, 1)))
    return (
      findStep(places, (place) => bounds(place, place, 0).map(([value]) => value), ranges) ??
      findHiddenFeature(places, (from, to) => bounds(from, to, 0), ranges)
    )
  }
}
