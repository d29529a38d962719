import type { Pattern } from '../algebra/pattern.ts'
import { byStates, Differentiator, NO_GRADIENT } from '../compile/derive.ts'
import type { Node } from '../compile/graph.ts'
import { Kernel, Layout } from '../compile/kernel.ts'
import { byConstants } from '../compile/problem.ts'
import type { System } from '../compile/system.ts'
import type { Event } from './stepping/schedule.ts'

/** The derivatives of an event's timing σ and of its amounts E. */
export interface EventDerivatives {
  kernel: Kernel
  timingByTime: Pattern
  timingByState: Pattern
  timingByDrive: Pattern
  amountByState: Pattern
  amountByDrive: Pattern
}

/** How the fast system's rates g, outputs f and events depend on what drives it: the slow states, or the constants. */
export class Coupling {
  readonly driveCount: number
  /** f, then the entries of the three patterns. */
  readonly kernel: Kernel
  readonly outputByState: Pattern
  readonly outputByDrive: Pattern
  readonly rateByDrive: Pattern
  readonly byDrive: Differentiator
  private readonly system: System
  private readonly events = new Map<Node, EventDerivatives>()

  constructor(system: System, drive: 'slow' | 'constants') {
    const { problem } = system
    const { graph, slow, fast, model } = problem
    this.system = system
    this.driveCount = drive === 'slow' ? slow.rates.length : model.constants.length
    this.byDrive = drive === 'slow' ? byStates(graph, { slow: 0 }) : byConstants(problem)
    // Constants vary at a fixed fraction of the period, where the equation is du/dθ = P·g.
    const stretch = graph.div(graph.leaf('constant', model.periodIndex), graph.number(problem.period))
    const rates = drive === 'slow' ? fast.rates : fast.rates.map((rate) => graph.mul(stretch, rate))
    const layout = new Layout(slow.rates)
    this.outputByState = layout.jacobian(slow.rates, system.byState)
    this.outputByDrive = layout.jacobian(slow.rates, this.byDrive)
    this.rateByDrive = layout.jacobian(rates, this.byDrive)
    this.kernel = new Kernel(system.scope, layout)
  }

  ofEvent(event: Event): EventDerivatives {
    const { problem, byState, scope } = this.system
    const { graph } = problem
    const kick = event.kind === 'kick' ? problem.kicks[event.index] : null
    const timing = kick?.timing ?? problem.switches[event.index].argument
    const key = kick ? graph.leaf('number', -1 - event.index) : timing
    let derivatives = this.events.get(key)
    if (!derivatives) {
      const byTime = new Differentiator(graph, (leaf) => (leaf.op === 'time' ? new Map([[0, graph.one]]) : NO_GRADIENT))
      const layout = new Layout([])
      const patterns = {
        timingByTime: layout.jacobian([timing], byTime),
        timingByState: layout.jacobian([timing], byState),
        timingByDrive: layout.jacobian([timing], this.byDrive),
        amountByState: layout.jacobian(kick?.amounts ?? [], byState),
        amountByDrive: layout.jacobian(kick?.amounts ?? [], this.byDrive),
      }
      this.events.set(key, (derivatives = { kernel: new Kernel(scope, layout), ...patterns }))
    }
    return derivatives
  }
}
