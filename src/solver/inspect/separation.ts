import type { Complex } from '../algebra/eigen.ts'
import type { Problem } from '../compile/problem.ts'
import { LARGEST_RATIO, relaxationTime, slowRate } from '../engines/averaging/estimate/separation.ts'
import { FrozenFlow } from '../flow/orbit/frozen.ts'
import { recordOrbit } from '../flow/orbit/record.ts'
import { Meter } from '../meter.ts'
import { brief, Trouble, trying } from '../trouble.ts'
import type { OrbitRecord, Separation } from '../types.ts'
import { TIME_LIMIT_SECONDS } from './probe.ts'

const DEGREE = 4
const TOLERANCE = 1e-8

/** What the paper's methods would start from: the orbit of the fast states, with the slow ones frozen. */
export interface FrozenStart {
  orbit: OrbitRecord
  multipliers: Complex[]
  /** Trouble, for an orbit that is not stable. */
  separation: Separation | Trouble
}

export function frozenStart(problem: Problem): FrozenStart {
  const frozen = new FrozenFlow(problem, new Meter({}, TIME_LIMIT_SECONDS))
  const { averager } = frozen
  const { mean: rough } = frozen.begin()
  const mesh = frozen.meshFor(rough, DEGREE, TOLERANCE)
  const orbit = averager.follow(rough.y, { mesh, degree: DEGREE, fine: true }, rough)
  return {
    orbit: recordOrbit(orbit, 0),
    multipliers: orbit.multipliers(),
    separation: trying(() => {
      const relaxation = relaxationTime(orbit.checkStability(), problem.period)
      const mean = averager.meanOf(orbit, rough.y, rough)
      const sizes = mean.peaks.map((peak, k) => (peak > averager.system.floor[k] ? peak : 0))
      return separationOf(relaxation, 1 / slowRate(mean, sizes, problem.horizon))
    }),
  }
}

function separationOf(relaxationTime: number, slowTime: number): Separation {
  const ratio = relaxationTime / slowTime
  const verdict = ratio <= 1e-3 ? 'strong' : ratio <= 0.03 ? 'moderate' : ratio <= LARGEST_RATIO ? 'weak' : 'none'
  const digits = Math.min(12, Math.floor(-Math.log10(10 * ratio ** 2)))
  const worth =
    verdict === 'none'
      ? 'do not apply'
      : verdict === 'weak'
        ? 'give a rough answer at best'
        : `should be good for about ${digits} digits`
  const prospect = `The paper's methods, which average, ${worth}. The default method does not depend on this.`
  const scales = `At the start, the fast states settle in about ${brief(relaxationTime, 2)} and the slow dynamics change over about ${brief(slowTime, 2)}.`
  return { relaxationTime, slowTime, ratio, verdict, message: `${scales} ${prospect}` }
}
