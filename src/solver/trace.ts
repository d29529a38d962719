import { clamp, maxOf } from './algebra/vector.ts'
import type { Request } from './compile/problem.ts'
import { Levels } from './engines/envelope/levels.ts'
import { Replay } from './engines/envelope/periods.ts'
import { envelopeOf } from './engines/envelope/record.ts'
import { endOf } from './flow/horizon.ts'
import { Cancelled, Meter } from './meter.ts'
import type { Expr, Model } from './model/index.ts'
import { targetFor, withDefaults } from './options.ts'
import { diagnosticOf, prepare } from './prepare.ts'
import { brief, Trouble, trying } from './trouble.ts'
import type { SolveHooks, Trace, TraceOptions } from './types.ts'
import { placeOf, TIME_BLUR } from './view/place.ts'
import { Reader, requestFor, type Statistic } from './view/reader.ts'

const DEFAULT_POINTS = 201
/** Of times, and of values in all series together. */
export const MAX_TRACED = { points: 100_000, values: 5_000_000 }
const MAX_LEVELS = 6
/** The next level aims for this share of the target. An estimate is not trusted to ask for more than the second. */
const [AIM, STRONGEST] = [0.2, 1e-4]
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
  const { of, from = 0, to, points = DEFAULT_POINTS, each, ...others } = withoutNulls(options)
  checkRequest({ of, from, to, points, each })
  const named = of?.length ? of : undefined
  // A statistic needs the whole of the period that holds the last time.
  const until = (model: Model): number => {
    const [period, horizon] = [model.periodIndex, model.horizonIndex].map((index) => model.constants[index].value)
    const last = to ?? horizon
    return each && model.periodSource !== 'none' ? (placeOf(last, period).index + 1) * period : last
  }
  const requests = (model: Model): Request[] => expressionsOf(model).map((expression) => requestFor(expression, each))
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
  const meter = new Meter(hooks, settings.timeLimit)
  const levels = new Levels(problem, meter, settings, {
    everywhere: true,
    inclusive: !each,
    end,
  })
  /** What is said of the last finished level, if no finer one takes its place. */
  let doubts: Trace['diagnostics'] = []
  for (let level = 1, before = Infinity; ; level++) {
    const pass = trying(() => levels.pass())
    const reached = pass instanceof Trouble ? levels.latest! : pass
    const replay = new Replay(problem, meter, envelopeOf(reached, reached === pass), !each)
    const { trouble, ...found } = read(replay, names, times, each)
    const failure = pass instanceof Trouble ? pass : trouble
    // A finer level that fails takes nothing from the finished one.
    if (failure && level > 1) return void result.diagnostics.push(...doubts)
    Object.assign(result, found)
    const sizes = result.series.map(({ values }) => maxOf(values.filter(Number.isFinite), Math.abs))
    const excesses = result.series.map(({ errors }, s) =>
      maxOf(
        errors.filter((error) => error > 0),
        (error) => error / targetFor(settings, sizes[s]),
      ),
    )
    const excess = maxOf(excesses, (each) => each)
    // Errors that did not fall came from steps that were shorter than their tolerance asked for.
    const factor = clamp(AIM / excess, STRONGEST, excess > before / 2 ? Math.sqrt(STRONGEST) : 1)
    before = excess
    doubts = reached.lookout.warnings.map((warning) => warning.toDiagnostic('warning'))
    const message = `The values of ${names[excesses.indexOf(excess)]} may miss the target; their errors say by how much. Ask for less accuracy or, if they are near zero, give an absolute target (atol).`
    if (!failure && excess > 1) doubts.push(new Trouble('limit-reached', message).toDiagnostic('warning'))
    if (!failure && excess > 1 && level < MAX_LEVELS && levels.tighten(factor)) continue
    result.diagnostics.push(...doubts)
    if (failure) throw failure
    return
  }
}

function withoutNulls(options: TraceOptions): TraceOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null))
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

/** As far as the replay goes. */
function read(
  replay: Replay,
  names: string[],
  times: number[],
  each?: Statistic,
): Pick<Trace, 'time' | 'series'> & { trouble?: Trouble | null } {
  const { period: length, quantities, model } = replay.flow.problem
  const reader = new Reader(replay)
  const series = names.map((name) => ({ name, values: [] as number[], errors: [] as number[] }))
  // With no period, a statistic is of the whole run, its end included.
  const isWhole = each && model.periodSource === 'none'
  const places = times.map((time) => placeOf(isWhole ? 0 : time, length))
  let count = 0
  let trouble: Trouble | null | undefined
  for (let next = 0; count === next && places[next]?.index < replay.count;) {
    const { index } = places[next]
    const period = trying(() => replay.period(index))
    trouble = period instanceof Trouble ? period : period.trouble
    if (period instanceof Trouble || (period.trouble && each)) break
    const phases: number[] = []
    for (; places[next]?.index === index; next++)
      if (!period.trouble || places[next].phase <= period.tape.until) phases.push(places[next].phase)
    const statistics = each && names.map((_, q) => reader.statistic(period, q, each))
    const rows = statistics
      ? phases.map(() => statistics)
      : reader
          .moments(period.tape, phases, length * (ON_EVENT + TIME_BLUR * index))
          .map((moment) => quantities.map(({ value }) => reader.value(period, value, moment)))
    for (const row of rows)
      row.forEach(([value, error], s) => {
        series[s].values.push(value)
        series[s].errors.push(error)
      })
    count += rows.length
  }
  return { time: times.slice(0, count), series, trouble: count < times.length ? trouble : null }
}
