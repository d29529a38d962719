import fc from 'fast-check'

// SQLite and JSON both write −0 as 0.
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
const count = fc.nat(1e6)
const maybe = (arbitrary) => fc.option(arbitrary, { nil: null })
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 })
const vector = (length) => fc.array(number, { minLength: length, maxLength: length })
const record = (fields, requiredKeys) =>
  fc.record(fields, { noNullPrototype: true, ...(requiredKeys && { requiredKeys }) })
const numbers = (keys) => record(Object.fromEntries(keys.split(' ').map((key) => [key, number])))
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('__proto__', 'constructor', "'; --", '\ufeff\0γ'))
const values = few(fc.tuple(text, number)).map(Object.fromEntries)
const method = fc.constantFrom('envelope', 'adaptive', 'uniform', 'resolved')

const level = record({
  method,
  degree: fc.integer({ min: 1, max: 8 }),
  macroSteps: count,
  effort: count,
  cumulativeEffort: fc.maxSafeNat(),
  value: number,
  estimate: maybe(numbers('macro micro microAdjoint averaging layer drift ripple total absolute')),
  errorBar: maybe(number),
  threshold: maybe(number),
})

const step = fc
  .tuple(
    numbers('start end macro micro microAdjoint averaging'),
    fc.oneof(fc.constant([0, 0.5, 1]), few(number)),
    fc.constantFrom('macro', 'micro', 'both', null),
    record({ kind: fc.constantFrom('block', 'periods') }, []),
  )
  .map(([parts, microNodes, marked, kind]) => ({ ...kind, ...parts, microNodes, marked }))

const detail = record({
  steps: fc.array(step, { maxLength: 5 }),
  path: few(
    record({ time: number, node: fc.boolean(), slow: vector(2), adjoint: maybe(vector(2)), multiplier: maybe(number) }),
  ),
  orbits: few(record({ time: number, phases: vector(3), fast: fc.tuple(vector(3)) })),
})

const diagnostic = record(
  {
    severity: fc.constantFrom('error', 'warning'),
    code: fc.constantFrom('blow-up', 'weak-separation'),
    message: text,
    line: count,
    column: count,
    length: count,
    time: number,
  },
  ['severity', 'code', 'message'],
)

const fields = record({
  name: text,
  modelText: text,
  status: fc.constantFrom('converged', 'completed', 'unconverged', 'failed', 'cancelled'),
  method,
  model: record({
    title: maybe(text),
    slow: fc.tuple(text, text),
    fast: fc.tuple(text),
    period: number,
    horizon: number,
    goal: record({ kind: fc.constantFrom('final', 'time'), text }),
    reference: maybe(number),
  }),
  options: record({ rtol: number, set: values, goal: text, sensitivities: fc.boolean() }, []),
  tags: fc.subarray(['b', 'a', 'γ δ', '=1+1']),
  parameters: values,
  result: maybe(number),
  errorBar: maybe(number),
  budget: maybe(numbers('macro micro averaging rounding')),
  work: record({ microSteps: count, evaluations: fc.maxSafeNat(), periods: count }, ['microSteps', 'evaluations']),
  seconds: number,
  diagnostics: few(diagnostic),
  partial: detail,
})

const sensitivities = fc.oneof(
  fc.constant({}),
  record({ sensitivities: values, sensitivityMethod: fc.constant('adjoint') }),
)

const goal = record(
  { name: maybe(text), text, result: maybe(number), errorBar: maybe(number), sensitivities: values },
  ['name', 'text', 'result', 'errorBar'],
)
const goals = record({ goals: fc.array(goal, { minLength: 1, maxLength: 3 }) }, [])

/** Any finished run that the types allow, in the form that `record` of helpers.ts takes. */
export const anyRun = fc
  .tuple(fields, sensitivities, goals, few(fc.tuple(level, detail)))
  .map(([run, extra, goals, pairs]) => ({
    ...run,
    ...goals,
    ...extra,
    levels: pairs.map(([level]) => level),
    details: pairs.map(([, detail]) => detail),
  }))

export const anyEdit = record({ notes: text, starred: fc.boolean(), binned: fc.boolean(), inStudy: fc.boolean() })
