import { checkOptions } from '../../solver/options.ts'
import type { ModelSummary, SolveOptions } from '../../solver/types.ts'
import { formatExact } from '../format.ts'
import type { RunRow } from '../records.ts'
import { goalsOf, goalStatement } from './goals.ts'

export interface Setting {
  kind: 'model' | 'parameter' | 'option' | 'version'
  /** An option is spelt as at the command line, without its dashes. */
  name: string
  value: string
}

export interface DifferingSetting extends Omit<Setting, 'value'> {
  /** One for each run; null where a run has no such setting, or left the option at its default. */
  values: (string | null)[]
}

const HASH_DIGITS = 8

/** `macroStep` gives `macro-step`. */
export function optionName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)
}

export function settingText(value: number | string | boolean): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  return typeof value === 'number' ? formatExact(value) : value
}

/** The options that say how to solve, as opposed to what. */
export function solverOptions({
  set: _set,
  goal: _goal,
  addGoals: _addGoals,
  name: _name,
  ...options
}: SolveOptions): Setting[] {
  return Object.entries(options)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => ({ kind: 'option', name: optionName(key), value: settingText(value) }))
}

/** Why the solver would refuse these options. Each message has the names of those that it is about. */
export function objectionsTo(options: SolveOptions): string[] {
  return checkOptions(options).flatMap(({ severity, message }) => (severity === 'error' ? [message] : []))
}

/** As they were asked for: a summary has numbers also where there is no period, or no end was given. */
export function spanOf({
  period,
  periodSource,
  horizon,
  untilSettled,
}: ModelSummary): Record<'period' | 'horizon', number | string> {
  return { period: periodSource === 'none' ? 'none' : period, horizon: untilSettled ? 'inf' : horizon }
}

/** Everything that decides a run's result. */
export function settingsOf(run: RunRow): Setting[] {
  const { model } = run
  const ofModel = {
    model: run.modelName,
    'model text': run.modelHash.slice(0, HASH_DIGITS),
    ...(model && { goal: goalsOf(run).map(goalStatement).join('; '), ...spanOf(model) }),
  }
  const listed = (kind: Setting['kind'], values: Record<string, string | number>): Setting[] =>
    Object.entries(values).map(([name, value]) => ({ kind, name, value: settingText(value) }))
  return [
    ...listed('model', ofModel),
    ...listed('parameter', run.parameters),
    ...solverOptions({ method: 'auto', ...run.options }),
    ...listed('version', { version: run.versions.twoscale }),
  ]
}

const KIND_ORDER: Setting['kind'][] = ['model', 'parameter', 'option', 'version']

export function differingSettings(runs: RunRow[]): DifferingSetting[] {
  const rows = new Map<string, DifferingSetting>()
  runs.forEach((run, i) => {
    for (const { kind, name, value } of settingsOf(run)) {
      const row = rows.get(`${kind} ${name}`) ?? { kind, name, values: runs.map(() => null) }
      row.values[i] = value
      rows.set(`${kind} ${name}`, row)
    }
  })
  return [...rows.values()]
    .filter(({ values }) => new Set(values).size > 1)
    .sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind))
}
