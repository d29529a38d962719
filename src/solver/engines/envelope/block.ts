import { addScaled, difference, type Vector, zeros } from '../../algebra/vector.ts'
import { conserve } from '../../compile/invariants.ts'
import type { Accuracy } from '../../flow/stepping/guided.ts'
import { combine, lagrange } from '../../flow/stepping/polynomials.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Gauge, Verdict } from './gauge.ts'
import type { Errors } from './errors.ts'
import { Abandoned, type Failure, NodeMarcher } from './nodes.ts'
import type { Passage } from './passage.ts'
import { predict } from './prediction.ts'
import { BlockScheme } from './scheme.ts'
import { DenseSlope, type Slope } from './slope.ts'
import { findInstability, harmlessGrowth, resolvesRotation } from './stability.ts'
import { mixed, stacked, type StageSystem } from './stage-system.ts'
import { transientOf } from './transient.ts'
import type { Workshop } from './workshop.ts'

const MAX_ITERATIONS = 6
/** A first Newton step of relative size x is taken to leave up to this many times x². */
const CURVATURE = 3
/** Where D bends sharply, each Newton step may leave two thirds of the one before, and all the rest twice as much. */
const SLOW_NEWTON = 2
/** The polynomial gives a steady gain to within this share, which is its rounding with room to spare. */
const SAME_GAIN = 1e-10

/** Where a block starts, and the step that led there. */
export interface Origin {
  index: number
  x: Vector
  /** Whether single periods led here, and show a transient that is dying away. */
  isFading?: boolean
  before: Passage
  /** D′ at or near that step. */
  slope: Slope
  /** A growth in a step of up to this is the work of the micro steps, and none of the equations'. */
  spurious: number
  /** So is this much of a rotation's damping. It matters only where single periods have left a ringing. */
  spuriousDamping: number
}

/** N steps of the recurrence, crossed by a polynomial. */
export interface Block {
  origin: Origin
  /** The finer of its two schemes, which the solution goes on from, and its stages. */
  scheme: BlockScheme
  stages: Vector
  end: Vector
  errors: Errors
  verdict: Verdict
  system: StageSystem
  /** At the finer scheme's nodes. */
  passages: Passage[]
  /** Between them, where a switch came nearest. They are not kept once it has been accepted. */
  probes: Passage[]
  /** The coarser scheme, and D′ at its nodes. */
  coarse: BlockScheme
  slopes: Slope[]
  /** Whether the steps of the period before no longer suited the nodes. */
  stale: boolean
  isBlurred: boolean
}

export interface BlockPlan {
  count: number
  degree: number
  gauge: Gauge
  accuracy: Accuracy
  /** The relative error that Newton's method may leave. */
  tolerance: number
  /** The steps that are left in the run. */
  left: number
  /** Whether Newton's marches choose their own steps. */
  ownSteps: boolean
  /** Whether it may hold a change of the pattern, since single periods cannot cross that. */
  isBlurred: boolean
  /** X(s) − x₀ from an earlier attempt; else how D strays from its tangent at the origin, from the block before. */
  guess: ((step: number) => Vector) | null
  trend: ((step: number) => Vector) | null
}

/** Solves one block and estimates its error. Whether that is small enough is for the caller to say. */
export function attemptBlock(workshop: Workshop, origin: Origin, plan: BlockPlan): Block | Failure {
  try {
    const block = trying(() => new Attempt(workshop, origin, plan).run())
    return block instanceof Trouble ? { cause: 'newton' } : block
  } catch (error) {
    if (error instanceof Abandoned) return error.failure
    throw error
  }
}

interface Solved {
  stages: Vector
  passages: Passage[]
  slopes: Slope[]
}

class Attempt {
  private readonly workshop: Workshop
  private readonly origin: Origin
  private readonly plan: BlockPlan
  private readonly coarse: BlockScheme
  private readonly nodes: NodeMarcher

  constructor(workshop: Workshop, origin: Origin, plan: BlockPlan) {
    this.workshop = workshop
    this.origin = origin
    this.plan = plan
    this.coarse = new BlockScheme(plan.count, plan.degree)
    this.nodes = new NodeMarcher(workshop, origin, plan)
  }

  run(): Block {
    const { workshop, origin, plan, coarse, nodes } = this
    const { count, degree, gauge } = plan
    const solved = this.solve()
    const unstable = findInstability(coarse, solved.slopes, harmlessGrowth(plan.left, origin.spurious))
    if (unstable !== null) throw new Abandoned({ cause: 'instability', at: unstable * count })
    if (!resolvesRotation(coarse, solved.slopes, origin.slope)) throw new Abandoned({ cause: 'unresolved' })
    for (const slope of solved.slopes) slope.release()

    // One Newton step of the scheme with two more nodes, whose marches halve every step.
    const scheme = new BlockScheme(count, degree + 2)
    const stages = stacked(scheme.nodes.map((node) => coarse.at(node, solved.stages)))
    let passages = nodes.atNodes({ scheme, stages }, true)
    const interpolated = (): Slope[] =>
      scheme.nodes.map((node) => DenseSlope.between(solved.slopes as DenseSlope[], lagrange(coarse.nodes, node)))
    const exact = (): Slope[] => passages.map((passage) => workshop.slopeOf(passage, gauge.sizes))
    const isDelicate = nodes.patterns.isDelicate(passages)
    let system = workshop.stages(scheme, workshop.dense && !isDelicate ? interpolated() : exact(), gauge.sizes)
    const correction = system.solve(this.residual(scheme, stages, passages))
    const remainders: Vector[] = []
    const fineGain = passages.at(-1)!.gain
    addScaled(stages, 1, correction)
    // Near a graze D bends within a distance far below the states' size, and one step is not known to be enough.
    if (isDelicate) {
      system.release()
      passages = nodes.atNodes({ scheme, stages }, true, passages)
      system = workshop.stages(scheme, exact(), gauge.sizes)
      const second = system.solve(this.residual(scheme, stages, passages))
      addScaled(stages, 1, second)
      remainders.push(scheme.at(1, second).map((part) => SLOW_NEWTON * part))
    }
    const gain = scheme.at(1, stages)

    // At the last node, which the schemes share, the coarse march misses D by `missed`; one on fitting steps would by `own`.
    const size = gain.length
    const coarseGain = combine(coarse.slopeWeights(coarse.nodes.at(-1)!), solved.stages, size).map(
      (value) => value / count,
    )
    const missed = difference(fineGain, coarseGain)
    const own = zeros(size)
    for (const tape of passages.at(-1)!.tapes) workshop.derivative.forward(tape, [{ change: own, withErrors: true }])
    conserve(workshop.invariants, own)
    const micro = system.respond(scheme.nodes.map(() => own))
    // What is left holds Newton's remainder too, and whatever stale steps have added.
    const distance = difference(gain, coarse.at(1, solved.stages))
    const macro = plan.ownSteps ? distance : difference(distance, micro)
    const coefficients = scheme.highestCoefficients(stages)

    const { rough } = nodes.patterns
    const transient = transientOf(
      origin,
      {
        scheme,
        stages,
        system,
        rough,
        spectra: workshop.dense ? solved.slopes : solved.slopes.slice(-1),
      },
      plan,
    )
    if (!transient) throw new Abandoned({ cause: 'transient' })
    const errors: Errors = {
      degree,
      macro,
      micro,
      coefficients,
      defects: this.defectsOf(system, stages, solved, missed),
      rough,
      ...transient,
      doubts: [...transient.doubts, ...remainders],
    }
    const verdict = gauge.judge(errors, system)
    if (verdict.macro <= 1 && verdict.path <= 1 && !plan.isBlurred)
      nodes.lookBetween({ scheme, stages }, passages, coefficients[0])
    if (nodes.patterns.rough && !rough)
      Object.assign(verdict, gauge.judge(Object.assign(errors, { rough: true }), system))
    // A counter gains the same in every step, and stays whole. So does a settled state gain its rounding, but not for good.
    const end = origin.x.map((value, k) => {
      const each = origin.before.gain[k]
      const counts =
        passages.every((passage) => passage.gain[k] === each) &&
        Math.abs(gain[k] - count * each) <= SAME_GAIN * Math.abs(gain[k])
      return value + (counts ? count * each : gain[k])
    })
    const isStale =
      !plan.ownSteps &&
      gauge.size(system.respondRoughly(difference(missed, own)), system) > Math.max(0.5, 3 * verdict.micro)
    return {
      origin,
      scheme,
      stages,
      end,
      errors,
      verdict,
      system,
      passages,
      probes: nodes.probes,
      coarse,
      slopes: solved.slopes,
      stale: isStale,
      isBlurred: plan.isBlurred,
    }
  }

  /** D is known at the coarser scheme's nodes too, where the finer polynomial was not fitted to it. Their marches miss it by `missed`. */
  private defectsOf(system: StageSystem, stages: Vector, solved: Solved, missed: Vector): Vector[] {
    const { coarse, workshop } = this
    const { scheme, slopes } = system
    const { quadrature, count } = coarse
    return coarse.nodes.slice(0, -1).map((node, j) => {
      const shift = difference(scheme.at(node, stages), coarse.at(node, solved.stages))
      const defect = missed.slice()
      addScaled(defect, 1 / count, combine(coarse.slopeWeights(node), solved.stages, shift.length))
      addScaled(defect, -1 / count, combine(scheme.slopeWeights(node), stages, shift.length))
      // A large system's D′ at the coarser nodes is no longer at hand, and is taken from their neighbours.
      const next = scheme.nodes.findIndex((other) => other > node)
      if (workshop.dense) addScaled(defect, 1, solved.slopes[j].times(shift))
      else
        lagrange(scheme.nodes.slice(next - 1, next + 1), node).forEach((share, n) =>
          addScaled(defect, share, slopes[next - 1 + n].times(shift)),
        )
      return system.respondRoughly(defect).map((part) => quadrature[j] * part)
    })
  }

  /** Newton's method. Each node repeats the steps of its last march, so that D is smooth. */
  private solve(): Solved {
    const { workshop, origin, plan, coarse } = this
    const { gauge, tolerance } = plan
    const stages = predict(workshop, origin, plan, coarse)
    let [passages, slopes]: [Passage[], Slope[]] = [[], []]
    let system!: StageSystem
    for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      passages = this.nodes.atNodes({ scheme: coarse, stages }, plan.ownSteps, passages)
      // The estimate needs D′ about as accurately as the square root of the tolerance.
      const isFresh = previous > Math.sqrt(tolerance)
      if (isFresh) {
        for (const slope of slopes) slope.release()
        slopes = passages.map((passage) => workshop.slopeOf(passage, gauge.sizes))
        system = workshop.stages(coarse, slopes, gauge.sizes)
        if (iteration === 0) gauge.calibrate(system, workshop.invariants)
      }
      const correction = system.solve(this.residual(coarse, stages, passages))
      addScaled(stages, 1, correction)
      gauge.include(origin.x, stages)
      const change = gauge.relative(correction)
      const rate = iteration === 0 ? CURVATURE * change : change / previous
      // With D′ made anew the steps shrink quadratically. Whatever is left shows in the estimate.
      const nextRate = iteration > 0 && isFresh ? Math.min(rate, CURVATURE * rate ** 2) : rate
      if (change * Math.min(1, nextRate) <= tolerance) return { stages, passages, slopes }
      if (!(change < Infinity) || (iteration > 0 && rate > 0.5)) break
      previous = change
    }
    throw new Abandoned({ cause: 'newton' })
  }

  private residual(scheme: BlockScheme, stages: Vector, passages: Passage[]): Vector {
    return difference(
      stacked(
        passages.map(({ gain }) => gain),
        scheme.count,
      ),
      mixed(scheme.matrix, stages),
    )
  }
}
