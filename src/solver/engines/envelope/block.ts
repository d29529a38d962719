import { addScaled, difference, type Vector, zeros } from '../../algebra/vector.ts'
import type { Accuracy } from '../../flow/stepping/guided.ts'
import { combine, lagrange } from '../../flow/stepping/polynomials.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Gauge, Verdict } from './gauge.ts'
import { type Change, PatternCheck } from './changes.ts'
import type { Errors } from './errors.ts'
import type { Passage } from './passage.ts'
import { BlockScheme } from './scheme.ts'
import { DenseSlope, type Slope } from './slope.ts'
import { findInstability } from './stability.ts'
import { mixed, stacked, type StageSystem } from './stage-system.ts'
import { isTooLively, transientOf } from './transient.ts'
import type { Workshop } from './workshop.ts'

const MAX_ITERATIONS = 6
/** A first Newton step of relative size x is taken to leave up to this many times x². */
const CURVATURE = 3

/** Where a block starts, and the step that led there. */
export interface Origin {
  index: number
  x: Vector
  before: Passage
  /** D′ at or near that step. */
  slope: Slope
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
  /** The coarser scheme, and D′ at its nodes. */
  coarse: BlockScheme
  slopes: Slope[]
  /** Whether the steps of the period before no longer suited the nodes. */
  stale: boolean
}

/** Why no block was made. Places are in steps from its start. */
export type Failure =
  | { cause: 'newton' | 'foreseen' | 'transient' | 'unresolved' }
  | { cause: 'change'; change: Change }
  | { cause: 'instability' | 'feature'; at: number }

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
  /** X(s) − x₀ from an earlier attempt; else how D strays from its tangent at the origin, from the block before. */
  guess: ((step: number) => Vector) | null
  trend: ((step: number) => Vector) | null
}

class Abandoned extends Error {
  readonly failure: Failure

  constructor(failure: Failure) {
    super(failure.cause)
    this.failure = failure
  }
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
  private readonly patterns: PatternCheck

  constructor(workshop: Workshop, origin: Origin, plan: BlockPlan) {
    this.workshop = workshop
    this.origin = origin
    this.plan = plan
    this.coarse = new BlockScheme(plan.count, plan.degree)
    this.patterns = new PatternCheck(workshop, origin.before, plan.gauge.sizes)
  }

  run(): Block {
    const { workshop, origin, plan, coarse } = this
    const { count, degree, gauge } = plan
    const solved = this.solve()
    const unstable = findInstability(coarse, solved.slopes, plan.left)
    if (unstable !== null) throw new Abandoned({ cause: 'instability', at: unstable * count })
    for (const slope of solved.slopes) slope.release()

    // One Newton step of the scheme with two more nodes, whose marches halve every step.
    const scheme = new BlockScheme(count, degree + 2)
    const stages = stacked(scheme.nodes.map((node) => coarse.at(node, solved.stages)))
    const passages = this.marchNodes(scheme, stages, (_, previous) => previous ?? origin.before, true)
    const slopes = passages.map((passage, j) =>
      workshop.dense
        ? DenseSlope.between(solved.slopes as DenseSlope[], lagrange(coarse.nodes, scheme.nodes[j]))
        : workshop.slopeOf(passage, gauge.sizes),
    )
    const system = workshop.stages(scheme, slopes, gauge.sizes)
    addScaled(stages, 1, system.solve(this.residual(scheme, stages, passages)))
    const gain = scheme.at(1, stages)

    // At the last node, which the schemes share, the coarse march misses D by `missed`; one on fitting steps would by `own`.
    const size = gain.length
    const coarseGain = combine(coarse.slopeWeights(coarse.nodes.at(-1)!), solved.stages, size).map(
      (value) => value / count,
    )
    const missed = difference(passages.at(-1)!.gain, coarseGain)
    const own = zeros(size)
    for (const tape of passages.at(-1)!.tapes) workshop.derivative.forward(tape, [{ change: own, withErrors: true }])
    const [stale, micro] = [missed, own].map((source) => system.respond(slopes.map(() => source)))
    const macro = difference(difference(gain, coarse.at(1, solved.stages)), stale)
    const coefficients = [1, 0, -1, -2]
      .filter((above) => degree + above >= 2)
      .map((above) => combine(scheme.legendreWeights(degree + above), stages, size))

    const { rough } = this.patterns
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
    const errors: Errors = { degree, macro, micro, coefficients, rough, ...transient }
    const verdict = gauge.judge(errors, system)
    if (verdict.macro <= 1 && verdict.path <= 1) this.lookBetweenNodes(scheme, stages, passages, coefficients)
    if (this.patterns.rough && !rough)
      Object.assign(verdict, gauge.judge(Object.assign(errors, { rough: true }), system))
    const end = origin.x.map((value, k) => value + gain[k])
    const isStale = !plan.ownSteps && gauge.size(difference(stale, micro), system) > Math.max(0.5, 3 * verdict.micro)
    return {
      origin,
      scheme,
      stages,
      end,
      errors,
      verdict,
      system,
      passages,
      coarse,
      slopes: solved.slopes,
      stale: isStale,
    }
  }

  /** Newton's method. Each node repeats the steps of its last march, so that D is smooth. */
  private solve(): Solved {
    const { workshop, origin, plan, coarse } = this
    const { gauge, tolerance } = plan
    const stages = this.predict()
    let [passages, slopes]: [Passage[], Slope[]] = [[], []]
    let system!: StageSystem
    for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      const guides = passages
      passages = this.marchNodes(
        coarse,
        stages,
        (i, last) => guides[i] ?? (plan.ownSteps ? last : null) ?? origin.before,
        plan.ownSteps,
      )
      // The estimate needs D′ about as accurately as the square root of the tolerance.
      if (previous > Math.sqrt(tolerance)) {
        for (const slope of slopes) slope.release()
        slopes = passages.map((passage) => workshop.slopeOf(passage, gauge.sizes))
        system = workshop.stages(coarse, slopes, gauge.sizes)
        if (iteration === 0) gauge.calibrate(system)
      }
      const correction = system.solve(this.residual(coarse, stages, passages))
      addScaled(stages, 1, correction)
      gauge.include(origin.x, stages)
      const change = gauge.relative(correction)
      const rate = iteration === 0 ? CURVATURE * change : change / previous
      if (change * Math.min(1, rate) <= tolerance) return { stages, passages, slopes }
      if (!(change < Infinity) || (iteration > 0 && rate > 0.5)) break
      previous = change
    }
    throw new Abandoned({ cause: 'newton' })
  }

  /** The block of the equations' tangent at the origin, which needs no march and damps what they damp. */
  private predict(): Vector {
    const { origin, plan, coarse } = this
    const steps = coarse.nodes.map((node) => node * plan.count)
    if (plan.guess) return stacked(steps.map(plan.guess))
    const gain = origin.slope.times(difference(origin.x, origin.before.start))
    addScaled(gain, 1, origin.before.gain)
    const sources = steps.map((step) => plan.trend?.(step).map((value, k) => value + gain[k]) ?? gain)
    const stages = this.workshop
      .stages(
        coarse,
        steps.map(() => origin.slope),
        plan.gauge.sizes,
      )
      .solve(stacked(sources, plan.count))
    plan.gauge.include(origin.x, stages)
    if (isTooLively(origin, coarse, stages, plan.gauge)) throw new Abandoned({ cause: 'foreseen' })
    return stages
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

  private marchNodes(
    scheme: BlockScheme,
    stages: Vector,
    guideOf: (i: number, previous: Passage | undefined) => Passage,
    checked: boolean,
  ): Passage[] {
    const passages: Passage[] = []
    if (!stages.every(Number.isFinite)) throw new Abandoned({ cause: 'newton' })
    scheme.nodes.forEach((node, i) => {
      const passage = this.march(scheme, stages, node * scheme.count, guideOf(i, passages.at(-1)), checked)
      if (!this.patterns.admits(passage))
        this.abandonAtChange(
          scheme,
          stages,
          i > 0 ? scheme.nodes[i - 1] * scheme.count : -1,
          node * scheme.count,
          passage,
        )
      passages.push(passage)
    })
    return passages
  }

  private march(scheme: BlockScheme, stages: Vector, step: number, guide: Passage, checked: boolean): Passage {
    const { index, x, before } = this.origin
    const start = scheme.at(step / scheme.count, stages)
    addScaled(start, 1, x)
    return this.workshop.passage(
      start,
      { index, drift: step * before.tapes.length, left: Infinity },
      guide,
      this.plan.accuracy,
      checked,
    )
  }

  private probe(scheme: BlockScheme, stages: Vector): (step: number) => Passage | null {
    return (step) => {
      const passage = trying(() => this.march(scheme, stages, step, this.origin.before, this.plan.ownSteps))
      return passage instanceof Trouble ? null : passage
    }
  }

  private abandonAtChange(
    scheme: BlockScheme,
    stages: Vector,
    before: number,
    after: number,
    found: Passage | null,
  ): never {
    throw new Abandoned({
      cause: 'change',
      change: this.patterns.locate(before, after, found, this.probe(scheme, stages)),
    })
  }

  private lookBetweenNodes(scheme: BlockScheme, stages: Vector, passages: Passage[], coefficients: Vector[]): void {
    const { x, before } = this.origin
    const { count } = scheme
    const excursion = this.patterns.findExcursion(scheme, passages, this.probe(scheme, stages))
    if (excursion === 'unresolved') throw new Abandoned({ cause: excursion })
    if (excursion !== null) this.abandonAtChange(scheme, stages, -1, excursion, null)
    const periods = count * before.tapes.length
    // What a state does within its own error is noise, and no feature.
    const [highest] = coefficients
    const moves = x.map((_, k) =>
      Number(
        scheme.nodes.some(
          (_, j) => Math.abs(stages[j * x.length + k]) > this.plan.gauge.allowed[k] + 10 * Math.abs(highest[k]),
        ),
      ),
    )
    const [first] = passages[0].tapes
    const feature = this.workshop.features.find(
      { ...first, place: { ...first.place, drift: 0 } },
      [0, ...scheme.nodes].map((node) => node * periods),
      (since) => scheme.at(since / periods, stages).map((gain, k) => x[k] + moves[k] * gain),
    )
    if (feature !== null) throw new Abandoned({ cause: 'feature', at: feature / before.tapes.length })
  }
}
