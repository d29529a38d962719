import { absoluteDot, EPSILON, maxOf } from './algebra/vector.ts'
import { operation } from './compile/clock.ts'
import type { Request } from './compile/problem.ts'
import { Levels } from './engines/envelope/levels.ts'
import type { Pass } from './engines/envelope/pass.ts'
import { type Period, periodsOf } from './engines/envelope/periods.ts'
import { endOf } from './flow/horizon.ts'
import { Cancelled, Meter } from './meter.ts'
import type { Expr, Model } from './model/index.ts'
import { targetFor, withDefaults } from './options.ts'
import { diagnosticOf, prepare } from './prepare.ts'
import { brief, Trouble, trying } from './trouble.ts'
import type { SolveHooks, Trace, TraceOptions } from './types.ts'

const DEFAULT_POINTS = 201
/** Of times, and of values in all series together. */
export const MAX_TRACED = { points: 100_000, values: 5_000_000 }
const MAX_LEVELS = 5
/** A time that lies this near an event, as a share of the period, is meant to lie on it. */
const ON_EVENT = 1e-13

/** The values of expressions at equally spaced times. It never throws. A run that fails gives those before its trouble. */
export function trace(text: string, options: TraceOptions = {}, hooks: Pick<SolveHooks, 'shouldStop'> = {}): Trace {
  const result: Trace = { time: [], series: [], diagnostics: [] }
  try {
    follow(text, options ?? {}, hooks, result)
  } catch (error) {
    if (!(error instanceof Cancelled)) result.diagnostics.push(diagnosticOf(error))
  }
  return result
}

function follow(text: string, options: TraceOptions, hooks: SolveHooks, result: Trace): void {
  const { of, from = 0, to, points = DEFAULT_POINTS, each, ...others } = options
  checkRequest({ of, from, to, points, each })
  const named = of?.length ? of : undefined
  // A statistic needs the whole of the period that holds the last time.
  const until = (model: Model): number => {
    const [period, horizon] = [model.periodIndex, model.horizonIndex].map((index) => model.constants[index].value)
    const last = to ?? horizon
    return each && model.periodSource !== 'none' ? (placeOf(last, period).index + 1) * period : last
  }
  const requests = (model: Model): Request[] =>
    named || each ? expressionsOf(model).map((expression) => requestFor(expression, each)) : []
  const { job, model, diagnostics } = prepare(
    text,
    { ...others, method: 'envelope' },
    { reading: { goalOptional: true, expressions: named }, requests, until },
  )
  result.diagnostics.push(...diagnostics)
  if (!job) return
  const { problem } = job
  const names = named ?? model!.states!
  const last = to ?? model!.horizon
  if (problem.horizon === Infinity) throw invalid('The horizon is open. Say where the trace is to end, with “to”.')
  if (from > last)
    throw invalid(
      `The trace would start at ${brief(from, 15)}, after its end at ${brief(last, 15)}. Give an earlier “from”.`,
    )
  if (points * names.length > MAX_TRACED.values)
    throw invalid(
      `A trace can have at most ${MAX_TRACED.values} values, and ${points} points of ${names.length} series are more. Ask for fewer.`,
    )
  const times = Array.from({ length: points }, (_, i) =>
    i === points - 1 && i > 0 ? last : from + ((last - from) * i) / Math.max(1, points - 1),
  )
  const settings = withDefaults({ ...others, method: 'envelope' })
  const end = each ? endOf(problem)! : { ...placeOf(last, problem.period), blur: 0 }
  const levels = new Levels(problem, new Meter(hooks, settings.timeLimit), settings, {
    everywhere: true,
    inclusive: !each,
    end,
  })
  for (let level = 1; ; level++) {
    const pass = trying(() => levels.pass())
    const reached = pass instanceof Trouble ? levels.latest! : pass
    Object.assign(result, read(reached, names, times, each, named !== undefined))
    const sizes = result.series.map(({ values }) => maxOf(values.filter(Number.isFinite), Math.abs))
    const excesses = result.series.map(({ errors }, s) =>
      maxOf(
        errors.filter((error) => error > 0),
        (error) => error / targetFor(settings, sizes[s]),
      ),
    )
    const excess = maxOf(excesses, (each) => each)
    const goesOn =
      !(pass instanceof Trouble) && excess > 1 && level < MAX_LEVELS && levels.tighten(Math.max(1e-4, 0.2 / excess))
    if (goesOn) continue
    result.diagnostics.push(...reached.lookout.warnings.map((warning) => warning.toDiagnostic('warning')))
    if (pass instanceof Trouble) throw pass
    const message = `The values of ${names[excesses.indexOf(excess)]} may miss the target; their errors say by how much. Ask for less accuracy or, if they are near zero, give an absolute target (atol).`
    if (excess > 1) result.diagnostics.push(new Trouble('limit-reached', message).toDiagnostic('warning'))
    return
  }
}

const invalid = (message: string): Trouble => new Trouble('invalid-option', message)

function checkRequest({ of, from, to, points, each }: TraceOptions): void {
  if (of != null && !(Array.isArray(of) && of.every((text) => typeof text === 'string')))
    throw invalid('The option of must be a list of expressions, as text.')
  for (const [name, time] of Object.entries({ from, to }))
    if (time != null && !(typeof time === 'number' && time >= 0 && time < Infinity))
      throw invalid(`The option ${name} must be a time, zero or more.`)
  if (!Number.isInteger(points) || points! < 1 || points! > MAX_TRACED.points)
    throw invalid(`The option points must be a whole number from 1 to ${MAX_TRACED.points}, not ${String(points)}.`)
  if (each != null && !['min', 'max', 'mean'].includes(each))
    throw invalid('The option each must be one of min, max, mean.')
}

/** Those that were asked for, or every state. */
function expressionsOf({ expressions, slow, fast }: Model): Expr[] {
  if (expressions.length > 0) return expressions
  return [
    ...slow.map((_, index) => ({ op: 'slow' as const, index })),
    ...fast.map((_, index) => ({ op: 'fast' as const, index })),
  ]
}

function requestFor(expression: Expr, each: TraceOptions['each']): Request {
  const shared = { name: 'a traced expression', window: null }
  if (!each) return { ...shared, expression: () => expression, at: 'end' }
  if (each === 'mean') return { ...shared, integrand: expression, expression: (sum) => sum, at: 'end' }
  return {
    ...shared,
    integrand: expression,
    expression: () => (each === 'max' ? expression : operation('neg', expression)),
    at: 'peak',
  }
}

/** The period that holds a time. One that only rounding parts from the start of a period lies on it. */
function placeOf(time: number, period: number): { index: number; phase: number } {
  const index = Math.floor((time / period) * (1 + 4 * EPSILON))
  return { index, phase: Math.max(0, time - index * period) }
}

function read(
  pass: Pass,
  names: string[],
  times: number[],
  each: TraceOptions['each'],
  named: boolean,
): Pick<Trace, 'time' | 'series'> {
  const { period: length } = pass.workshop.problem
  const series = names.map((name) => ({ name, values: [] as number[], errors: [] as number[] }))
  const places = times
    .map((time) => placeOf(time, length))
    .map((place) => ({ ...place, index: Math.min(place.index, pass.end!.index) }))
  let count = 0
  for (const period of periodsOf(pass, [...new Set(places.map(({ index }) => index))])) {
    const phases: number[] = []
    for (; places[count]?.index === period.tape.place.index; count++) phases.push(places[count].phase)
    const statistics = each && series.map((_, q) => statisticOf(pass, period, q, each))
    for (const row of statistics ? phases.map(() => statistics) : valuesAt(pass, period, phases, named))
      row.forEach(([value, error], s) => {
        series[s].values.push(value)
        series[s].errors.push(error + 4 * EPSILON * Math.abs(value))
      })
  }
  return { time: times.slice(0, count), series }
}

type Valued = [value: number, error: number]

function valuesAt(
  { workshop: { flow, derivative, problem } }: Pass,
  { tape, errors }: Period,
  phases: number[],
  named: boolean,
): Valued[][] {
  const blur = problem.period * (ON_EVENT + 4 * EPSILON * tape.place.index)
  let [leg, step] = [0, 0]
  const snapped = phases.map((phase) => {
    while (tape.legs[leg + 1]?.from <= phase + blur) leg++
    return Math.max(phase, tape.legs[leg].from)
  })
  return flow.sample(tape, snapped, true).map((x, i) => {
    while (errors[step].until < snapped[i]) step++
    const { sizes } = errors[Math.min(step + 1, errors.length - 1)]
    if (!named) return Array.from(x, (value, k): Valued => [value, sizes[k]])
    return problem.quantities.map(({ value }): Valued => {
      const reading = trying(() => derivative.read(value, tape.place, tape.legs[0].modes, phases[i], x, false))
      return reading instanceof Trouble ? [NaN, NaN] : [reading.value, absoluteDot(reading.byState, sizes)]
    })
  })
}

function statisticOf(
  { workshop }: Pass,
  { tape, errors }: Period,
  q: number,
  each: NonNullable<TraceOptions['each']>,
): Valued {
  const { problem, derivative, peaks } = workshop
  const { sizes } = errors.at(-1)!
  const integral = problem.model.slow.length + q
  if (each === 'mean') {
    const change = sizes.map((size, k) => (k === integral ? 0 : size))
    const tangent = { change, gain: change.map(() => 0), withErrors: true }
    derivative.forward(tape, [tangent])
    return [
      tape.gain[integral] / tape.until,
      (2 * Math.max(Math.abs(change[integral]), Math.abs(tangent.gain[integral])) + tape.noise[integral]) / tape.until,
    ]
  }
  const peak = peaks[q]!.find(tape)!
  const { place, legs, until, end } = peak.cut().tape
  const { byState } = derivative.read(problem.quantities[q].value, place, legs.at(-1)!.modes, until, end, false)
  return [each === 'max' ? peak.value : -peak.value, absoluteDot(byState, sizes)]
}
