import { addScaled, type Vector } from '../../algebra/vector.ts'
import { Branches } from '../../compile/branches.ts'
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
const MAX_KNOWN = 10 * MOST_LEGS

/** Looks along a block for a narrow feature of the equations, in the clock or in the states at the start of each leg. */
export class FeatureSearch {
  private readonly problem: Problem
  private readonly elapsed: number
  private readonly watched: Node[]
  private readonly branches: Branches
  /** By the terms that are searched in a leg. */
  private readonly enclosures = new Map<string, Enclosure>()

  constructor(problem: Problem) {
    const roots = [...equationsOf(problem), ...problem.switches.map(({ argument }) => argument)]
    const nodes = reachable(roots, isMode)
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
    this.watched = [...moving].filter((node) => (node.op === 'div' ? moving.has(node.args[1]) : shapes(node, 0)))
    this.branches = new Branches(roots)
  }

  /** Whether the equations have no term that could make a feature. */
  get isIdle(): boolean {
    return this.watched.length === 0
  }

  /** A fraction of the block at which there is a feature that its nodes miss. A state that moves less than its `noise` stands still. */
  find(scheme: BlockScheme, passages: Passage[], noise: Vector): number | null {
    const { watched, branches } = this
    if (this.isIdle) return null
    const [{ tapes }] = passages
    const all = tapes[0].legs.toSorted((a, b) => b.to - b.from - (a.to - a.from))
    const searched = all.slice(0, MOST_LEGS).flatMap(({ key, modes }) => {
      const legs = passages.map(({ tapes }) => tapes[0].legs.find((leg) => leg.key === key && leg.steps.length > 0))
      return legs.every((leg) => leg !== undefined) ? [{ legs, used: branches.inUse(modes) }] : []
    })
    for (const { legs, used } of searched) {
      // A term is followed where it is in use. One that none of these legs uses may be in use in another.
      const terms = watched.filter((term) => used.has(term) || !searched.some((other) => other.used.has(term)))
      const found = terms.length > 0 ? this.findInLeg(this.enclosureOf(terms), scheme, tapes, legs, noise) : null
      if (found !== null) return found
    }
    return null
  }

  private enclosureOf(terms: Node[]): Enclosure {
    const key = terms.map(({ id }) => id).join()
    if (this.enclosures.size > MAX_KNOWN) this.enclosures.clear()
    if (!this.enclosures.has(key)) this.enclosures.set(key, new Enclosure(terms))
    return this.enclosures.get(key)!
  }

  private findInLeg(
    enclosure: Enclosure,
    { nodes, count }: BlockScheme,
    tapes: Tape[],
    legs: Leg[],
    noise: Vector,
  ): number | null {
    const { elapsed, problem } = this
    const [{ modes, from: phase, steps }] = legs
    const [first, { index }] = [steps[0].start, tapes[0].place]
    const moves = first.map((value, k) =>
      Number(legs.some((leg) => Math.abs(leg.steps[0].start[k] - value) > noise[k])),
    )
    const offsets = stacked(legs.map((leg) => leg.steps[0].start.map((value, k) => moves[k] * (value - first[k]))))
    const statesAt = (fraction: number): Vector => {
      const states = combine(lagrange(nodes, fraction), offsets, first.length)
      addScaled(states, 1, first)
      return states
    }
    const residue = index % problem.multiple
    const clockAt = (fraction: number): number => index - residue + fraction * count * tapes.length
    const constants = problem.constants.with(elapsed + CLOCK.residue, residue).with(elapsed + CLOCK.left, Infinity)
    const bounds = (from: number, to: number, blur: number): Interval[] => {
      const start = statesAt(from)
      const end = to === from ? start : statesAt(to)
      return enclosure.over(({ op, value }) => {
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
