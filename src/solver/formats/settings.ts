/** The horizon and the goal, which a model needs and few files have. */
import type { Model } from '../model/types.ts'
import { isConstant, valueAtStart } from './dependence.ts'
import { partsOf } from './formula.ts'
import type { Statement } from './layout.ts'
import type { Names } from './names.ts'
import type { Printer } from './print.ts'
import { quote } from './refusal.ts'
import type { Translation } from './translation.ts'

/** Long enough for the ions of a paced cell to settle. */
const PERIODS = 1000
/** With no period: about ten beats of a cell that fires on its own, or so many of a time unit that is not known. */
const SECONDS = 10
const TIME_UNITS = 100

/** `model` is the translation as read with no settings but its own period. */
export function chooseSettings(translation: Translation, model: Model, names: Names, printer: Printer): Statement[] {
  const period = model.periodSource === 'none' ? null : model.constants[model.periodIndex].value
  const { horizon: own, unpacedHorizon, secondsPerUnit, observed, quantities, timeUnit } = translation
  const usual = secondsPerUnit ? SECONDS / secondsPerUnit : TIME_UNITS
  const horizon = own ?? (period ? PERIODS * period : (unpacedHorizon ?? rounded(usual)))
  const horizonText = period && own === undefined ? `${PERIODS}*period` : String(horizon)

  const subject = names.get(observed!) ?? names.get(quantities.find(({ role }) => role === 'state')!)
  const isAveraged = period !== null && horizon >= period
  const goal = isAveraged ? `mean(${subject}) over last period` : `final(${subject})`

  if (own === undefined) {
    const length = period ? `${PERIODS} periods of ${rounded(period)}` : horizonText
    translation.notice(`The horizon is guessed: ${length}. Edit it, or use --set horizon=….`)
    if (period) noteEnds(translation, period, horizon, printer)
  }
  translation.notice(`The goal is guessed: ${goal}. Edit it, or use --goal.`)
  return [
    { code: `horizon = ${horizonText}`, remarks: [timeUnit, own === undefined ? 'guessed' : undefined] },
    { code: `goal ${goal}`, remarks: ['guessed'] },
  ]
}

/** Many published cells stop their stimulus after a few beats, which a long run would hide. */
function noteEnds(translation: Translation, period: number, horizon: number, printer: Printer): void {
  for (const { value, rate, line } of translation.quantities) {
    for (const part of [value, rate].flatMap((formula) => (formula ? partsOf(formula) : []))) {
      if ((part.op !== 'le' && part.op !== 'lt') || part.args[0].op !== 'time' || !isConstant(part.args[1])) continue
      const end = valueAtStart(part.args[1])
      if (!(end > period && end < horizon)) continue
      const message = `${quote(printer.text(part))} holds for only ${Math.ceil(rounded(end / period))} of the ${PERIODS} periods. If it ends the stimulus, raise that limit to pace the whole run.`
      translation.notice(message, line)
    }
  }
}

/** Without the last digits, which a division has made up. */
function rounded(value: number): number {
  return Number(value.toPrecision(12))
}
