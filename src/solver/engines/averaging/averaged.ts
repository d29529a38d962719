import type { Node } from '../../compile/graph.ts'
import type { Problem } from '../../compile/problem.ts'
import { FrozenFlow } from '../../flow/orbit/frozen.ts'
import type { Meter } from '../../meter.ts'
import { SlowFeatureFinder } from './macro/features.ts'

/** The averaged problem of Lautsch and Richter, eq. (2.14): Y′ = F(Y) = ⟨f(t, Y, U(t, Y))⟩, with one goal J(Y). */
export class Averaged extends FrozenFlow {
  readonly features: SlowFeatureFinder
  readonly goal: Node
  /** For a `time` goal, the switch that turns on when it is reached; otherwise −1. */
  readonly threshold: number

  constructor(problem: Problem, meter: Meter) {
    super(problem, meter)
    this.features = new SlowFeatureFinder(problem)
    ;[{ value: this.goal, threshold: this.threshold }] = problem.quantities
  }

  /** Whether the switches are past the threshold. */
  get reached(): boolean {
    return this.threshold >= 0 && this.averager.system.scope.modes[this.threshold] === 1
  }
}
