import { formatNumber } from '../../../shared/format.ts'
import { check as checkModel } from '../../../solver/index.ts'
import type { CheckReport, Overrides } from '../../../solver/types.ts'
import { loadModel } from '../load-model.ts'
import { EXIT, print, tell, type CommonFlags } from '../output.ts'
import { describeDiagnostics } from '../text/diagnostics.ts'
import { facts, paragraphs, table } from '../text/layout.ts'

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
  const { model, parameters, multipliers, separation } = report
  if (!model) return ''
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${formatNumber(value)}`)
  return paragraphs(
    model.title ?? fileName,
    facts({
      slow: model.slow.join(', '),
      fast: model.fast.join(', '),
      parameters: values.join(', '),
      period: formatNumber(model.period),
      horizon: `${formatNumber(model.horizon)}, which is ${formatNumber(model.horizon / model.period)} periods`,
      goal: model.goal.text,
    }),
    describeOrbit(report),
    facts({
      multipliers: describeMultipliers(multipliers),
      'fast states settle in': separation && formatNumber(separation.relaxationTime, 3),
      'slow states change in': separation && formatNumber(separation.slowTime, 3),
      separation:
        separation && `${separation.verdict}: the ratio of these times is ${formatNumber(separation.ratio, 2)}`,
    }),
    separation?.message,
  )
}

function describeOrbit({ model, orbit }: CheckReport): string | null {
  if (!model || !orbit?.fast.length) return null
  const rows = orbit.fast.map((values, state) => {
    const least = values.reduce((a, b) => Math.min(a, b))
    const most = values.reduce((a, b) => Math.max(a, b))
    return [model.fast[state], ...[values[0], least, most].map((value) => formatNumber(value, 4))]
  })
  return table([['orbit at t = 0', 'start', 'least', 'most'], ...rows], [1, 2, 3])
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
