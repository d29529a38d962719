import { raisePeaks, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { stepFailure } from '../stepping/failure.ts'
import { VISIBLE_SWEEP } from '../stepping/fronts.ts'
import { ImplicitStepper, type Step } from '../stepping/implicit.ts'
import { Marcher, type Observer } from '../stepping/march.ts'
import { MeshWalker, type MicroMesh } from '../stepping/mesh.ts'
import { type Event, keyOf, type Schedule } from '../stepping/schedule.ts'
import type { Tableau } from '../stepping/tableau.ts'
import type { Coupling } from '../coupling.ts'
import { EventLink } from '../event-link.ts'

/** A step on an orbit. */
export interface StepLink {
  step: Step
  modes: Vector
  /** The last event before it, and that event's time. */
  key: number
  anchor: number
  atFront: boolean
  /** The output of the coupling's kernel at each stage. */
  coupled: Vector
  /** ∫f from the start of the period to each stage, once the orbit's ripple has been computed. */
  integrals: Vector
}

/** One march through the period, kept as a chain of steps and events. Its storage serves one orbit after another. */
export class Chain implements Observer {
  readonly system: System
  readonly stepper: ImplicitStepper
  readonly tableau: Tableau
  /** The first `stepCount` and `eventCount` are in use. */
  readonly steps: StepLink[] = []
  readonly events: EventLink[] = []
  stepCount = 0
  eventCount = 0
  /** What `coupled` and the events were last evaluated with. */
  coupling: Coupling
  private readonly marcher: Marcher
  private walker: MeshWalker | null = null
  private modes = zeros(0)
  private key = 0
  private anchor = 0

  /** Every cell of the mesh is taken in `parts` steps. */
  constructor(system: System, coupling: Coupling, tableau: Tableau, parts: number) {
    this.system = system
    this.coupling = coupling
    this.tableau = tableau
    this.stepper = new ImplicitStepper(system, tableau, parts)
    this.marcher = new Marcher(system, system.size)
  }

  /** Advances u by a period. */
  march(u: Vector, schedule: Schedule, mesh: MicroMesh): void {
    this.walker ??= new MeshWalker(this.system, this.stepper, mesh)
    this.walker.mesh = mesh
    // The estimator's orbit must see a front even where the solver's mesh is given.
    this.walker.sweep = this.stepper.parts > 1 ? Math.min(mesh.sweep, VISIBLE_SWEEP) : mesh.sweep
    this.stepper.forget()
    this.stepCount = this.eventCount = this.key = this.anchor = 0
    this.marcher.march(u, schedule, this.walker, this)
    for (let e = 0; e < this.eventCount; e++) this.events[e].linearise(this.coupling)
  }

  onStep(): void {
    const { stepper, system } = this
    if (this.stepCount === 0) this.modes = system.scope.modes.slice()
    stepper.keep()
    for (; this.stepCount < stepper.keptSteps; this.stepCount++) {
      const link = (this.steps[this.stepCount] ??= {
        step: stepper.steps[this.stepCount],
        modes: this.modes,
        key: 0,
        anchor: 0,
        atFront: false,
        coupled: zeros(0),
        integrals: zeros(this.tableau.stages * system.outputCount),
      })
      link.modes = this.modes
      link.atFront = this.marcher.atFront
      link.key = this.key
      link.anchor = this.anchor
    }
  }

  onEvent(event: Event, t: number, states: Vector, modes: Vector): void {
    const link = (this.events[this.eventCount++] ??= new EventLink(this.system))
    link.event = event
    link.t = this.anchor = t
    link.position = this.stepCount
    link.states.set(states)
    link.modesBefore.set(modes)
    link.modesAfter = this.modes = this.system.scope.modes.slice()
    this.key = keyOf(event)
  }

  /** Evaluates f and the coupling's derivatives all along the chain, and returns ∫f and ∫|f|. */
  couple(coupling: Coupling): { integral: Vector; gross: Vector } {
    const { system } = this
    const { kernel } = coupling
    const { nodes, weights } = this.tableau
    const integral = zeros(system.outputCount)
    const gross = zeros(system.outputCount)
    this.coupling = coupling
    system.scope.fault = null
    for (let n = 0; n < this.stepCount; n++) {
      const link = this.steps[n]
      if (n === 0 || link.modes !== this.steps[n - 1].modes) system.scope.modes.set(link.modes)
      if (link.coupled.length < nodes.length * kernel.size) link.coupled = zeros(nodes.length * kernel.size)
      const { step, coupled } = link
      if (!kernel.runStages(step, nodes, coupled)) throw stepFailure(system, step.start)
      for (let k = 0; k < integral.length; k++) {
        let sum = 0
        let sizes = 0
        for (let i = 0; i < nodes.length; i++) {
          const term = weights[i] * coupled[i * kernel.size + k]
          sum += term
          sizes += Math.abs(term)
        }
        integral[k] += step.h * sum
        gross[k] += step.h * sizes
      }
    }
    for (let e = 0; e < this.eventCount; e++) this.events[e].linearise(coupling)
    return { integral, gross }
  }

  hasEventAtEnds(): boolean {
    const { events, eventCount, stepCount } = this
    return eventCount > 0 && (events[0].position === 0 || events[eventCount - 1].position === stepCount)
  }

  /** The largest size of each state. */
  peaks(): Vector {
    const peaks = zeros(this.system.size)
    for (let n = 0; n < this.stepCount; n++) raisePeaks(peaks, this.steps[n].step.stages)
    return peaks
  }

  private eventless(): number[] {
    const { timeSwitches, stateSwitches } = this.system
    const switched = this.events
      .slice(0, this.eventCount)
      .flatMap(({ event }) => (event.kind === 'switch' ? [event.index] : []))
    return [...timeSwitches.indices, ...stateSwitches.indices].filter((index) => !switched.includes(index))
  }

  /** Differs between two orbits whose events differ; F is not smooth on the way from one to the other. */
  signature(): number {
    let hash = 0
    // A switch that no event of the period changes still has a side.
    for (const index of this.eventless()) hash = (Math.imul(hash, 31) + this.steps[0].modes[index]) | 0
    for (let e = 0, last = -Infinity; e < this.eventCount; last = this.events[e++].t) {
      // Events that coincide come in an order that rounding decides.
      const apart = this.events[e].t - last > 1e-12 * this.system.problem.period
      hash = ((apart ? Math.imul(hash, 31) : hash) + Math.imul(keyOf(this.events[e].event) + 7, 0x9e3779b1)) | 0
    }
    return hash
  }
}
