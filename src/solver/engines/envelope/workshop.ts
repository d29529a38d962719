import { type Vector, zeros } from '../../algebra/vector.ts'
import { reachable } from '../../compile/graph.ts'
import { type Invariant, linearInvariants } from '../../compile/invariants.ts'
import { equationsOf, type Problem } from '../../compile/problem.ts'
import { Derivative } from '../../flow/derivative.ts'
import { Flow } from '../../flow/flow.ts'
import { type End, endOf } from '../../flow/horizon.ts'
import { PatternWatch } from '../../flow/pattern.ts'
import { PeakFinder } from '../../flow/peaks.ts'
import { type Start, startOf } from '../../flow/start.ts'
import type { Accuracy } from '../../flow/stepping/guided.ts'
import type { Place, Tape } from '../../flow/tape.ts'
import type { Meter } from '../../meter.ts'
import { FeatureSearch } from './features.ts'
import { Passage } from './passage.ts'
import type { BlockScheme } from './scheme.ts'
import { DenseSlope, type Slope, SweptSlope } from './slope.ts'
import { DenseStages, type StageSystem, SweptStages } from './stage-system.ts'

/** Up to this many states, a sweep for each is cheaper than the sweeps of Krylov's method. */
const MAX_DENSE_SIZE = 64
/** A node whose period needs this many times the steps of its guide is a wild guess of Newton's method. */
const MOST_STEPS = 100

/** The flow of one problem, with all that the passes over it share. */
export class Workshop {
  readonly problem: Problem
  readonly meter: Meter
  readonly flow: Flow
  readonly derivative: Derivative
  readonly watch: PatternWatch
  readonly features: FeatureSearch
  /** By quantity; null for those that are not read at a peak. */
  readonly peaks: (PeakFinder | null)[]
  readonly start: Start
  /** How far each state goes in the first period, roughly. */
  readonly survey: Vector
  readonly dense: boolean
  readonly stiffDegree: number
  readonly invariants: Invariant[]
  /** Null for an open horizon. */
  readonly end: End | null
  /** The states that the equations read: 1 or 0 by state, and as a list. */
  readonly isRead: Vector
  private readonly read: number[]

  constructor(problem: Problem, meter: Meter, stiffDegree: number, alwaysStiff: boolean, end = endOf(problem)) {
    const flow = (this.flow = new Flow(problem, meter, stiffDegree, alwaysStiff))
    this.problem = problem
    this.meter = meter
    this.derivative = new Derivative(flow)
    this.watch = new PatternWatch(flow)
    this.features = new FeatureSearch(problem)
    this.peaks = problem.quantities.map((quantity) => (quantity.at === 'peak' ? new PeakFinder(flow, quantity) : null))
    this.start = startOf(problem, meter)
    this.survey = flow.survey(this.start.states)
    this.dense = flow.size <= MAX_DENSE_SIZE
    this.stiffDegree = stiffDegree
    this.end = end
    this.invariants = linearInvariants(problem)
    this.read = this.statesIn(equationsOf(problem))
    this.isRead = zeros(flow.size)
    for (const k of this.read) this.isRead[k] = 1
  }

  /** The indices of the states that some expressions read. */
  statesIn(roots: Parameters<typeof reachable>[0]): number[] {
    const slowCount = this.problem.slow.rates.length
    return reachable(roots).flatMap(({ op, value }) =>
      op === 'slow' ? [value] : op === 'fast' ? [slowCount + value] : [],
    )
  }

  /** Marches as many periods as the guide has, from a node of a block. */
  passage(x: Vector, first: Place, guide: Passage, accuracy: Accuracy, checked: boolean): Passage {
    const tapes: Tape[] = []
    for (const [k, tape] of guide.tapes.entries())
      tapes.push(
        this.flow.march(
          tapes.at(-1)?.end ?? x,
          { ...first, index: first.index + k },
          { ...accuracy, checked, guide: tape, mostSteps: MOST_STEPS * (tape.stepCount + 10) },
        ),
      )
    return new Passage(tapes, this.watch, this.invariants)
  }

  slopeOf({ tapes }: Passage, sizes: Vector): Slope {
    return this.dense
      ? DenseSlope.along(tapes, this.derivative, this.read, this.invariants)
      : new SweptSlope(tapes, this.derivative, sizes)
  }

  stages(scheme: BlockScheme, slopes: Slope[], sizes: Vector): StageSystem {
    this.meter.spend(scheme.nodes.length ** 3 * sizes.length)
    return this.dense
      ? new DenseStages(scheme, slopes as DenseSlope[], sizes)
      : new SweptStages(scheme, slopes as SweptSlope[], sizes, this.derivative)
  }
}
