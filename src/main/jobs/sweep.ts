import type { Axis, AxisValue, Shard, Study, SweepRequest } from '../../shared/records.ts'
import { validate } from '../../solver/index.ts'
import { checkOptions } from '../../solver/options.ts'
import type { Diagnostic, ModelSummary, SolveOptions } from '../../solver/types.ts'
import { axisLabel, MOST_POINTS, optionName, refuseSize } from './axis.ts'
import { modelNameOf } from './blank-run.ts'
import { isError, refuse, RequestError } from './errors.ts'
import { checkShard } from './plan.ts'
import type { PlannedPoint, StudyPlan } from './types.ts'

export { parseAxis } from './axis.ts'

/** How many points are tried, at most, to find one at which the model can be read. */
const PROBES = 32

export function parseShard(text: string): Shard {
  const match = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)
  if (!match) refuse(`"${text}" is not a shard. Write I/N, as in 0/4 for the first of four.`)
  const [index, count] = [Number(match[1]), Number(match[2])]
  checkShard(index, count)
  return { index, count }
}

/** Refuses a sweep that is wrong as a whole. A value that the model cannot take only fails its own runs. */
export function planSweep(request: SweepRequest): StudyPlan {
  const { modelText, tags } = request
  const { name: optionsName, ...given } = request.options ?? {}
  const options = withoutBlanks(given)
  const axes = request.axes.map((axis) => (axis.kind === 'option' ? { ...axis, name: optionName(axis.name) } : axis))
  checkAxes(axes)
  const grid = combinations(axes)
  const modelName = modelNameOf(request, probe(modelText, options, axes, grid))
  const defaultName = `${modelName} over ${axes.map(axisLabel).join(' and ')}`
  const name = (request.name ?? optionsName)?.trim() || defaultName
  const points = grid.map((values): PlannedPoint => {
    const label = axes.map((axis, at) => `${axisLabel(axis)}=${values[at]}`).join(', ')
    const named = { ...optionsAt(options, axes, values), name: `${name === defaultName ? modelName : name}: ${label}` }
    return { label, values, request: { modelText, fileName: modelName, options: named, tags } }
  })
  checkOptionValues(axes, points)
  return { kind: 'sweep', name, axes, shared: { modelName, modelText, options }, points }
}

/** The plan that carries on a stored sweep. New runs get the tags that all of its runs have. */
export function planOfStudy(study: Study): StudyPlan {
  const { id, name, axes, modelText, modelName, options } = study
  if (modelText === null) refuse(`"${name}" is not a sweep. Start it again as it was first started.`)
  const tagLists = study.points.flatMap(({ run }) => (run ? [run.tags] : []))
  const tags = tagLists[0]?.filter((tag) => tagLists.every((list) => list.includes(tag)))
  return { ...planSweep({ name, axes, modelText, fileName: modelName ?? undefined, options, tags }), id }
}

/** So that the same sweep has the same id, however its caller spells "not given". */
function withoutBlanks({ set = {}, sensitivities, ...rest }: SolveOptions): SolveOptions {
  const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined))
  return { ...given, ...(Object.keys(set).length > 0 && { set }), ...(sensitivities && { sensitivities }) }
}

function checkAxes(axes: Axis[]): void {
  if (axes.length === 0) refuse('A sweep needs something to vary, as in --vary a=1,2,5 or --vary-option degree=1,2.')
  const points = axes.reduce((product, { values }) => product * values.length, 1)
  if (points > MOST_POINTS) refuseSize(points)
  for (const axis of axes) {
    const label = axisLabel(axis)
    if (axis.values.length === 0) refuse(`${label} has no values. Give it at least one.`)
    if (axes.some((other) => other !== axis && other.kind === axis.kind && other.name === axis.name))
      refuse(`${label} is varied twice. Put all of its values in one list.`)
    const seen = new Set<AxisValue>()
    for (const value of axis.values) {
      if (seen.has(value)) refuse(`${label} takes the value ${value} twice. Give each value once.`)
      if (axis.kind === 'parameter' && !Number.isFinite(value)) refuse(`"${value}" is not a number, as ${label} needs.`)
      seen.add(value)
    }
  }
}

function combinations(axes: Axis[]): AxisValue[][] {
  return axes.reduce<AxisValue[][]>((rows, axis) => rows.flatMap((row) => axis.values.map((v) => [...row, v])), [[]])
}

function optionsAt(base: SolveOptions, axes: Axis[], values: AxisValue[]): SolveOptions {
  const entries = (kind: Axis['kind']): [string, AxisValue][] =>
    axes.flatMap((axis, at): [string, AxisValue][] => (axis.kind === kind ? [[axis.name, values[at]]] : []))
  const set = { ...base.set, ...Object.fromEntries(entries('parameter')) } as Record<string, number>
  return { ...base, ...Object.fromEntries(entries('option')), ...(Object.keys(set).length > 0 && { set }) }
}

function probe(modelText: string, base: SolveOptions, axes: Axis[], grid: AxisValue[][]): ModelSummary | null {
  const count = Math.min(PROBES, grid.length)
  let first: RequestError | undefined
  for (let i = 0; i < count; i++) {
    const values = grid[Math.round((i * (grid.length - 1)) / Math.max(count - 1, 1))]
    const { model, diagnostics } = validate(modelText, optionsAt(base, axes, values))
    const errors = diagnostics.filter(isError)
    if (errors.length === 0) return model
    first ??= new RequestError(diagnostics)
    if (errors.some(({ code }) => code === 'syntax' || code === 'unknown-name' || code === 'too-large')) break
  }
  throw first
}

/** A value may clash with some of the others, as patch weights do with higher degrees, but not with all. */
function checkOptionValues(axes: Axis[], points: PlannedPoint[]): void {
  axes.forEach(({ kind }, at) => {
    if (kind !== 'option') return
    const errors = new Map<AxisValue, Diagnostic[]>()
    for (const { values, request } of points)
      if (errors.get(values[at])?.length !== 0) errors.set(values[at], checkOptions(request.options!).filter(isError))
    for (const diagnostics of errors.values()) if (diagnostics.length > 0) throw new RequestError(diagnostics)
  })
}
