import { divisionText, horizonText, periodText, SKIPPING_TITLES, stateList } from '../../../shared/analysis/check.ts'
import { goalStatement } from '../../../shared/analysis/goals.ts'
import { orbitStates, undividedStates } from '../../../shared/analysis/states.ts'
import { formatNumber } from '../../../shared/format.ts'
import { check as checkModel } from '../../../solver/index.ts'
import type { CheckReport, Overrides } from '../../../solver/types.ts'
import { loadModel } from '../load-model.ts'
import { EXIT, print, tell, type CommonFlags } from '../output.ts'
import { describeDiagnostics } from '../text/diagnostics.ts'
import { facts, paragraphs, table, wrap } from '../text/layout.ts'

const EXIT_STATUS = { ok: EXIT.success, failed: EXIT.failure, invalid: EXIT.refusal }
const MULTIPLIERS_SHOWN = 6

export async function check(path: string, flags: Overrides & CommonFlags): Promise<void> {
  const { model, label } = await loadModel(path)
  const { fileName, modelText } = model
  const report = checkModel(modelText, { set: flags.set, goal: flags.goal, addGoals: flags.addGoals })
  print(flags, report, () => (report.status === 'invalid' ? '' : describeCheck(report, fileName)))
  tell(describeDiagnostics(report.diagnostics, { label, modelText }))
  process.exitCode = EXIT_STATUS[report.status]
}

function describeCheck(report: CheckReport, fileName: string): string {
  const { model, parameters, goals, multipliers, separation, timeScales, skipping } = report
  if (!model) return ''
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${formatNumber(value)}`)
  const division = divisionText(report)
  return paragraphs(
    model.title ?? fileName,
    facts({
      slow: stateList(model.slow),
      fast: stateList(model.fast),
      states: stateList(undividedStates(model)),
      parameters: values.join(', '),
      period: periodText(model),
      horizon: horizonText(model),
      [goals.length > 1 ? 'goals' : 'goal']: goals.map(goalStatement).join('; '),
    }),
    describeOrbit(report),
    facts({
      multipliers: describeMultipliers(multipliers),
      'fast states settle in': separation && formatNumber(separation.relaxationTime, 3),
      'slow states change in': separation && formatNumber(separation.slowTime, 3),
      separation:
        separation && `${separation.verdict}: the ratio of these times is ${formatNumber(separation.ratio, 2)}`,
    }),
    timeScales && wrap(timeScales.message),
    skipping && wrap(`${SKIPPING_TITLES[skipping.verdict]}. ${skipping.message}`),
    separation && wrap(separation.message),
    division &&
      wrap(`Only the paper's methods and start = orbit need slow and fast states. The start suggests: ${division}.`),
  )
}

function describeOrbit({ model, orbit }: CheckReport): string | null {
  if (!orbit?.fast.length) return null
  const names = orbitStates(model)
  const rows = orbit.fast.map((values, state) => {
    const least = values.reduce((a, b) => Math.min(a, b))
    const most = values.reduce((a, b) => Math.max(a, b))
    return [names[state], ...[values[0], least, most].map((value) => formatNumber(value, 4))]
  })
  return table([[`orbit at t = ${formatNumber(orbit.time)}`, 'start', 'least', 'most'], ...rows], [1, 2, 3])
}

function describeMultipliers(multipliers: CheckReport['multipliers']): string {
  // A complex pair is written once.
  const distinct = multipliers.filter(({ im }) => im >= 0)
  const shown = distinct.slice(0, MULTIPLIERS_SHOWN).map(({ re, im, modulus }) => {
    const real = formatNumber(re, 4)
    return im === 0 ? real : `${real} ± ${formatNumber(im, 4)}i (modulus ${formatNumber(modulus, 4)})`
  })
  return [...shown, ...(distinct.length > shown.length ? ['…'] : [])].join(', ')
}
