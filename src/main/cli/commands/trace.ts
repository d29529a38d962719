import { existsSync } from 'node:fs'
import { shortId } from '../../../shared/analysis/labels.ts'
import { toCsv } from '../../../shared/csv.ts'
import { trace as traceModel } from '../../../solver/index.ts'
import type { DiagnosticCode, Trace, TraceOptions } from '../../../solver/types.ts'
import { readExample } from '../../examples.ts'
import { isError } from '../../jobs/errors.ts'
import { loadModel } from '../load-model.ts'
import { EXIT, print, tell, type CommonFlags } from '../output.ts'
import { describeDiagnostics } from '../text/diagnostics.ts'

interface TraceFlags extends TraceOptions, CommonFlags {
  errors?: boolean
}

interface Traced {
  modelText: string
  label: string
  options: TraceOptions
}

const REFUSALS: DiagnosticCode[] = ['syntax', 'unknown-name', 'invalid-model', 'invalid-option', 'too-large']

export async function trace(subject: string, flags: TraceFlags): Promise<void> {
  const { archive, json, errors = false, ...given } = flags
  const isId = /^[\da-f][\da-f-]*$/i.test(subject) && !existsSync(subject) && !readExample(subject)
  const { modelText, label, options } = await (isId ? ofRun(subject, given, flags) : ofModel(subject, given))
  const traced = traceModel(modelText, options)
  print({ json }, traced, () => (traced.time.length > 0 ? csvOf(traced, errors) : ''))
  tell(describeDiagnostics(traced.diagnostics, { label, modelText }))
  const { diagnostics } = traced
  if (diagnostics.some((one) => isError(one) && REFUSALS.includes(one.code))) process.exitCode = EXIT.refusal
  else if (diagnostics.some((one) => isError(one) || one.code === 'limit-reached')) process.exitCode = EXIT.failure
}

async function ofModel(path: string, options: TraceOptions): Promise<Traced> {
  const { model, label } = await loadModel(path)
  return { modelText: model.modelText, label, options }
}

/** The run is solved again, since it was made accurate for its goals alone. */
async function ofRun(id: string, given: TraceOptions, { archive }: CommonFlags): Promise<Traced> {
  const { withArchive } = await import('../archive.ts')
  const run = await withArchive({ archive }, (opened) => opened.getRun(id))
  const { set, rtol, resolveLimit } = run.options
  // An absolute target is in the unit of the run's goal, and says nothing of other series.
  const target = given.rtol === undefined && given.atol === undefined ? { rtol: rtol || undefined } : {}
  const to = run.model?.untilSettled && run.model.horizon > 0 ? run.model.horizon : undefined
  const options = { resolveLimit, to, ...target, ...given, set: { ...set, ...given.set } }
  return { modelText: run.modelText, label: `run ${shortId(run.id)}`, options }
}

function csvOf({ time, series }: Trace, withErrors: boolean): string {
  const columns = series.flatMap(({ name, values, errors }) => [
    { name, cells: values },
    ...(withErrors ? [{ name: `error of ${name}`, cells: errors }] : []),
  ])
  return toCsv({
    columns: ['time', ...columns.map(({ name }) => name)],
    rows: time.map((at, i) => [at, ...columns.map(({ cells }) => cells[i])]),
  })
}
