/** A run's settings as they stand in the editor's fields, which may be empty or half typed. */
import { objectionsTo } from '../../shared/analysis/settings.ts'
import { formatExact } from '../../shared/format.ts'
import type { ConstantInfo } from '../../solver/model/editor.ts'
import type { Method, SolveOptions, Weights } from '../../solver/types.ts'
import { numberProblem, parseNumber } from './fields.ts'

export const DEFAULT_RTOL = 1e-5

/** `unset` says what an empty field means. */
export const NUMBER_OPTIONS = [
  { key: 'rtol', label: 'Relative target', unset: 'default' },
  { key: 'atol', label: 'Absolute target', unset: '0' },
  { key: 'degree', label: 'Degree', unset: 'automatic' },
  { key: 'levels', label: 'Levels', unset: 'until converged' },
  { key: 'macroStep', label: 'First macro step K', unset: 'automatic' },
  { key: 'microStep', label: 'First micro step k', unset: 'automatic' },
  { key: 'beta', label: 'Marking factor β', unset: '1.2' },
  { key: 'periodicTol', label: 'Periodicity tolerance', unset: 'automatic' },
  { key: 'timeLimit', label: 'Time limit, seconds', unset: 'none' },
  { key: 'resolveLimit', label: 'Resolve limit', unset: '1e8' },
] as const

export type NumberOption = (typeof NUMBER_OPTIONS)[number]['key']

export interface RunForm extends Partial<Record<NumberOption, string>> {
  /** A list, since `__proto__` is a parameter's name like any other. */
  set: [name: string, text: string][]
  goal: string
  /** With semicolons between them. A draft of version 0.1 lacks it. */
  addGoals?: string
  method: Method
  weights: Weights
  sensitivities: boolean
  name: string
  tags: string
}

/** The run's name stays behind, so that the changed run does not pass for the old one. */
export function toForm(options: SolveOptions = {}, tags: string[] = []): RunForm {
  const numbers = NUMBER_OPTIONS.flatMap(({ key }) =>
    options[key] === undefined ? [] : [[key, formatExact(options[key])]],
  )
  return {
    ...Object.fromEntries(numbers),
    set: Object.entries(options.set ?? {}).map(([name, value]) => [name, formatExact(value)]),
    goal: options.goal ?? '',
    addGoals: options.addGoals?.join('; ') ?? '',
    method: options.method ?? 'auto',
    weights: options.weights ?? 'local',
    sensitivities: options.sensitivities ?? false,
    name: '',
    tags: tags.join(', '),
  }
}

function numbersOf(fields: (readonly [string, string | undefined])[]): Record<string, number> {
  const parsed = fields.map(([name, text]) => [name, parseNumber(text)])
  return Object.fromEntries(parsed.filter(([, value]) => Number.isFinite(value)))
}

/** Leaves out what is at its default or is no number. */
export function toOptions(form: RunForm): SolveOptions {
  const set = numbersOf(form.set)
  const addGoals = (form.addGoals ?? '').split(';').flatMap((goal) => goal.trim() || [])
  return {
    ...numbersOf(NUMBER_OPTIONS.map(({ key }) => [key, form[key]])),
    ...(Object.keys(set).length > 0 && { set }),
    ...(form.goal.trim() && { goal: form.goal.trim() }),
    ...(addGoals.length > 0 && { addGoals }),
    ...(form.method !== 'auto' && { method: form.method }),
    ...(form.weights !== 'local' && { weights: form.weights }),
    ...(form.sensitivities && { sensitivities: true }),
    ...(form.name.trim() && { name: form.name.trim() }),
  }
}

/** Forgets the values of parameters that the model no longer has. */
export function restrictTo(form: RunForm, constants: { name: string }[]): RunForm {
  return { ...form, set: form.set.filter(([name]) => constants.some((constant) => constant.name === name)) }
}

/** Why the text of an option's field cannot be used, in the words of the form. */
export function optionProblem(form: RunForm, key: NumberOption): string | null {
  if (!form[key]?.trim()) return null
  const objection = objectionsTo(toOptions(form)).find((message) => new RegExp(`\\b${key}\\b`).test(message))
  const inLabels = (message: string): string =>
    NUMBER_OPTIONS.reduce(
      (text, { key, label }) => text.replace(new RegExp(`\\b${key}\\b`, 'g'), label[0].toLowerCase() + label.slice(1)),
      message.replace(`The option ${key} must`, 'Must'),
    )
  return numberProblem(form[key]) ?? (objection === undefined ? null : inLabels(objection))
}

/** About the first field that cannot be used. */
export function formProblem(form: RunForm): string | null {
  const fields = [
    ...form.set.map(([name, text]) => [name, numberProblem(text)]),
    ...NUMBER_OPTIONS.map(({ key, label }) => [label, optionProblem(form, key)]),
  ]
  return fields.find(([, problem]) => problem)?.join(': ') ?? null
}

/** The period and the horizon come last. */
export function parametersFirst<Constant extends ConstantInfo>(constants: Constant[]): Constant[] {
  return constants.toSorted((a, b) => Number(a.kind !== 'parameter') - Number(b.kind !== 'parameter'))
}
