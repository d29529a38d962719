/** What a sweep varies, as it stands in the dialog's fields. */
import { optionName } from '../../shared/analysis/settings.ts'
import { formatNumber, isNumber } from '../../shared/format.ts'
import { COMMA_ADVICE, groupsThousands, mixesSeparators } from '../../shared/number-list.ts'
import type { Axis, RunRequest } from '../../shared/records.ts'
import { listConstants } from '../../solver/model/editor.ts'
import { parseNumber } from './fields.ts'
import { parametersFirst } from './run-form.ts'

export type Spacing = 'list' | 'linear' | 'log'

export interface AxisForm {
  /** A `Variable`'s `value`. */
  variable: string
  spacing: Spacing
  list: string
  from: string
  to: string
  count: string
}

/** Something that can be varied, with values to start from. */
export interface Variable {
  value: string
  label: string
  kind: Axis['kind']
  name: string
  suggestion: Partial<AxisForm>
}

const brief = (value: number): string => formatNumber(value, 4)

function option(key: string, label: string, values: number[]): Variable {
  const name = optionName(key)
  return {
    value: `option ${name}`,
    label,
    kind: 'option',
    name,
    suggestion: { spacing: 'list', list: values.map(brief).join(', ') },
  }
}

function parameter(name: string, value: number, discrete?: boolean): Variable {
  const [from, to] = value === 0 ? [0, 1] : [value / 2, 1.5 * value]
  // The size of an array stays whole, and shows its order, when it is doubled.
  const suggestion: Partial<AxisForm> = discrete
    ? { spacing: 'list', list: [value, 2 * value, 4 * value].map(brief).join(', ') }
    : { spacing: 'linear', from: brief(from), to: brief(to), list: brief(value) }
  return { value: `parameter ${name}`, label: name, kind: 'parameter', name, suggestion }
}

export function variablesOf({ modelText, options }: RunRequest): Variable[] {
  const constants = listConstants(modelText, options?.set)
  const halvings = (kind: string): number[] =>
    [10, 20, 40, 80].map((steps) => (constants.find((constant) => constant.kind === kind)?.value ?? 1) / steps)
  return [
    ...parametersFirst(constants).map(({ name, value, discrete }) => parameter(name, value ?? 0, discrete)),
    option('macroStep', 'macro step K', halvings('horizon')),
    option('microStep', 'micro step k', halvings('period')),
    option('degree', 'degree', [1, 2, 3]),
    option('beta', 'marking factor β', [1, 1.2, 1.5, 2]),
    option('rtol', 'relative target', [1e-3, 1e-5, 1e-7]),
    option('atol', 'absolute target', [1e-3, 1e-5, 1e-7]),
  ]
}

export function axisFor({ value, suggestion }: Variable): AxisForm {
  return { variable: value, spacing: 'list', list: '', from: '', to: '', count: '11', ...suggestion }
}

/** `values` is as the command line takes them. */
export type ReadAxis = { values: string; count: number; problem?: undefined } | { problem: string }

function readList(list: string): ReadAxis {
  if (groupsThousands(list) || mixesSeparators(list))
    return { problem: `${COMMA_ADVICE} Put a space after each comma.` }
  const values = list
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseNumber)
  if (values.length === 0 || !values.every(isNumber))
    return { problem: 'Give numbers with commas between them, such as 0.1, 0.2, 0.5.' }
  if (new Set(values).size < values.length) return { problem: 'Give each value once.' }
  return { values: values.join(), count: values.length }
}

export function readAxis({ spacing, list, ...range }: AxisForm): ReadAxis {
  if (spacing === 'list') return readList(list)
  const [from, to, count] = [range.from, range.to, range.count].map(parseNumber)
  if (!isNumber(from) || !isNumber(to) || from === to) return { problem: 'Give two different numbers for the ends.' }
  if (!isNumber(count) || !Number.isInteger(count) || count < 2)
    return { problem: 'Give a whole number of values, 2 or more.' }
  if (spacing === 'log' && !(from > 0 && to > 0)) return { problem: 'A logarithmic range needs positive ends.' }
  return { values: `${from}:${to}:${count}${spacing === 'log' ? ':log' : ''}`, count }
}
