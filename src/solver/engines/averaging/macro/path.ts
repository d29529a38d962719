import { clamp, indexOfLargest, raisePeaks, relativeSize, type Vector } from '../../../algebra/vector.ts'
import { type Mean, type Resolution, shifted } from '../../../flow/orbit/averager.ts'
import { isStiff } from '../../../flow/orbit/fit.ts'
import { branchEnds, losesStability, slowestState } from '../../../flow/orbit/orbit.ts'
import { CrossingFinder } from '../../../flow/stepping/crossing.ts'
import { blowUp, sliding } from '../../../flow/stepping/failure.ts'
import type { MicroMesh } from '../../../flow/stepping/mesh.ts'
import { Trouble, trying } from '../../../trouble.ts'
import type { Averaged } from '../averaged.ts'
import { DefectControl } from './control.ts'
import { type MacroNode, MacroStep } from './step.ts'

export const MAX_MACRO_STEPS = 50_000

/** Trouble with the orbit is real once a step that changes the slow states by this little runs into it. */
const NEGLIGIBLE_CHANGE = 1e-7
const MAX_FORCED_STEPS = 20
const TRANSIENT_TOLERANCE = 0.1

/** A step of the mesh, which ends where the next begins. Without a micro mesh, one is fitted to the orbit. */
export interface Planned {
  end: number
  mesh: MicroMesh | null
}

export interface PathSettings {
  degree: number
  newtonTolerance: number
  /** With one, planned steps are cut until their defect is within it. */
  macroTolerance: number | null
  microTolerance: number
}

/** A discrete solution of the averaged equations, as far as it got. */
export interface Path {
  steps: MacroStep[]
  /** The end of each step, before any event there. */
  nodes: MacroNode[]
  trouble: Trouble | null
}

/** Solves the averaged equations step by step, up to the horizon or to where a `time` goal is reached. */
export function solvePath(averaged: Averaged, plan: Planned[], settings: PathSettings, earlier: Path | null): Path {
  const march = new MacroMarch(averaged, settings, earlier)
  const trouble = trying(() => march.follow(plan))
  if (trouble instanceof Trouble) march.path.trouble = trouble.when(march.time)
  return march.path
}

/** Y(t) on a path, held constant past its end. */
function solutionOf({ steps }: Path): (time: number) => Vector {
  let n = 0
  return (time) => {
    while (n > 0 && time < steps[n].start) n--
    while (n < steps.length - 1 && time > steps[n].end) n++
    return steps[n].at(Math.min(1.2, (time - steps[n].start) / steps[n].length))
  }
}

interface Taken {
  step: MacroStep
  to: MacroNode
}

class MacroMarch {
  readonly path: Path = { steps: [], nodes: [], trouble: null }
  private readonly averaged: Averaged
  private readonly settings: PathSettings
  private readonly earlier: ((time: number) => Vector) | null
  /** The earlier level's steps, by their start. */
  private readonly earlierSteps: Map<number, Taken>
  private readonly control: DefectControl | null
  private readonly finder: CrossingFinder
  /** The largest size of each slow state so far; and on any level or trial step. */
  private readonly peaks: Vector
  private readonly sizes: Vector
  private node: MacroNode | null = null
  /** The longest step that is expected to succeed. */
  private reach = Infinity
  private crossing = { index: -1, direction: 0 }
  private forced = 0
  private stalledEvents = 0

  constructor(averaged: Averaged, settings: PathSettings, earlier: Path | null) {
    const origin = averaged.problem.slow.startValues
    this.averaged = averaged
    this.settings = settings
    this.earlier = earlier?.steps.length ? solutionOf(earlier) : null
    this.earlierSteps = new Map(earlier?.steps.map((step, n) => [step.start, { step, to: earlier.nodes[n] }]))
    this.control = settings.macroTolerance === null ? null : new DefectControl(settings.macroTolerance, origin)
    this.finder = new CrossingFinder(averaged.switches.set)
    this.peaks = origin.map(Math.abs)
    this.sizes = this.peaks.slice()
    for (const { y } of earlier?.nodes ?? []) raisePeaks(this.sizes, y)
  }

  get time(): number {
    return this.node?.time ?? 0
  }

  follow(plan: Planned[]): void {
    const { problem, averager } = this.averaged
    const { meter } = averager.system
    const { mean } = this.averaged.begin()
    this.node = this.nodeAt(0, mean.y, this.resolutionFor(plan[0], mean), mean)
    for (let n = 0, start = 0; n < plan.length; start = plan[n++].end) {
      // An event just short of a node takes that node's place.
      const sliver = n < plan.length - 1 ? 0.25 * (plan[n].end - start) : 0
      while (this.time < plan[n].end - (this.path.steps.at(-1)?.event === -1 ? 0 : sliver)) {
        this.advance(plan[n].end, this.resolutionFor(plan[n], this.node.mean))
        if (this.averaged.reached) return
        meter.progress.fraction = (0.5 * this.time) / problem.horizon
        if (this.path.steps.length > MAX_MACRO_STEPS) throw tooManySteps()
      }
    }
  }

  private resolutionFor({ mesh }: Planned, mean: Mean): Resolution {
    const { averaged } = this
    const { degree, microTolerance } = this.settings
    if (!mesh) return { mesh: averaged.meshFor(mean, degree, microTolerance), degree, fine: false }
    const { system } = averaged.averager
    system.timeSwitches.adopt(averaged.averager.freeze(mean.y).modes)
    // A mesh that was not made for stiff states needs the damping scheme, and nodes in the transients after events.
    const suitable = mesh.stiff || !isStiff(system, 0, mean.start)
    return { mesh: suitable ? mesh : averaged.meshFor(mean, degree, TRANSIENT_TOLERANCE, mesh), degree, fine: false }
  }

  private nodeAt(time: number, y: Vector, resolution: Resolution, anchor: Mean): MacroNode {
    const { averager } = this.averaged
    const orbit = averager.follow(y, resolution, anchor)
    return { time, y, multiplier: orbit.checkStability(), mean: averager.meanOf(orbit, y, anchor) }
  }

  /** Takes one step towards `limit`, as long a one as will do. */
  private advance(limit: number, resolution: Resolution): void {
    const from = this.node!
    const shortest = Math.max(1e-12 * from.time, 1e-6 * Math.min(this.averaged.problem.period, limit))
    for (let fresh = false; ; fresh = true) {
      const room = limit - from.time
      const end = room <= 1.1 * this.reach ? limit : from.time + Math.max(shortest, Math.min(this.reach, room / 2))
      const length = end - from.time
      const taken = trying(() => this.take(end, resolution, fresh))
      if (taken instanceof Trouble) {
        const negligible =
          taken.code !== 'blow-up' && relativeSize(from.mean.rate, this.peaks) * length < NEGLIGIBLE_CHANGE
        if (length <= 2 * shortest || (negligible && length < 1e-3 * from.time)) throw this.explain(taken, resolution)
        this.reach = length / (this.control ? 3 : 2)
        continue
      }
      if (!taken) return this.afterEvent(resolution)
      const { step, to } = taken
      raisePeaks(this.sizes, to.y)
      const error = this.control?.error(step, to) ?? 0
      const factor = this.control ? clamp(0.85 * error ** (-1 / resolution.degree), 0.15, 4) : 2
      if (error > 1 && step.length > 2 * shortest) {
        this.reach = step.length * factor
        continue
      }
      if (error > 1 && ++this.forced > MAX_FORCED_STEPS) throw this.explain(null, resolution)
      const next = (step.event < 0 ? step.length : length) * factor
      this.reach = factor > 1 ? Math.max(this.control ? 0 : this.reach * 2, next) : next
      this.path.steps.push(step)
      this.path.nodes.push((this.node = to))
      raisePeaks(this.peaks, to.y)
      if (step.length > 2 * shortest) this.stalledEvents = 0
      return step.event >= 0 ? this.afterEvent(resolution) : undefined
    }
  }

  /** The step to `end`, or to the first event before it. Null if that event is at the very start. */
  private take(end: number, resolution: Resolution, fresh: boolean): Taken | null {
    const { averager, switches } = this.averaged
    const { finder } = this
    const from = this.node!
    const tolerance = this.settings.newtonTolerance
    const limits = { tolerance, sizes: this.sizes }
    const solve = (until: number, earlier: MacroMarch['earlier']): MacroStep =>
      new MacroStep(from, until, resolution, averager.system.scope.modes).solve(averager, limits, earlier)
    const { modes } = averager.system.scope
    let step = new MacroStep(from, end, resolution, modes)
    const known = this.earlierSteps.get(from.time)
    const sameModes = known && switches.set.indices.every((index) => known.step.modes[index] === modes[index])
    const unchanged = sameModes && step.isUnchangedFrom(known.step, tolerance) ? known : undefined
    step.solve(averager, limits, fresh ? null : this.earlier, unchanged?.step)
    // A step that hides a feature ends on it, where both the control and the estimator see it.
    const hidden = unchanged ? null : this.averaged.features.find(step)
    if (hidden !== null && hidden * step.length > 1e-9 * end) step = solve(from.time + hidden * step.length, null)
    if (switches.set.count > 0) {
      const whole = step
      const read = (fraction: number): void => switches.read(step.at(fraction), step.slopeAt(fraction), finder.end)
      const probe = (length: number): boolean => {
        const known = length > 1.2 * step.length ? whole : step
        step = solve(from.time + length, (time) => known.at((time - from.time) / known.length))
        read(1)
        return true
      }
      switches.read(from.y, from.mean.rate, finder.start)
      // A long step can cross a switch and come back. It is then cut where it is outside.
      const excursion = step.tableau.nodes.find((fraction) => (read(fraction), finder.isOutside()))
      read(1)
      if (excursion !== undefined && !finder.isOutside()) probe(excursion * step.length)
      const crossing = finder.find(step.length, Math.max(1e-14 * end, 0.1 * tolerance * step.length), probe)
      if (crossing) {
        this.crossing = { index: switches.set.indices[crossing.which], direction: crossing.direction }
        if (!(from.time + crossing.length > from.time)) return null
        step.event = this.crossing.index
      }
    }
    const y = step.at(1)
    if (step.identity === unchanged?.step.identity)
      return { step, to: { ...unchanged.to, y, mean: shifted(unchanged.to.mean, y) } }
    return { step, to: this.nodeAt(step.end, y, resolution, step.means.at(-1)!) }
  }

  /** Flips the switch that was crossed. The fast states then settle on an orbit of the new equations. */
  private afterEvent(resolution: Resolution): void {
    const { averaged, finder } = this
    const { problem, averager, switches } = averaged
    const { time, y, mean } = this.node!
    const { index, direction } = this.crossing
    if (++this.stalledEvents > 2 * switches.set.count + 4) throw sliding(problem, index)
    switches.read(y, mean.rate, finder.start)
    averager.system.scope.modes[index] += direction
    if (index === averaged.threshold) return
    switches.settle(y, finder.start)
    const settled = averaged.settleFrom(y, mean.start, averaged.scaleOf(mean))
    this.node = this.nodeAt(time, y, resolution, settled)
  }

  /** Whether there is an orbit much like the last one a little further on, and it is unstable. */
  private goesOnUnstable(resolution: Resolution): boolean {
    const { y, mean, time } = this.node!
    const ahead = y.map((value, k) => value + 1e-3 * time * mean.rate[k])
    const orbit = trying(() => this.averaged.averager.orbitFrom(ahead, resolution, mean.start))
    if (orbit instanceof Trouble) return false
    const near = orbit.start.every(
      (value, k) => Math.abs(value - mean.start[k]) <= mean.extent[k] + this.averaged.averager.system.floor[k],
    )
    return near && trying(() => orbit.checkStability()) instanceof Trouble
  }

  /** What it means that no step succeeds. */
  private explain(trouble: Trouble | null, resolution: Resolution): Trouble {
    if (trouble && trouble.code !== 'blow-up' && trouble.code !== 'no-periodic-orbit') return trouble
    const { averager, problem } = this.averaged
    const { y, mean, multiplier } = this.node!
    // As a multiplier nears 1, the branch may end or go on unstable, and F may grow without bound.
    const critical = multiplier > 0.999 && 1 - multiplier < 1e-2 * (1 - (this.path.steps[0]?.from.multiplier ?? 1))
    if (critical || trouble?.code === 'no-periodic-orbit') {
      const orbit = averager.follow(y, resolution, mean)
      const state = slowestState(orbit, orbit.peaks)
      return averager.system.linear || this.goesOnUnstable(resolution) ? losesStability(state, 1) : branchEnds(state)
    }
    const count = problem.model.slow.length || 1
    const quickness = mean.rate.slice(0, count).map((rate, k) => (rate === 0 ? 0 : Math.abs(rate) / this.peaks[k]))
    return blowUp(problem.slow.names[indexOfLargest(quickness)])
  }
}

export function tooManySteps(): Trouble {
  return new Trouble(
    'limit-reached',
    `The slow states need more than ${MAX_MACRO_STEPS} steps. Use a higher degree or a shorter horizon, or ask for less accuracy.`,
  )
}
