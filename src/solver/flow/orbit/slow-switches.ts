import { type Vector, zeros } from '../../algebra/vector.ts'
import { byStates } from '../../compile/derive.ts'
import { FAST, type Node, TIME } from '../../compile/graph.ts'
import { Kernel, Layout } from '../../compile/kernel.ts'
import { Scope } from '../../compile/scope.ts'
import { SwitchSet } from '../../compile/switches.ts'
import type { System } from '../../compile/system.ts'
import { domainError } from '../stepping/failure.ts'
import { Trouble } from '../../trouble.ts'

/** A function of the slow states at one point. */
export interface Sloped {
  value: number
  gradient: Vector
}

function usesOnlySlow(uses: number): boolean {
  return (uses & (TIME | FAST)) === 0
}

/** The switches that depend on the slow states alone, a `time` goal among them. Their events cut macro steps. */
export class SlowSwitches {
  /** Reads x = (Y, Y′): the rates stand where the fast states would. */
  readonly set: SwitchSet
  private readonly system: System
  private readonly scope: Scope
  private readonly functions = new Map<Node, (y: Vector) => Sloped>()

  constructor(system: System) {
    const { problem, scope, outputCount } = system
    const { graph } = problem
    const bySlow = byStates(graph, { slow: 0 })
    const slope = (argument: Node): Node =>
      [...bySlow.gradient(argument)].reduce(
        (sum, [k, part]) => graph.add(sum, graph.mul(part, graph.leaf('fast', k))),
        graph.zero,
      )
    this.system = system
    this.scope = new Scope(scope.constants, scope.modes, scope.meter, [outputCount, outputCount], false)
    this.set = new SwitchSet(problem, this.scope, usesOnlySlow, slope)
  }

  read(y: Vector, rate: Vector, reading: Vector): void {
    if (this.set.count > 0) this.set.read(0, Float64Array.of(...y, ...rate), reading)
  }

  settle(y: Vector, before?: Vector): void {
    if (this.set.count > 0) this.set.settle(0, Float64Array.of(...y, ...y), before)
  }

  /** Evaluates any expression of the slow states, with the modes as they are. */
  evaluate(node: Node, y: Vector): Sloped {
    if (!this.functions.has(node)) this.functions.set(node, this.compile(node))
    return this.functions.get(node)!(y)
  }

  private compile(node: Node): (y: Vector) => Sloped {
    const { problem } = this.system
    const layout = new Layout([node])
    const { offset, columns } = layout.jacobian([node], byStates(problem.graph, { slow: 0 }))
    const kernel = new Kernel(this.scope, layout)
    const values = zeros(kernel.size)
    return (y) => {
      if (!kernel.run(0, y, 0, values, 0)) {
        if (node !== problem.quantities[0]?.value) return { value: NaN, gradient: zeros(y.length) }
        throw domainError(problem, this.scope.fault!) ?? new Trouble('not-finite', 'The goal has no finite value.')
      }
      const gradient = zeros(y.length)
      columns.forEach((k, e) => (gradient[k] = values[offset + e]))
      return { value: values[0], gradient }
    }
  }
}
