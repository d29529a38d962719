import { type Complex, eigenvalues, modulus } from '../algebra/eigen.ts'
import { zeros } from '../algebra/vector.ts'
import type { Problem } from '../compile/problem.ts'
import type { Passage } from '../engines/envelope/passage.ts'
import type { Pass } from '../engines/envelope/pass.ts'
import { growthOf } from '../engines/envelope/slope.ts'
import { Derivative } from '../flow/derivative.ts'
import { Flow } from '../flow/flow.ts'
import { Meter } from '../meter.ts'
import { brief } from '../trouble.ts'
import type { TimeScales } from '../types.ts'

/** A disturbance that changes by less than this share within the horizon lasts. */
const LASTING = 0.01
/** An open horizon counts as so many periods: the multipliers' own errors would pass for anything slower. */
const OPEN_PERIODS = 1e6
/** The eigenvalues of a full matrix of this size take about as long as the rest of a check. */
const MOST_STATES = 200

export function periodsOf({ horizon, period }: Problem): number {
  return horizon < Infinity ? horizon / period : OPEN_PERIODS
}

/** Each of the goals' integrals adds an eigenvalue 0, which is no part of the motion. */
function withoutIntegrals({ slow, model }: Problem, spectrum: Complex[]): Complex[] {
  const integrals = slow.rates.length - model.slow.length
  const isZero = (value: Complex): boolean => modulus(value) < 1 / OPEN_PERIODS
  return spectrum.toSorted((a, b) => modulus(a) - modulus(b)).filter((value, i) => i >= integrals || !isZero(value))
}

/** The Floquet multipliers of all states, less 1. */
export function spectrumOf({ workshop, sizes }: Pass, passage: Passage): Complex[] {
  return withoutIntegrals(workshop.problem, workshop.slopeOf(passage, sizes.size).spectrum)
}

export function periodicScales(problem: Problem, { tapes }: Passage, spectrum: Complex[]): TimeScales | null {
  const { period } = problem
  const rates = spectrum.map((value) => growthOf(value) / (tapes.length * period))
  return scalesOf(rates, tapes[0].place.index * period, period, periodsOf(problem) * period)
}

/** For a run with no whole period: from the eigenvalues of their Jacobian at the start. */
export function startingScales(problem: Problem): TimeScales | null {
  const start = Float64Array.of(...problem.slow.startValues, ...problem.fast.startValues)
  const size = start.length
  if (size > MOST_STATES) return null
  const flow = new Flow(problem, new Meter(), 3)
  const ending = { time: Number.EPSILON * problem.period, inclusive: false }
  const options = { tolerance: 1, scale: zeros(size).fill(1), checked: true, guide: null, ending }
  const derivative = new Derivative(flow)
  const jacobian = derivative.meanJacobian(flow.march(start, { index: 0, drift: 0, left: 1 }, options))
  const { offset, rows, columns } = derivative.pattern
  const matrix = zeros(size * size)
  rows.forEach((row, e) => (matrix[row * size + columns[e]] = jacobian[offset + e]))
  if (!matrix.every(Number.isFinite)) return null
  const rates = withoutIntegrals(problem, eigenvalues(matrix, size)).map(({ re }) => re)
  return scalesOf(rates, 0, 0, periodsOf(problem) * problem.period)
}

/** What dies away sooner than the `resolution` cannot be timed. */
function scalesOf(rates: number[], time: number, resolution: number, horizon: number): TimeScales | null {
  if (rates.length === 0) return null
  const moving = rates.filter((rate) => Math.abs(rate) * horizon > LASTING)
  const decays = moving.flatMap((rate) => (rate < 0 ? Math.max(resolution, -1 / rate) : [])).sort((a, b) => a - b)
  const growths = moving.flatMap((rate) => (rate > 0 ? 1 / rate : [])).sort((a, b) => a - b)
  const [shortestDecay, longestDecay, growth] = [decays.at(0) ?? null, decays.at(-1) ?? null, growths.at(0) ?? null]
  const lasting = rates.length - moving.length
  const span = [
    ...new Set(
      decays.length > 0
        ? [decays[0], decays.at(-1)!].map((time) =>
            time === resolution ? 'less than a period' : `about ${brief(time, 2)}`,
          )
        : [],
    ),
  ]
  const sentences = [
    span.length > 0 && `Disturbances die away in ${span.length > 1 ? `times from ${span.join(' to ')}` : span[0]}.`,
    growth !== null && `One grows by a factor e in about ${brief(growth, 2)}.`,
    lasting > 0 &&
      `${lasting === 1 ? 'One disturbance neither grows nor dies' : `${lasting} disturbances neither grow nor die`}, as with a conserved quantity, a steady drift or no damping.`,
  ]
  return { time, shortestDecay, longestDecay, growth, lasting, message: sentences.filter(Boolean).join(' ') }
}
