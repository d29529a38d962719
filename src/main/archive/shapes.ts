/** What the strict tables cannot enforce themselves: words from a fixed list, ids, times, and the inside of JSON. */
import * as v from 'valibot'
import { orbitStates, pathStates } from '../../shared/analysis/states.ts'
import { RUN_METHODS, RUN_STATUSES } from '../../shared/records.ts'
import { MAX_DEGREE } from '../../solver/options.ts'
import type { ModelSummary } from '../../solver/types.ts'

const id = v.pipe(v.string(), v.uuid(), v.regex(/^[^A-Z]*$/))
const time = v.pipe(v.string(), v.isoTimestamp(), v.regex(/Z$/))
const number = v.nullable(v.number())
const names = v.array(v.string())
const method = v.picklist(RUN_METHODS)

// Plain loops: a large import holds many millions of numbers.
const isVector = (value: unknown, length?: number): boolean =>
  Array.isArray(value) &&
  value.length === (length ?? value.length) &&
  value.every((entry) => entry === null || typeof entry === 'number')
const vector = (length?: number): v.GenericSchema => v.custom((value) => isVector(value, length))

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const namedNumbers = v.custom((value) => isRecord(value) && isVector(Object.values(value)))

const NUMBER_OPTIONS = 'rtol atol degree macroStep microStep levels beta periodicTol timeLimit resolveLimit'.split(' ')

const options = v.pipe(
  v.custom<Record<string, unknown>>(isRecord),
  v.object({
    ...v.entriesFromList(NUMBER_OPTIONS, v.nullish(v.number())),
    set: v.nullish(namedNumbers),
    goal: v.nullish(v.string()),
    addGoals: v.nullish(names),
    method: v.nullish(v.union([method, v.literal('auto')])),
    weights: v.nullish(v.picklist(['local', 'patch'])),
    sensitivities: v.nullish(v.boolean()),
  }),
)

const model = v.object({
  title: v.nullable(v.string()),
  slow: names,
  fast: names,
  states: v.optional(names),
  periodSource: v.optional(v.picklist(['given', 'found', 'none'])),
  untilSettled: v.optional(v.literal(true)),
  period: v.number(),
  horizon: v.number(),
  goal: v.object({ kind: v.picklist(['final', 'integral', 'mean', 'time', 'max', 'min']), text: v.string() }),
  reference: number,
})

export const runShape = v.object({
  id,
  status: v.picklist(RUN_STATUSES),
  method,
  model: v.nullable(model),
  options,
  budget: v.nullable(v.object({ macro: number, micro: number, averaging: number, rounding: number })),
  goals: v.optional(v.array(v.object({ sensitivities: v.optional(namedNumbers) }))),
  drifting: v.optional(names),
  levels: v.array(v.object({ method })),
  sensitivityMethod: v.optional(v.picklist(['adjoint', 'finite-differences'])),
  diagnostics: v.array(v.object({ severity: v.picklist(['error', 'warning']), code: v.pipe(v.string(), v.slug()) })),
  createdAt: time,
  startedAt: v.nullable(time),
  finishedAt: v.nullable(time),
  deletedAt: v.nullable(time),
  rerunOf: v.nullable(id),
  study: v.nullable(v.object({ id, point: v.number() })),
})

const step = v.object({
  kind: v.optional(v.picklist(['block', 'periods'])),
  microNodes: vector(),
  marked: v.nullable(v.picklist(['macro', 'micro', 'both'])),
})

export function detailShape(model: ModelSummary | null): v.GenericSchema {
  const [slowStates, fastStates] = [pathStates(model).length, orbitStates(model).length]
  const orbit = v.pipe(
    v.object({ phases: v.array(number), fast: v.pipe(v.array(v.unknown()), v.length(fastStates)) }),
    v.check(({ phases, fast }) => fast.every((values) => isVector(values, phases.length))),
  )
  return v.object({
    steps: v.array(step),
    path: v.array(v.object({ slow: vector(slowStates), adjoint: v.nullable(vector(slowStates)) })),
    orbits: v.array(orbit),
  })
}

export function envelopeShape(model: ModelSummary | null, reach?: number): v.GenericSchema {
  const states = vector(model?.states?.length ?? 0)
  const whole = (least: number, most = Infinity): v.GenericSchema<number> =>
    v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most))
  const block = v.pipe(
    v.object({ stride: whole(1), nodes: v.array(v.number()), gains: v.array(states) }),
    v.check(({ nodes, gains }) => nodes.length === gains.length),
  )
  const errors = v.pipe(v.array(states), v.nonEmpty())
  const link = v.object({
    from: whole(0),
    to: whole(1),
    start: states,
    errors,
    scale: states,
    block: v.optional(block),
  })
  return v.object({
    tolerance: v.pipe(v.number(), v.gtValue(0)),
    degree: whole(1, MAX_DEGREE),
    lastPhase: v.pipe(v.number(), v.minValue(0)),
    reach: v.literal(reach ?? NaN),
    links: v.pipe(
      v.array(link),
      v.nonEmpty(),
      v.check((links) => links.every(({ from, to }, n) => from === (links[n - 1]?.to ?? 0) && to >= from)),
    ),
  })
}

const axisValues = v.array(v.union([v.number(), v.string()]))
const axis = v.object({
  kind: v.picklist(['parameter', 'option']),
  name: v.string(),
  values: axisValues,
  log: v.optional(v.boolean()),
})

export const studyShape = v.pipe(
  v.object({
    id,
    kind: v.picklist(['sweep', 'reproduction']),
    axes: v.array(axis),
    options,
    points: v.array(v.object({ index: v.number(), values: axisValues })),
    createdAt: time,
    deletedAt: v.nullable(time),
  }),
  v.check(({ axes, points }) => points.every(({ index, values }, at) => index === at && values.length === axes.length)),
  v.check(
    ({ kind, axes, points }) => kind !== 'sweep' || points.length === axes.reduce((n, a) => n * a.values.length, 1),
  ),
)

export const comparisonShape = v.object({ id, createdAt: time })
