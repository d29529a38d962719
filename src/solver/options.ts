import { clamp } from './algebra/vector.ts'
import type { Diagnostic, Method, SolveOptions, Weights } from './types.ts'

export const MAX_DEGREE = 8
export const MAX_LEVELS = 60

const METHODS: Method[] = ['auto', 'envelope', 'adaptive', 'uniform', 'resolved']
const WEIGHTS: Weights[] = ['local', 'patch']
/** Options of the command line that the solver has no use for. */
const IGNORED = ['tag', 'tags', 'save', 'noSave', 'archive', 'json']

type Rule = [accepts: (value: unknown) => boolean, expected: string]

const number = (accepts: (value: number) => boolean, expected: string): Rule => [
  (value) => typeof value === 'number' && accepts(value),
  expected,
]
const whole = (most: number): Rule =>
  number((value) => Number.isInteger(value) && value >= 1 && value <= most, `a whole number from 1 to ${most}`)
const oneOf = (choices: string[]): Rule => [
  (value) => choices.includes(value as string),
  `one of ${choices.join(', ')}`,
]
const POSITIVE = number((value) => value > 0 && value < Infinity, 'a positive number')
const NOT_NEGATIVE = number((value) => value >= 0 && value < Infinity, 'zero or a positive number')
const TEXT: Rule = [(value) => typeof value === 'string', 'text']

const RULES: Record<keyof SolveOptions, Rule> = {
  rtol: NOT_NEGATIVE,
  atol: NOT_NEGATIVE,
  method: oneOf(METHODS),
  degree: whole(MAX_DEGREE),
  macroStep: POSITIVE,
  microStep: POSITIVE,
  levels: whole(MAX_LEVELS),
  weights: oneOf(WEIGHTS),
  beta: POSITIVE,
  periodicTol: number((value) => value > 0 && value < 1, 'a number between 0 and 1'),
  timeLimit: number((value) => value > 0, 'a positive number of seconds'),
  resolveLimit: number((value) => value >= 0, 'zero or a positive number'),
  sensitivities: [(value) => typeof value === 'boolean', 'true or false'],
  name: TEXT,
  goal: TEXT,
  addGoals: [(value) => Array.isArray(value) && value.every((goal) => typeof goal === 'string'), 'a list of texts'],
  set: [(value) => typeof value === 'object' && !Array.isArray(value), 'an object of names and numbers'],
}

/** The options with their defaults. */
export interface Settings extends SolveOptions {
  rtol: number
  atol: number
  method: Method
  weights: Weights
  beta: number
  resolveLimit: number
}

export function checkOptions(options: SolveOptions): Diagnostic[] {
  const diagnostics: Diagnostic[] = []
  const report = (message: string, severity: Diagnostic['severity'] = 'error'): number =>
    diagnostics.push({ severity, code: 'invalid-option', message })
  for (const [name, value] of Object.entries(options)) {
    if (value == null || IGNORED.includes(name)) continue
    const [accepts, expected] = Object.hasOwn(RULES, name) ? RULES[name as keyof SolveOptions] : []
    const shown =
      typeof value === 'number' ? String(value) : typeof value === 'string' ? `"${value}"` : `a ${typeof value}`
    if (!accepts) report(`There is no option ${name}. The options are ${Object.keys(RULES).join(', ')}.`, 'warning')
    else if (!accepts(value)) report(`The option ${name} must be ${expected}, not ${shown}.`)
  }
  const { rtol, atol, weights, degree, method } = withDefaults(options)
  if (rtol === 0 && atol === 0) report('No error bar can meet a target of zero. Give a positive rtol or atol.')
  if (weights === 'patch' && (degree ?? 1) !== 1 && method !== 'resolved')
    report('Patch weights exist for degree 1 only. Use degree 1, or local weights.')
  return diagnostics
}

export function withDefaults(options: SolveOptions): Settings {
  const given: SolveOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value != null))
  const rtol = given.atol === undefined ? 1e-5 : 0
  return { rtol, atol: 0, method: 'auto', weights: 'local', beta: 1.2, resolveLimit: 1e8, ...given }
}

/** The largest error bar that meets the target. */
export function targetFor({ rtol, atol }: Settings, result: number): number {
  return atol + rtol * Math.abs(result)
}

/** The target as a relative accuracy, which steers the choice of schemes. Before there is a result, it is taken to be 1. */
export function accuracyOf(settings: Settings, result = 1): number {
  return clamp(targetFor(settings, result) / Math.abs(result), 1e-14, 1e-2)
}
