/** The shapes of requests. Whether an option's value makes sense is for the solver to say. */
import * as v from 'valibot'
import { isRunSortKey, RUN_METHODS, RUN_SORT_COLUMNS, RUN_STATUSES } from '../../shared/records.ts'
import type { RunFilter, RunSortKey } from '../../shared/records.ts'
import { MOST_ELEMENTS, MOST_PINS, MOST_SHOWN } from '../../shared/view/view.ts'
import type { SolveOptions } from '../../solver/types.ts'

const MAX_LIST = 1000
const MAX_IDS = 100_000
/** Wider than any screen. */
const MAX_COLUMNS = 10_000

export const line = v.pipe(v.string(), v.maxLength(1000))
export const notes = v.pipe(v.string(), v.maxLength(1_000_000))
export const lines = v.pipe(v.array(line), v.maxLength(MAX_LIST))
export const flag = v.optional(v.boolean())
export const ids = v.pipe(v.array(v.pipe(line, v.nonEmpty())), v.maxLength(MAX_IDS))

const number = v.optional(v.pipe(v.number(), v.finite()))
const count = v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(0)))

// Valibot's own record drops `constructor` and `__proto__`, which are ordinary names in a model.
const numbersByName = v.custom<Record<string, number>>(
  (value) =>
    typeof value === 'object' && !!value && !Array.isArray(value) && Object.values(value).every(Number.isFinite),
  'Give a number for each name.',
)

export const overrides = v.strictObject({
  set: v.optional(numbersByName),
  goal: v.optional(v.string()),
  addGoals: v.optional(v.array(v.string())),
})

const options = v.strictObject({
  ...overrides.entries,
  rtol: number,
  atol: number,
  method: v.optional(v.picklist(['auto', ...RUN_METHODS])),
  degree: number,
  macroStep: number,
  microStep: number,
  levels: number,
  weights: v.optional(v.picklist(['local', 'patch'])),
  beta: number,
  periodicTol: number,
  timeLimit: number,
  resolveLimit: number,
  sensitivities: flag,
  name: v.optional(line),
} satisfies Record<keyof SolveOptions, unknown>)

export const model = v.object({ modelText: v.string(), fileName: v.optional(line) })

export const runRequest = v.object({
  ...model.entries,
  options: v.optional(options),
  tags: v.optional(lines),
  rerunOf: v.optional(line),
})

export const sweepRequest = v.object({
  ...v.omit(runRequest, ['rerunOf']).entries,
  name: v.optional(line),
  /** `text` is as on the command line: `damping=0:1:11`, `macro-step=1000,500`. */
  axes: v.pipe(v.array(v.object({ kind: v.picklist(['parameter', 'option']), text: v.string() })), v.maxLength(100)),
})

export const runFilter = v.object({
  search: v.optional(line),
  models: v.optional(lines),
  statuses: v.optional(v.array(v.picklist(RUN_STATUSES))),
  methods: v.optional(v.array(v.picklist(RUN_METHODS))),
  tags: v.optional(lines),
  starred: flag,
  parameters: v.optional(v.pipe(v.array(v.object({ name: line, min: number, max: number })), v.maxLength(100))),
  studyId: v.optional(line),
  bin: flag,
} satisfies Record<keyof RunFilter, unknown>)

const sortKey = v.custom<RunSortKey>(
  (key) => typeof key === 'string' && isRunSortKey(key),
  `Sort by ${RUN_SORT_COLUMNS.join(', ')} or parameter:NAME.`,
)

export const runQuery = v.object({
  ...runFilter.entries,
  sort: v.optional(v.object({ key: sortKey, descending: flag })),
  offset: count,
  limit: count,
})

export const caption = v.object({ name: v.optional(line), notes: v.optional(notes) })

export const runEdit = v.object({
  ...caption.entries,
  starred: flag,
  referenceId: v.nullish(line),
  tags: v.optional(lines),
  addTags: v.optional(lines),
  removeTags: v.optional(lines),
})

export const comparison = v.object({ id: v.optional(line), name: line, notes: v.optional(notes), runIds: ids })

const time = v.pipe(v.number(), v.finite(), v.minValue(0))
const periodIndex = v.pipe(time, v.integer())
const stretch = v.pipe(
  v.strictObject({ from: time, to: time }),
  v.check(({ from, to }) => from < to, 'Give a “from” that lies before “to”.'),
)

export const look = v.strictObject({
  of: v.pipe(v.array(line), v.nonEmpty(), v.maxLength(MOST_ELEMENTS)),
  over: v.union([stretch, v.strictObject({ period: periodIndex })]),
  columns: v.pipe(v.number(), v.minValue(2), v.maxValue(MAX_COLUMNS)),
  meansOnly: flag,
})

export const view = v.strictObject({
  of: v.optional(v.pipe(v.array(line), v.maxLength(MOST_SHOWN))),
  range: v.optional(stretch),
  at: v.optional(time),
  pins: v.optional(v.pipe(v.array(periodIndex), v.maxLength(MOST_PINS))),
  across: v.optional(line),
  up: v.optional(line),
})
