import type { Vector } from '../../algebra/vector.ts'
import { CLOCK } from '../../compile/clock.ts'
import { FAST, isMode, type Node, reachable, SLOW } from '../../compile/graph.ts'
import { Enclosure, hull, shapes } from '../../compile/interval.ts'
import { equationsOf, type Problem } from '../../compile/problem.ts'
import { findHiddenFeature } from '../../flow/path-features.ts'
import type { Tape } from '../../flow/tape.ts'

/** Looks along a block for a narrow feature of the equations, in the states at the start of a period or in the clock. */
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

  /** `statesAt` and `nodes` take the periods since `first`, whose modes hold throughout. */
  find(first: Tape, nodes: number[], statesAt: (periods: number) => Vector): number | null {
    const { enclosure, elapsed, problem } = this
    if (!enclosure) return null
    const { index, drift } = first.place
    const residue = index % problem.multiple
    const { modes, from: phase } = first.legs.find(({ steps }) => steps.length > 0) ?? first.legs[0]
    const slowCount = problem.slow.rates.length
    const constants = problem.constants.with(elapsed + CLOCK.residue, residue).with(elapsed + CLOCK.left, Infinity)
    return findHiddenFeature(nodes, (from, to) => {
      const [start, end] = [statesAt(from), statesAt(to)]
      return enclosure.over(({ op, value }) => {
        if (op === 'constant' && value === elapsed)
          return [index - residue + drift + from, index - residue + drift + to]
        const state = op === 'slow' ? value : slowCount + value
        return hull(
          op === 'slow' || op === 'fast'
            ? [start[state], end[state]]
            : [op === 'time' ? phase : op === 'mode' ? modes[value] : constants[value]],
        )
      })
    })
  }
}
