import { addSparseProduct, type Pattern, transposed } from '../algebra/pattern.ts'
import { type StageMatrix, stageMatrix } from '../algebra/stage-matrix.ts'
import { absoluteDot, addScaled, dot, EPSILON, type Vector, zeros } from '../algebra/vector.ts'
import { Coupling, type Sloped } from './coupling.ts'
import type { Node } from '../compile/graph.ts'
import { Directions } from './directions.ts'
import { EventLink } from './event-link.ts'
import type { Flow } from './flow.ts'
import { Kept, type Spares } from './kept.ts'
import { ExplicitScheme, type LinearScheme, StiffScheme } from './linear-steps.ts'
import { domainError, stepFailure } from './stepping/failure.ts'
import { RESOLUTION } from './stepping/march.ts'
import type { Leg, Place, Tape, TapeStep } from './tape.ts'
import { Trouble, trying } from '../trouble.ts'

/** A change δx on its way through a tape. */
export interface Tangent {
  change: Vector
  /** Receives all that the change gains. */
  gain?: Vector
  /** Whether it picks up the steps' errors. */
  withErrors?: boolean
  onStep?(step: TapeStep): void
}

/** The weights λ of the states on their way back through a tape, and what they gather there. */
export interface Adjoint {
  weights: Vector
  gain?: Vector
  /** By constant. */
  gradient: Vector | null
  /** Σ λ·error over the steps, the sum of its terms' sizes, and a bound on what rounding does. */
  errors?: { signed: number; absolute: number; rounding: number }
  /** The weight of the time of the event that ends the tape, and weights of the states just before it. */
  atLastEvent?: { timing: number; before: Vector | null }
}

/** An expression at one point: its value, its derivatives, and its rate of change along the solution. */
export interface Reading {
  value: number
  byState: Vector
  byConstant: Vector | null
  rate: number
}

/** The derivative of the flow along a tape, and its transpose. Each step is linearised once for all the vectors. */
export class Derivative {
  /** Where the entries of g_x lie. */
  readonly pattern: Pattern
  private readonly flow: Flow
  private readonly matrices: StageMatrix[] = []
  private readonly schemes: LinearScheme[] = []
  private readonly couplings: Coupling[] = []
  private readonly gained: Vector
  /** The vectors that cross a step, and what they gain. */
  private readonly carried: Directions
  private readonly gains: Directions
  private readonly spares: Spares = new Map()
  private driven = zeros(0)

  constructor(flow: Flow) {
    this.flow = flow
    this.pattern = flow.system.jacobian
    this.gained = zeros(flow.size)
    ;[this.carried, this.gains] = [0, 1].map(() => new Directions(flow.system.scope.heap, flow.size))
  }

  /** Room for the linearisations of tapes that will be swept again and again. */
  keep(): Kept {
    return new Kept(this.spares)
  }

  forward(tape: Tape, tangents: Tangent[], kept?: Kept): void {
    const { carried, gains, flow } = this
    const count = tangents.length
    const isWatched = tangents.some(({ onStep }) => onStep)
    const unload = (): void => tangents.forEach(({ change }, n) => carried.copyTo(change, n))
    for (const leg of tape.legs) {
      const { steps } = leg
      flow.enter(tape.place, leg.modes)
      carried.clear(count)
      gains.clear(count)
      tangents.forEach(({ change }, n) => carried.add(n, change))
      for (let s = 0; s < steps.length; s++) {
        const { error } = steps[s]
        flow.meter.step(flow.size, count)
        this.linearise(steps, s, kept).forward(carried.address, gains.address, count)
        for (let n = 0; error && n < count; n++) if (tangents[n].withErrors) carried.add(n, error)
        if (!isWatched) continue
        unload()
        for (const { onStep } of tangents) onStep?.(steps[s])
      }
      unload()
      tangents.forEach(({ gain }, n) => gain && gains.addTo(gain, n))
      const link = leg.happening && this.linkAfter(leg, false, kept)
      for (const { change, gain } of tangents) link?.forward(change, null, gain)
    }
  }

  backward(tape: Tape, adjoints: Adjoint[], kept?: Kept): void {
    const { flow } = this
    const byConstants = adjoints.some(({ gradient }) => gradient)
    for (let n = tape.legs.length - 1; n >= 0; n--) {
      const leg = tape.legs[n]
      flow.enter(tape.place, leg.modes)
      const link = leg.happening && this.linkAfter(leg, byConstants, kept)
      if (link) for (const adjoint of adjoints) this.acrossEvent(link, adjoint)
      flow.enter(tape.place, leg.modes)
      for (let s = leg.steps.length - 1; s >= 0; s--)
        this.acrossStep(
          leg.steps[s],
          this.linearise(leg.steps, s, byConstants ? undefined : kept),
          adjoints,
          byConstants,
        )
    }
  }

  /** Throws if the expression has no value there. */
  read(node: Node, place: Place, modes: Vector, t: number, x: Vector, byConstants: boolean): Reading {
    const { flow } = this
    const { scope, problem, values: rates } = flow.system
    const sloped: Sloped = this.coupling(byConstants).of(node)
    const [values, slopes] = [zeros(sloped.kernel.size), zeros(rates.size)]
    flow.enter(place, modes)
    if (!sloped.kernel.run(t, x, 0, values, 0))
      throw (domainError(problem, scope.fault!) ?? new Trouble('not-finite', 'The goal has no finite value.')).when(
        place.index * problem.period + t,
      )
    const row = (pattern: Sloped['byState'], length: number): Vector => {
      const entries = zeros(length)
      pattern.columns.forEach((column, e) => (entries[column] = values[pattern.offset + e]))
      return entries
    }
    const byState = row(sloped.byState, flow.size)
    const rate = row(sloped.byTime, 1)[0] + (rates.run(t, x, 0, slopes, 0) ? dot(byState, slopes) : 0)
    return {
      value: values[0],
      byState,
      rate,
      byConstant: byConstants ? row(sloped.byDrive, problem.constants.length) : null,
    }
  }

  /** An expression's derivatives by the states at the start of a tape; zero where it has none. */
  slopesOf(node: Node, { place, legs, start }: Tape): Vector {
    const reading = trying(() => this.read(node, place, legs[0].modes, 0, start, false))
    return reading instanceof Trouble ? zeros(start.length) : reading.byState
  }

  /** The sparse matrix I − h·(A ⊗ g_x), for so many stages. */
  stageMatrix(stages: number): StageMatrix {
    return (this.matrices[stages] ??= stageMatrix(this.pattern, this.flow.system.elimination, stages))
  }

  /** The mean of g_x over a tape, laid out as `pattern` says. */
  meanJacobian({ legs, place, until }: Tape): Vector {
    const { system } = this.flow
    const mean = zeros(system.linearised.size)
    for (const { steps, modes } of legs) {
      this.flow.enter(place, modes)
      for (const { t, h, start } of steps) addScaled(mean, h / until, system.linearisedAt(t, start))
    }
    return mean
  }

  private acrossEvent(link: EventLink, adjoint: Adjoint): void {
    const { weights, gradient, gain, errors, atLastEvent } = adjoint
    for (const { jumps, gain: amounts } of errors ? link.happening.rounds : []) {
      const added = amounts.map((amount, k) => (jumps.some(({ sets }) => sets.includes(k)) ? 0 : amount))
      errors!.rounding += EPSILON * absoluteDot(weights, added)
    }
    link.backward(weights, atLastEvent?.timing ?? 0, gradient, gain)
    if (atLastEvent?.before) addScaled(weights, 1, atLastEvent.before)
    adjoint.atLastEvent = undefined
    const { event, t } = link.happening
    // An event that the states set off is located less sharply than one that is known beforehand.
    const triggered = event.kind === 'switch' && this.flow.system.stateSwitches.indices.includes(event.index)
    if (errors)
      errors.rounding +=
        Math.abs(link.timingWeight) * (triggered ? RESOLUTION * this.flow.problem.period : 2 * EPSILON * t)
  }

  private acrossStep(step: TapeStep, scheme: LinearScheme, adjoints: Adjoint[], byConstants: boolean): void {
    const { flow, gained, carried, gains } = this
    const coupling = byConstants ? this.coupling(true) : null
    flow.meter.step(flow.size, adjoints.length)
    if (coupling) {
      if (this.driven.length < scheme.nodes.length * coupling.kernel.size)
        this.driven = zeros(scheme.nodes.length * coupling.kernel.size)
      coupling.kernel.runStages(scheme.stages, scheme.nodes, this.driven)
    }
    gains.clear(1)
    for (const { weights, gain, gradient, errors } of adjoints) {
      if (errors) {
        const error = step.error ? dot(weights, step.error) : 0
        errors.signed += error
        errors.absolute += Math.abs(error)
        errors.rounding += this.roundingOf(step, scheme.outputs, weights)
      }
      carried.clear(1)
      carried.add(0, weights)
      scheme.backward(carried.address, gains.address)
      gains.copyTo(gained, 0)
      addScaled(weights, 1, gained)
      if (gain) addScaled(gain, 1, gained)
      if (!gradient) continue
      const [sources, pattern] = [scheme.sourceWeights, transposed(coupling!.rateByDrive)]
      for (let j = 0; j < scheme.nodes.length; j++) {
        const own = sources.subarray(j * flow.size, (j + 1) * flow.size)
        addSparseProduct(gradient, 1, pattern, this.driven, own, j * coupling!.kernel.size)
      }
    }
  }

  /** ε·h·|λ|·(|g| + |g_x|·|x|): each rate is rounded as its terms are. `outputs` is as in `LinearScheme`. */
  private roundingOf({ h, start }: TapeStep, outputs: number, weights: Vector): number {
    const { jacobian, scope } = this.flow.system
    const { offset, rows, columns } = jacobian
    const doubles = scope.heap.enter()
    let sum = 0
    for (let k = 0; k < weights.length; k++) sum += 2 * Math.abs(weights[k] * doubles[outputs + 2 * k])
    for (let e = 0; e < rows.length; e++)
      sum += Math.abs(weights[rows[e]] * doubles[outputs + 2 * (offset + e)] * start[columns[e]])
    return EPSILON * h * sum
  }

  /** Returns the scheme that is ready to cross this step, with the heap entered. */
  private linearise(steps: TapeStep[], index: number, kept?: Kept): LinearScheme {
    const { system, walker } = this.flow
    const scheme = steps[index].stages
      ? (this.schemes[1] ??= new StiffScheme(system, walker.stepper.radau))
      : (this.schemes[0] ??= new ExplicitScheme(system))
    if (!scheme.linearise(steps, index, kept)) throw stepFailure(system, steps[index].start)
    system.scope.heap.enter()
    return scheme
  }

  private linkAfter(leg: Leg, byConstants: boolean, kept?: Kept): EventLink {
    const link =
      (!byConstants && kept?.links.get(leg)) ||
      new EventLink(this.flow.system, leg.happening!, this.coupling(byConstants))
    kept?.links.set(leg, link)
    return link
  }

  private coupling(byConstants: boolean): Coupling {
    return (this.couplings[Number(byConstants)] ??= new Coupling(this.flow.system, byConstants ? 'constants' : 'none'))
  }
}
