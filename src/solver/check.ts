import { type Complex, modulus } from './algebra/eigen.ts'
import type { Problem } from './compile/problem.ts'
import { typicalTape } from './engines/envelope/detail.ts'
import { whyNotAveraged } from './engines/index.ts'
import { blankReport } from './inspect/blank.ts'
import { divisionOf } from './inspect/division.ts'
import { orbitOf, type Probe, probe, skippingOf } from './inspect/probe.ts'
import { periodicScales, spectrumOf, startingScales } from './inspect/scales.ts'
import { frozenStart } from './inspect/separation.ts'
import { diagnosticOf, prepare } from './prepare.ts'
import { Trouble, trying } from './trouble.ts'
import type { CheckReport, Overrides } from './types.ts'

const MOST_MULTIPLIERS = 24

/** Reports a model's errors, and what the start of its motion says of how it can be solved. It never throws. */
export function check(text: string, overrides: Overrides = {}): CheckReport {
  const report = blankReport('invalid')
  try {
    const { job, model, parameters, diagnostics } = prepare(text, {
      set: overrides?.set,
      goal: overrides?.goal,
      addGoals: overrides?.addGoals,
    })
    Object.assign(report, { model, parameters, diagnostics })
    if (!job) return report
    const { problem, aperiodic } = job
    report.status = 'failed'
    report.goals = problem.model.goals.map(({ name, text }) => ({ name, text }))
    const start = probe(problem)
    describeMotion(problem, start, report)
    const unsettled = aperiodic || !hasFrozenOrbit(problem) ? null : describeFrozenOrbit(problem, report)
    // With a conserved quantity or a wrong division the frozen states have no stable orbit, and yet the model is sound.
    const isSound = start.block || (start.finished && unsettled?.code === 'no-periodic-orbit')
    if (unsettled && !isSound) throw unsettled
    if (start.trouble && !report.separation) throw start.trouble
    if (start.trouble) report.diagnostics.push(start.trouble.toDiagnostic('warning'))
    report.status = 'ok'
  } catch (error) {
    report.diagnostics.push(diagnosticOf(error instanceof Trouble ? error.when(0) : error))
  }
  return report
}

function describeMotion(problem: Problem, start: Probe, report: CheckReport): void {
  const { pass, block, passage, trouble } = start
  report.skipping = skippingOf(problem, start)
  if (trouble) return
  // There is no whole period to take multipliers from if the run ends within the first.
  if (problem.model.periodSource === 'none' || !pass || !passage)
    return void (report.timeScales = startingScales(problem))
  const spectrum = spectrumOf(pass, passage)
  report.timeScales = periodicScales(problem, passage, spectrum)
  report.multipliers = ranked(spectrum.map(({ re, im }) => ({ re: 1 + re, im })))
  report.orbit = orbitOf(pass, passage.tapes[0])
  // Within a block, a slow state that starts at zero has a size to judge its ripple by.
  report.division = divisionOf(pass, block ? typicalTape(block) : passage.tapes[0])
}

/** Whether the paper's methods could take the equations, whatever the goals. */
function hasFrozenOrbit(problem: Problem): boolean {
  return whyNotAveraged({ ...problem, quantities: [], model: { ...problem.model, goals: [] } }) === null
}

/** Returns why there is no stable one. */
function describeFrozenOrbit(problem: Problem, report: CheckReport): Trouble | null {
  const found = trying(() => frozenStart(problem))
  if (found instanceof Trouble) return found
  const { orbit, multipliers, separation } = found
  Object.assign(report, { orbit, multipliers: ranked(multipliers) })
  if (separation instanceof Trouble) return separation
  report.separation = separation
  return null
}

function ranked(multipliers: Complex[]): CheckReport['multipliers'] {
  return multipliers
    .map((multiplier) => ({ ...multiplier, modulus: modulus(multiplier) }))
    .sort((a, b) => b.modulus - a.modulus || b.im - a.im)
    .slice(0, MOST_MULTIPLIERS)
}
