import { addScaled, difference, type Vector, zeros } from '../../algebra/vector.ts'
import type { BlockPlan, Origin } from './block.ts'
import { Abandoned } from './nodes.ts'
import { BlockScheme } from './scheme.ts'
import { stacked, type StageSystem } from './stage-system.ts'
import { isTooLively } from './transient.ts'
import type { Workshop } from './workshop.ts'

/** The share of a block's allowance that a transient may take. The rest is for what the tangent does not show. */
const FORESEEN_SHARE = 0.5

/**
 * Newton's first guess at a block's stages. It is the block of the equations' tangent at the origin, which needs no
 * march and damps what they damp. A block that would fail even for the tangent is abandoned.
 */
export function predict(workshop: Workshop, origin: Origin, plan: BlockPlan, coarse: BlockScheme): Vector {
  const { count, degree, gauge, guess, trend } = plan
  const earlier = guess && stacked(coarse.nodes.map((node) => guess(node * count)))
  // A transient that has faded is linear, so the tangent shows what error it would leave. A large system would pay in sweeps.
  // It knows nothing of the clock, and would take the lag behind a drifting forcing for a transient that never fades.
  const foresees = origin.isFading && workshop.dense && !workshop.flow.drifts
  if (earlier && !foresees) return earlier
  const gain = origin.slope.times(difference(origin.x, origin.before.start))
  addScaled(gain, 1, origin.before.gain)
  const solve = (scheme: BlockScheme): [Vector, StageSystem] => {
    const sources = scheme.nodes.map((node) => trend?.(node * count).map((value, k) => value + gain[k]) ?? gain)
    const slopes = sources.map(() => origin.slope)
    const system = workshop.stages(scheme, slopes, gauge.sizes)
    return [system.solve(stacked(sources, count), true), system]
  }
  const [stages] = solve(coarse)
  gauge.include(origin.x, stages)
  if (isTooLively(origin, coarse, stages, gauge)) throw new Abandoned({ cause: 'foreseen' })
  if (!foresees) return stages
  const scheme = new BlockScheme(count, degree + 2)
  const [finer, system] = solve(scheme)
  gauge.calibrate(system, workshop.invariants)
  const macro = difference(scheme.at(1, finer), coarse.at(1, stages))
  const coefficients = scheme.highestCoefficients(finer)
  const errors = { degree, macro, micro: zeros(gain.length), coefficients, defects: [], doubts: [] }
  const verdict = gauge.judge({ ...errors, rough: false, ringing: null }, system)
  if (Math.max(verdict.macro, verdict.path) > FORESEEN_SHARE) throw new Abandoned({ cause: 'foreseen' })
  return earlier ?? stages
}
