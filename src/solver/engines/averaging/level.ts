import { clamp } from '../../algebra/vector.ts'
import type { Problem } from '../../compile/problem.ts'
import { grazes } from './estimate/approach.ts'
import { type Assessment, Estimator } from './estimate/assess.ts'
import { Averaged } from './macro/averaged.ts'
import { type Path, type Planned, sweep, type SweepSettings } from './macro/path.ts'
import { targetFor } from '../../options.ts'
import { brief, Trouble, trying } from '../../trouble.ts'
import type { PathPoint } from '../../types.ts'
import { partialDetail } from './detail.ts'
import type { Journal } from '../engine.ts'
import { finerOf, markAll, planOf } from './marking.ts'

/** Trouble is reported only once a sweep as careful as this has run into it too. */
const CAREFUL: SweepSettings = { degree: 4, newtonTolerance: 1e-9, macroTolerance: 3e-4, microTolerance: 1e-8 }
const MAX_ATTEMPTS = 6

export interface SolvedLevel {
  path: Path
  assessment: Assessment
}

/** A problem whose goal is nearer than the run's, and what carries each of its levels on to the run's goal. */
export interface Handover {
  problem: Problem
  finish(assessment: Assessment): Assessment
  /** The slow states on the way there, on the last level. */
  path: PathPoint[]
}

/** Even steps, with micro meshes that are fitted on the way. */
export function evenPlan(horizon: number, count: number, mesh: Planned['mesh'] = null): Planned[] {
  return Array.from({ length: count }, (_, n) => ({
    end: n === count - 1 ? horizon : (horizon * (n + 1)) / count,
    mesh,
  }))
}

/** Solves and assesses one level after another. */
export class LevelSolver {
  readonly averaged: Averaged
  readonly handover: Handover | undefined
  /** The last sweep's, even if it ran into trouble. */
  latest: Path | null = null
  private readonly journal: Journal
  private readonly estimator: Estimator
  private earlier: Path | null = null

  constructor(journal: Journal, handover?: Handover) {
    const { problem, meter, settings } = journal
    this.journal = journal
    this.handover = handover
    this.averaged = new Averaged(handover?.problem ?? problem, meter)
    this.estimator = new Estimator(this.averaged, settings.weights, (value) => targetFor(settings, value))
  }

  /** Trouble that comes of a coarse mesh is mended by a finer one; other trouble is thrown. */
  solve(plan: Planned[], settings: SweepSettings): SolvedLevel {
    const { averaged, journal } = this
    const { horizon } = averaged.problem
    for (let attempt = 1; ; attempt++) {
      const path = this.sweep(plan, settings, attempt === 1 ? this.earlier : null)
      const assessment = path.trouble ?? trying(() => this.estimator.assess(path, journal.wantsDetail))
      if (!(assessment instanceof Trouble))
        return { path: (this.earlier = path), assessment: this.handover?.finish(assessment) ?? assessment }
      if (!path.trouble && assessment.code === 'weak-separation' && attempt > 1) throw assessment
      // The estimator has seen something between the nodes: a node there makes the sweep see it too.
      const suspect = path.trouble || assessment.time === undefined ? [] : [{ end: assessment.time, mesh: null }]
      const checkpoints = [...evenPlan(horizon, 8), ...suspect]
        .filter(({ end }) => end > 0)
        .sort((a, b) => a.end - b.end)
      const careful = path.steps.length === 0 && attempt > 1 ? path : this.sweep(checkpoints, CAREFUL, null)
      journal.partial = () => partialDetail(averaged, careful)
      if (careful.trouble || attempt === MAX_ATTEMPTS) throw careful.trouble ?? assessment
      const { refinements } = markAll(careful.steps, false, false)
      for (const refinement of refinements) {
        refinement.pieces = clamp(attempt - (settings.degree > 2 ? 1 : 0), 1, 4)
        for (let i = 1; i < attempt; i++) refinement.mesh = refinement.mesh.halved()
      }
      plan = finerOf(plan, planOf(careful.steps, refinements, horizon))
    }
  }

  private sweep(plan: Planned[], settings: SweepSettings, earlier: Path | null): Path {
    const path = (this.latest = sweep(this.averaged, plan, settings, earlier))
    const { goalSwitch } = this.averaged.problem
    if (goalSwitch >= 0 && this.averaged.averager.system.scope.modes[goalSwitch] === 0)
      path.trouble ??= this.notReached(path)
    else if (path.steps.length === 0) path.trouble ??= grazes().when(0)
    return path
  }

  private notReached(path: Path): Trouble {
    const approach = trying(() => this.estimator.approach(path))
    if (approach instanceof Trouble) return approach
    return approach.doubt === null ? goalNotReached(this.journal, approach.gap) : grazes().when(approach.doubt)
  }
}

export function goalNotReached({ problem }: Journal, gap: number): Trouble {
  return new Trouble(
    'goal-not-reached',
    `The horizon ends before ${problem.model.goal.text} is reached: at their closest, its two sides are ${brief(gap)} apart. ` +
      'Lengthen the horizon or move the threshold.',
  ).when(problem.horizon)
}
