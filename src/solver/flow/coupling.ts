import type { Pattern } from '../algebra/pattern.ts'
import { byStates, Differentiator, NO_GRADIENT } from '../compile/derive.ts'
import type { Node } from '../compile/graph.ts'
import { Kernel, Layout } from '../compile/kernel.ts'
import { byConstants, type Jumps } from '../compile/problem.ts'
import type { System } from '../compile/system.ts'
import type { Event } from './stepping/schedule.ts'

/** Some expressions, then their derivatives as the patterns lay them out. */
export interface Sloped {
  kernel: Kernel
  byTime: Pattern
  byState: Pattern
  byDrive: Pattern
}

/** How a system's rates g, outputs f and events depend on what drives it: the frozen slow states, or the constants. */
export class Coupling {
  readonly driveCount: number
  /** f, then the entries of the three patterns. */
  readonly kernel: Kernel
  readonly outputByState: Pattern
  readonly outputByDrive: Pattern
  readonly rateByDrive: Pattern
  readonly byDrive: Differentiator
  private readonly system: System
  private readonly byTime: Differentiator
  private readonly known = new Map<Node | Jumps, Sloped>()

  constructor(system: System, drive: 'slow' | 'constants' | 'none') {
    const { problem, rates, outputRates } = system
    const { graph, slow, model, constants } = problem
    this.system = system
    this.driveCount = { slow: slow.rates.length, constants: constants.length, none: 0 }[drive]
    this.byDrive = drive === 'constants' ? byConstants(problem) : byStates(graph, drive === 'slow' ? { slow: 0 } : {})
    this.byTime = new Differentiator(graph, (leaf) => (leaf.op === 'time' ? new Map([[0, graph.one]]) : NO_GRADIENT))
    // Constants vary at a fixed fraction of the period, where the equation is dx/dθ = P·g.
    const stretch = graph.div(graph.leaf('constant', model.periodIndex), graph.number(problem.period))
    const driven = { slow: rates, constants: rates.map((rate) => graph.mul(stretch, rate)), none: [] }[drive]
    const layout = new Layout(outputRates)
    this.outputByState = layout.jacobian(outputRates, system.byState)
    this.outputByDrive = layout.jacobian(outputRates, this.byDrive)
    this.rateByDrive = layout.jacobian(driven, this.byDrive)
    this.kernel = new Kernel(system.scope, layout)
  }

  /** Of the σ whose root is an event. */
  timingOf(event: Event): Sloped {
    const { kicks, switches } = this.system.problem
    return this.of(event.kind === 'kick' ? kicks[event.index].timing : switches[event.index].argument)
  }

  of(node: Node): Sloped {
    return this.remembered(node, [node])
  }

  amountsOf(jumps: Jumps): Sloped {
    return this.remembered(jumps, this.system.amountsOf(jumps))
  }

  private remembered(key: Node | Jumps, nodes: Node[]): Sloped {
    if (!this.known.has(key)) {
      const layout = new Layout(nodes)
      const [byTime, byState, byDrive] = [this.byTime, this.system.byState, this.byDrive].map((by) =>
        layout.jacobian(nodes, by),
      )
      this.known.set(key, { byTime, byState, byDrive, kernel: new Kernel(this.system.scope, layout) })
    }
    return this.known.get(key)!
  }
}
