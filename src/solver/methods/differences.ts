import { type Vector, zeros } from '../algebra/vector.ts'
import { checkPeriodicity } from '../compile/periodicity.ts'
import { type Problem, toProblem } from '../compile/problem.ts'
import { usesOnlySlow } from '../engines/averaging/macro/slow-switches.ts'
import { evaluateConstant, type Model } from '../model/index.ts'
import { Trouble, trying } from '../trouble.ts'
import { type Journal, resultOf } from '../engines/engine.ts'
import { Resolver, type Stepping } from '../engines/fixed-step/pass.ts'

const RELATIVE_STEP = 1e-4
/** The passes are accurate enough for their difference to keep five digits. */
const TOLERANCE = 1e-10
/** From this many periods on, a derivative is that of the goal's trend. */
const MANY_PERIODS = 100
/** In periods. Keeps the end of a pass on one side of a jump that ended the run. */
const NUDGE = 1e-3
/** A quantity is nearly straight while its second difference is less than this share of its first. */
const STEADY = 0.1

type Quantity = (problem: Problem) => number

/** The model with one constant moved, and those defined from it following. */
function moved(model: Model, index: number, change: number): Model {
  const values: number[] = []
  const constants = model.constants.map((constant, i) => {
    values.push(i === index ? constant.value + change : evaluateConstant(constant.definition, values))
    return { ...constant, value: values[i] }
  })
  return { ...model, constants }
}

/** A step that is longer than usual is shortened until the quantity is nearly straight over it. */
function slope(valueAt: (share: number) => number, step: number): number {
  const [above, below] = [step, -step].map(valueAt)
  if (step > RELATIVE_STEP && !(Math.abs(above + below - 2 * valueAt(0)) <= STEADY * Math.abs(above - below)))
    return slope(valueAt, Math.max(step / 4, RELATIVE_STEP))
  if (Number.isNaN(above) === Number.isNaN(below)) return (above - below) / (2 * step)
  // At the edge of a parameter's range, one side must do.
  return Number.isNaN(below) ? (above - valueAt(0)) / step : (valueAt(0) - below) / step
}

function hasSlowSwitch({ switches, goalSwitch }: Problem): boolean {
  return switches.some(({ argument }, index) => index !== goalSwitch && usesOnlySlow(argument.uses))
}

/**
 * The derivative of a resolved goal with respect to each parameter, by central differences.
 *
 * A parameter that moves the end of the run also moves it through the ripple, whose slope depends on the phase and says
 * nothing of a change of one percent. So with G(p, n), the goal's expression after n periods, the phase is held:
 * dJ/dp = G_p + G_n·dn/dp, where G_n is the change from one period to the next. A `time` goal has dn/dp = −G_p/G_n.
 */
export function finiteDifferences(journal: Journal, stepping: Stepping): Vector {
  const { model, period, horizon, goalSwitch } = journal.problem
  const timed = goalSwitch >= 0
  const periods = (timed ? resultOf(journal.levels.at(-1)!) : horizon) / period
  const accurate = 'cells' in stepping ? stepping : { ...stepping, tolerance: Math.min(stepping.tolerance, TOLERANCE) }
  const goalOf = (problem: Problem, periodic = !checkPeriodicity(problem)): number => {
    const value = trying(() => new Resolver(problem, journal.meter, periodic).pass(accurate, null).value)
    return value instanceof Trouble ? NaN : (value ?? NaN)
  }
  const inPhase = (problem: Problem, later = 0): number =>
    checkPeriodicity(problem)
      ? NaN
      : goalOf({ ...problem, goalSwitch: -1, horizon: (periods + NUDGE + later) * problem.period }, true)
  const centres = new Map<Quantity, number>()
  const centreOf = (quantity: Quantity): number => {
    if (!centres.has(quantity)) centres.set(quantity, quantity(journal.problem))
    return centres.get(quantity)!
  }
  const measureTrend = (): number => {
    const [before, after] = [-1, 1].map((later) => inPhase(journal.problem, later))
    const change = (after - before) / 2
    return !timed || Math.abs(after + before - 2 * centreOf(inPhase)) < STEADY * change ? change : NaN
  }

  // No phase can be held at a slow switch or in a runaway. This step drowns the ripple there, and truncates little.
  const longStep = Math.cbrt(0.01 / periods)
  const switched = periods >= MANY_PERIODS && hasSlowSwitch(journal.problem)

  const derivatives = zeros(model.constants.length)
  let trend: number | undefined
  model.constants.forEach(({ value }, index) => {
    if (index === model.periodIndex || index === model.horizonIndex) return
    const size = Math.abs(value) || 1e-2
    const derivativeOf = (quantity: Quantity, step = RELATIVE_STEP): number =>
      slope(
        (share) => (share === 0 ? centreOf(quantity) : quantity(toProblem(moved(model, index, share * size)))),
        step,
      ) / size
    const lengthening = derivativeOf((problem) => problem.horizon / problem.period)
    const endMoves = periods >= MANY_PERIODS && (timed || Math.abs(lengthening) * size > 1e-8 * periods)
    if (!endMoves) return void (derivatives[index] = derivativeOf(goalOf, switched ? longStep : RELATIVE_STEP))
    trend ??= measureTrend()
    const step = switched ? longStep : Math.min(RELATIVE_STEP, 1 / periods)
    const direct = Number.isNaN(trend) ? NaN : derivativeOf(inPhase, step)
    const derivative = timed
      ? periods * derivativeOf((problem) => problem.period) - (period * direct) / trend
      : direct + trend * lengthening
    derivatives[index] = Number.isNaN(derivative) ? derivativeOf(goalOf, longStep) : derivative
  })
  return derivatives
}
