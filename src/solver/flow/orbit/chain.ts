import { raisePeaks, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { stepFailure } from '../stepping/failure.ts'
import { VISIBLE_SPAN } from '../stepping/fronts.ts'
import { ImplicitStepper, type Step } from '../stepping/implicit.ts'
import { type Happening, Marcher, type Observer } from '../stepping/march.ts'
import { MeshWalker, type MicroMesh } from '../stepping/mesh.ts'
import { keyOf, type Schedule } from '../stepping/schedule.ts'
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

/** An event on an orbit. */
export interface ChainEvent {
  happening: Happening
  link: EventLink
  /** The number of steps before it. */
  position: number
  /** ∫f up to the event, once the orbit's ripple has been computed. */
  integral: Vector
}

/** One march through the period, kept as a chain of steps and events. Its storage serves one orbit after another. */
export class Chain implements Observer {
  readonly system: System
  readonly stepper: ImplicitStepper
  readonly tableau: Tableau
  /** The first `stepCount` are in use. */
  readonly steps: StepLink[] = []
  events: ChainEvent[] = []
  stepCount = 0
  /** What `coupled` and the events were last evaluated with. */
  coupling: Coupling
  private readonly marcher: Marcher
  private walker: MeshWalker | null = null
  private happenings: { happening: Happening; position: number }[] = []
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
    this.walker.span = this.stepper.parts > 1 ? Math.min(mesh.span, VISIBLE_SPAN) : mesh.span
    this.stepper.forget()
    this.stepCount = this.key = this.anchor = 0
    this.happenings = []
    this.system.meter.work.periods++
    this.marcher.march(u, schedule, this.walker, this)
    this.lineariseEvents()
  }

  private lineariseEvents(): void {
    const { system, coupling } = this
    this.events = this.happenings.map((each) => ({
      ...each,
      link: new EventLink(system, each.happening, coupling),
      integral: zeros(system.outputCount),
    }))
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

  onEvent(happening: Happening): void {
    this.happenings.push({ happening, position: this.stepCount })
    this.anchor = happening.t
    this.modes = happening.modesAfter
    this.key = keyOf(happening.event)
  }

  /** Evaluates f and the coupling's derivatives all along the chain, and returns ∫f and ∫|f|. */
  couple(coupling: Coupling): { integral: Vector; absolute: Vector } {
    const { system } = this
    const { kernel } = coupling
    const { nodes, weights } = this.tableau
    const integral = zeros(system.outputCount)
    const absolute = zeros(system.outputCount)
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
        absolute[k] += step.h * sizes
      }
    }
    this.lineariseEvents()
    return { integral, absolute }
  }

  /** The largest size of each state. */
  peaks(): Vector {
    const peaks = zeros(this.system.size)
    for (let n = 0; n < this.stepCount; n++) raisePeaks(peaks, this.steps[n].step.stages)
    return peaks
  }
}
