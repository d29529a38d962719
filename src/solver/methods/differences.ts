import { type Vector, zeros } from '../algebra/vector.ts'
import { toProblem } from '../compile/problem.ts'
import { evaluateConstant, type Model } from '../model/index.ts'
import { Trouble, trying } from '../trouble.ts'
import type { Journal } from './journal.ts'
import { Resolver, type Stepping } from './pass.ts'

const RELATIVE_STEP = 1e-4
/** The passes are accurate enough for their difference to keep five digits. */
const TOLERANCE = 1e-10

/** The model with one constant moved, and those defined from it following. */
function moved(model: Model, index: number, change: number): Model {
  const values: number[] = []
  const constants = model.constants.map((constant, i) => {
    values.push(i === index ? constant.value + change : evaluateConstant(constant.definition, values))
    return { ...constant, value: values[i] }
  })
  return { ...model, constants }
}

/** The derivative of a resolved goal with respect to each parameter, by central differences. */
export function finiteDifferences(journal: Journal, stepping: Stepping, isPeriodic: (model: Model) => boolean): Vector {
  const { model } = journal.problem
  const accurate = 'cells' in stepping ? stepping : { ...stepping, tolerance: Math.min(stepping.tolerance, TOLERANCE) }
  const goalOf = (variant: Model): number => {
    const value = trying(
      () => new Resolver(toProblem(variant), journal.meter, isPeriodic(variant)).pass(accurate, null).value,
    )
    return value instanceof Trouble ? NaN : (value ?? NaN)
  }
  const derivatives = zeros(model.constants.length)
  let centre: number | undefined
  model.constants.forEach(({ value }, index) => {
    if (index === model.periodIndex || index === model.horizonIndex) return
    const step = RELATIVE_STEP * (Math.abs(value) || 1e-2)
    const [above, below] = [step, -step].map((change) => goalOf(moved(model, index, change)))
    derivatives[index] = (above - below) / (2 * step)
    // At the edge of a parameter's range, one side must do.
    if (Number.isNaN(above) !== Number.isNaN(below)) {
      centre ??= goalOf(model)
      derivatives[index] = Number.isNaN(below) ? (above - centre) / step : (centre - below) / step
    }
  })
  return derivatives
}
