import { clamp } from '../../algebra/vector.ts'
import { grazes } from './estimate/goal.ts'
import { type Assessment, Estimator } from './estimate/assess.ts'
import { Averaged } from './averaged.ts'
import { type Path, type Planned, solvePath, type PathSettings } from './macro/path.ts'
import { targetFor } from '../../options.ts'
import { notReached } from '../../goals/time.ts'
import { Trouble, trying } from '../../trouble.ts'
import { partialDetail } from './detail.ts'
import type { Journal } from '../engine.ts'
import { finerOf, markAll, planOf } from './marking.ts'

/** Trouble is reported only once a path as careful as this has run into it too. */
const CAREFUL: PathSettings = { degree: 4, newtonTolerance: 1e-9, macroTolerance: 3e-4, microTolerance: 1e-8 }
const MAX_ATTEMPTS = 6

export interface SolvedLevel {
  path: Path
  assessment: Assessment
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
  private readonly journal: Journal
  private readonly estimator: Estimator
  private earlier: Path | null = null

  constructor(journal: Journal) {
    const { problem, meter, settings } = journal
    this.journal = journal
    this.averaged = new Averaged(problem, meter)
    this.estimator = new Estimator(this.averaged, settings.weights, (value) => targetFor(settings, value))
  }

  /** Trouble that comes of a coarse mesh is mended by a finer one; other trouble is thrown. */
  solve(plan: Planned[], settings: PathSettings): SolvedLevel {
    const { averaged, journal } = this
    const { horizon } = averaged.problem
    for (let attempt = 1; ; attempt++) {
      const path = this.follow(plan, settings, attempt === 1 ? this.earlier : null)
      const assessment = path.trouble ?? trying(() => this.estimator.assess(path, journal.wantsDetail))
      if (!(assessment instanceof Trouble)) return { path: (this.earlier = path), assessment }
      if (!path.trouble && assessment.code === 'weak-separation' && attempt > 1) throw assessment
      // The estimator has seen something between the nodes: a node there makes the solver see it too.
      const suspect = path.trouble || assessment.time === undefined ? [] : [{ end: assessment.time, mesh: null }]
      const checkpoints = [...evenPlan(horizon, 8), ...suspect]
        .filter(({ end }) => end > 0)
        .sort((a, b) => a.end - b.end)
      const careful = path.steps.length === 0 && attempt > 1 ? path : this.follow(checkpoints, CAREFUL, null)
      journal.partial = { detail: () => partialDetail(averaged, careful), warnings: () => [] }
      if (careful.trouble || attempt === MAX_ATTEMPTS) throw careful.trouble ?? assessment
      const { refinements } = markAll(careful.steps, false, false)
      for (const refinement of refinements) {
        refinement.pieces = clamp(attempt - (settings.degree > 2 ? 1 : 0), 1, 4)
        for (let i = 1; i < attempt; i++) refinement.mesh = refinement.mesh.halved()
      }
      plan = finerOf(plan, planOf(careful.steps, refinements, horizon))
    }
  }

  private follow(plan: Planned[], settings: PathSettings, earlier: Path | null): Path {
    const { averaged } = this
    const path = solvePath(averaged, plan, settings, earlier)
    if (averaged.threshold >= 0 && !averaged.reached) path.trouble ??= this.notReached(path)
    else if (path.steps.length === 0) path.trouble ??= grazes().when(0)
    return path
  }

  private notReached({ nodes }: Path): Trouble {
    const { switches, goal, problem } = this.averaged
    const gap = nodes.reduce((least, { y }) => Math.min(least, -switches.evaluate(goal, y).value), Infinity)
    return notReached(problem.model.goals[0].text, gap).when(problem.horizon)
  }
}
