import { modulus } from './algebra/eigen.ts'
import type { Problem } from './compile/problem.ts'
import { LARGEST_RATIO, relaxationTime, slowRate } from './engines/averaging/estimate/separation.ts'
import { FrozenFlow } from './flow/orbit/frozen.ts'
import { Meter } from './meter.ts'
import { recordOrbit } from './flow/orbit/record.ts'
import { diagnosticOf, prepare } from './prepare.ts'
import { brief, Trouble } from './trouble.ts'
import type { CheckReport, Overrides, Separation } from './types.ts'

const DEGREE = 4
const TOLERANCE = 1e-8
const MOST_MULTIPLIERS = 24
const TIME_LIMIT_SECONDS = 60

/** Reports a model's errors, its orbit at t = 0 and how well its scales separate there. It never throws. */
export function check(text: string, overrides: Overrides = {}): CheckReport {
  const report: CheckReport = {
    status: 'invalid',
    diagnostics: [],
    model: null,
    parameters: {},
    orbit: null,
    multipliers: [],
    separation: null,
  }
  try {
    const { job, model, parameters, diagnostics } = prepare(text, {
      set: overrides?.set,
      goal: overrides?.goal,
      addGoals: overrides?.addGoals,
    })
    Object.assign(report, { model, parameters, diagnostics })
    if (!job) return report
    report.status = 'failed'
    examineOrbit(job.problem, report)
    report.status = 'ok'
  } catch (error) {
    report.diagnostics.push(diagnosticOf(error instanceof Trouble ? error.when(0) : error))
  }
  return report
}

function examineOrbit(problem: Problem, report: CheckReport): void {
  const averaged = new FrozenFlow(problem, new Meter({}, TIME_LIMIT_SECONDS))
  const { averager } = averaged
  const { mean: rough } = averaged.begin()
  const orbit = averager.follow(
    rough.y,
    { mesh: averaged.meshFor(rough, DEGREE, TOLERANCE), degree: DEGREE, fine: true },
    rough,
  )
  report.orbit = recordOrbit(orbit, 0)
  report.multipliers = orbit
    .multipliers()
    .map((multiplier) => ({ ...multiplier, modulus: modulus(multiplier) }))
    .sort((a, b) => b.modulus - a.modulus || b.im - a.im)
    .slice(0, MOST_MULTIPLIERS)
  const relaxation = relaxationTime(orbit.checkStability(), problem.period)
  const mean = averager.meanOf(orbit, rough.y, rough)
  const sizes = mean.peaks.map((peak, k) => (peak > averager.system.floor[k] ? peak : 0))
  report.separation = separationOf(relaxation, 1 / slowRate(mean, sizes, problem.horizon))
}

function separationOf(relaxationTime: number, slowTime: number): Separation {
  const ratio = relaxationTime / slowTime
  const verdict = ratio <= 1e-3 ? 'strong' : ratio <= 0.03 ? 'moderate' : ratio <= LARGEST_RATIO ? 'weak' : 'none'
  const digits = Math.min(12, Math.floor(-Math.log10(10 * ratio ** 2)))
  const prospect = {
    strong: `Averaging should be good for about ${digits} digits.`,
    moderate: `Averaging should be good for about ${digits} digits; for more, every period must be resolved.`,
    weak: 'Averaging gives a rough answer at best; for a better one, every period must be resolved.',
    none: 'Averaging does not apply; every period must be resolved.',
  }[verdict]
  const scales = `At the start, the fast states settle in about ${brief(relaxationTime, 2)} and the slow dynamics change over about ${brief(slowTime, 2)}.`
  return { relaxationTime, slowTime, ratio, verdict, message: `${scales} ${prospect}` }
}
