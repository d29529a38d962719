/** Observed orders of convergence in a sweep over step sizes. */
import type { StepRecord } from '../../solver/types.ts'
import { formatNumber } from '../format.ts'
import { isSuccess, type Axis, type AxisValue, type StoredRun, type Study, type StudyPoint } from '../records.ts'
import { extrapolate, observedOrder, type Extrapolation, type Sample } from './extrapolation.ts'
import { optionName, settingText } from './settings.ts'
import { stepsTaken, type StepOption } from './steps.ts'

/** The stored steps of a run's last level. */
export type MeshOf = (run: StoredRun) => StepRecord[]

export interface OrderRow extends Sample {
  runId: string
  /** From this row and the two before it. */
  order: number | null
}

/** The runs of a sweep that differ in one step size alone. */
export interface OrderSeries {
  option: StepOption
  /** The values of the other axes, as in `micro-step = 0.05`; empty if there are none. */
  label: string
  /** Largest step first. `step` is the one used, after rounding; `value` is uncorrected. */
  rows: OrderRow[]
  extrapolation: Extrapolation | null
}

export interface StudyOrders {
  series: OrderSeries[]
  /** The limit as all swept steps go to zero, where the sweep is of one problem. It can serve as a reference. */
  limit: Omit<Extrapolation, 'order'> | null
  /** What the limits are limits of, or why there are none. */
  note: string
}

export function isStepAxis({ kind, name }: Axis): boolean {
  return kind === 'option' && (name === 'macroStep' || name === 'microStep')
}

export function axisName({ kind, name }: Axis): string {
  return kind === 'option' ? optionName(name) : name
}

/** Each value of an axis with six digits, unless it takes more to tell them all apart. */
export function axisTexts({ values }: Axis): Map<AxisValue, string> {
  const short = new Map(values.map((value) => [value, typeof value === 'number' ? formatNumber(value) : value]))
  return new Set(short.values()).size === short.size
    ? short
    : new Map(values.map((value) => [value, settingText(value)]))
}

/** The points of a sweep in lines along one axis, each named by the values of the others. */
export function linesAlong(study: Study, axis: number, points = study.points): Map<string, StudyPoint[]> {
  const lines = new Map<string, StudyPoint[]>()
  const texts = study.axes.map(axisTexts)
  for (const point of points) {
    const others = study.axes.map((other, i) => `${axisName(other)} = ${texts[i].get(point.values[i])}`)
    const label = others.filter((_, i) => i !== axis).join(', ')
    if (!lines.has(label)) lines.set(label, [])
    lines.get(label)?.push(point)
  }
  return lines
}

/** A run that refines until it meets a target ends on a mesh that says nothing of its first one. Blocks are always adapted. */
function hasFixedMesh({ status, levels, method }: StoredRun): boolean {
  if (!isSuccess(status) || method === 'envelope') return false
  return levels.length === 1 || (status === 'completed' && method !== 'adaptive')
}

function sampleOf(run: StoredRun | undefined, option: StepOption, meshOf: MeshOf): Omit<OrderRow, 'order'>[] {
  const level = run?.levels.at(-1)
  if (!run || !level || !hasFixedMesh(run)) return []
  const step = stepsTaken(run, meshOf(run))[option]
  return step > 0 ? [{ step, value: level.value, runId: run.id }] : []
}

function seriesOf(option: StepOption, label: string, runs: (StoredRun | undefined)[], meshOf: MeshOf): OrderSeries {
  const samples = runs
    .flatMap((run) => sampleOf(run, option, meshOf))
    .sort((a, b) => b.step - a.step)
    .filter(({ step }, i, all) => i === 0 || step < all[i - 1].step)
  const rows = samples.map((sample, i) => ({
    ...sample,
    order: i < 2 ? null : observedOrder(samples[i - 2], samples[i - 1], sample),
  }))
  return { option, label, rows, extrapolation: extrapolate(samples) }
}

/** To leading order the errors of the two steps add, so both corrections apply to the run that is finest in both. */
function jointLimit(study: Study, series: OrderSeries[]): StudyOrders['limit'] {
  if (study.axes.some((axis) => !isStepAxis(axis) && axis.values.length > 1)) return null
  const options = study.axes.filter(isStepAxis).map(({ name }) => name)
  const finest = (line: OrderSeries): OrderRow => line.rows[line.rows.length - 1]
  const corners = series.map((line) => series.filter((other) => finest(other).runId === finest(line).runId))
  const candidates = corners.filter(({ length }) => length === options.length)
  const size = (lines: OrderSeries[]): number => lines.reduce((product, line) => product * finest(line).step, 1)
  const corner = candidates.sort((a, b) => size(a) - size(b)).at(0)
  if (!corner) return null
  const { value } = finest(corner[0])
  const limit = { limit: value, uncertainty: 0 }
  for (const { extrapolation } of corner) {
    if (!extrapolation) return null
    limit.limit += extrapolation.limit - value
    limit.uncertainty += extrapolation.uncertainty
  }
  return limit
}

function noteOn(study: Study, series: OrderSeries[], runs: StoredRun[]): string {
  if (series.length === 0 && study.counts.missing + study.counts.active > 0)
    return 'Orders appear once three different steps have been run, each on a mesh that is not adapted.'
  if (series.length === 0)
    return 'Orders need three different steps on meshes that are not adapted: sweep again with --method uniform --levels 1.'
  const source = 'Orders and limits come from the uncorrected values of three successive steps.'
  if (runs.every(({ method }) => method === 'resolved'))
    return `${source} The limit is that of the equations as written.`
  return study.axes.filter(isStepAxis).length === 2
    ? `${source} The limit in both steps is that of the averaged problem: it still has the averaging error.`
    : `${source} The limit still has the error of the other step, and the averaging error.`
}

/** For a sweep that varies a step size. `runs` are the study's, with their levels. */
export function studyOrders(study: Study, runs: StoredRun[], meshOf: MeshOf): StudyOrders {
  const byId = new Map(runs.map((run) => [run.id, run]))
  const series = study.axes
    .flatMap((axis, index) =>
      isStepAxis(axis)
        ? [...linesAlong(study, index)].map(([label, points]) =>
            seriesOf(
              axis.name as StepOption,
              label,
              points.map(({ run }) => byId.get(run?.id ?? '')),
              meshOf,
            ),
          )
        : [],
    )
    .filter(({ rows }) => rows.length >= 3)
  return { series, limit: jointLimit(study, series), note: noteOn(study, series, runs) }
}
