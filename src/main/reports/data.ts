/** The formats for programs: every number at full precision. */
import { disagreements } from '../../shared/analysis/agreement.ts'
import { forGoal, goalChoices } from '../../shared/analysis/goals.ts'
import type { CsvCell, DataTable } from '../../shared/csv.ts'
import { figureData } from '../../shared/figures/data.ts'
import type { StoredRun, Study, StudyPoint } from '../../shared/records.ts'
import type { Report } from '../../shared/report/types.ts'
import { VERSION } from '../package.ts'
import { citations, commandOf, commandsOf } from './content/provenance.ts'
import { ordersOf } from './studies.ts'
import type { Subject } from './subject.ts'

/** A level of a run, a run that has none, or a point of a study that has no run. */
interface Observation {
  run: StoredRun | null
  point?: StudyPoint
  level: number
}

type Column = [name: string, cell: (observation: Observation) => CsvCell]

const OPTIONS = [
  'rtol',
  'atol',
  'method',
  'degree',
  'macroStep',
  'microStep',
  'levels',
  'weights',
  'beta',
  'periodicTol',
  'timeLimit',
  'resolveLimit',
] as const
const LEVEL_FIELDS = ['degree', 'macroSteps', 'effort', 'cumulativeEffort', 'value'] as const
const ESTIMATE_FIELDS = ['macro', 'micro', 'averaging', 'total', 'absolute'] as const

function observations({ kind, runs, study }: Subject): Observation[] {
  const byId = new Map(runs.map((run) => [run.id, run]))
  const entries =
    study?.points.map((point) => ({ point, run: byId.get(point.run?.id ?? '') ?? null })) ??
    runs.map((run) => ({ run }))
  const everyLevel = kind === 'run' || kind === 'reproduction'
  return entries.flatMap((entry) => {
    const count = entry.run?.levels.length ?? 0
    return (everyLevel && count > 0 ? [...Array(count).keys()] : [count - 1]).map((level) => ({ ...entry, level }))
  })
}

function own<Value>(record: Record<string, Value> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined
}

/** What a point without a run would have been run with. */
function planned(study: Study | null, { point }: Observation, kind: string, name: string): CsvCell {
  return point?.values[study?.axes.findIndex((axis) => axis.kind === kind && axis.name === name) ?? -1]
}

function outcomeColumns({ study }: Subject): Column[] {
  const modelValue = (name: 'period' | 'horizon'): Column => [
    name,
    (row) => row.run?.model?.[name] ?? planned(study, row, 'parameter', name),
  ]
  return [
    ['status', ({ run }) => run?.status ?? 'not run'],
    ['result', ({ run }) => run?.result],
    ['errorBar', ({ run }) => run?.errorBar],
    ['method', ({ run }) => run?.method],
    ['diagnostics', ({ run }) => run?.diagnostics.map(({ code }) => code).join(' ')],
    ['seconds', ({ run }) => run?.seconds],
    ['level', ({ level }) => (level < 0 ? null : level + 1)],
    ...LEVEL_FIELDS.map((field): Column => [field, ({ run, level }) => run?.levels[level]?.[field]]),
    ...ESTIMATE_FIELDS.map((field): Column => [
      `estimate.${field}`,
      ({ run, level }) => run?.levels[level]?.estimate?.[field],
    ]),
    ['level.errorBar', ({ run, level }) => run?.levels[level]?.errorBar],
    ['goal', ({ run }) => run?.model?.goal.text],
    modelValue('period'),
    modelValue('horizon'),
    ['periodsMarched', ({ run }) => run?.work.periods],
  ]
}

/** Where a run has several goals, the columns of each. `result` and `errorBar` are the first one's. */
function goalColumns({ runs }: Subject): Column[] {
  return goalChoices(runs).flatMap((label): Column[] => {
    const of = ({ run }: Observation): StoredRun | null => run && forGoal(run, label)
    const derived = new Set(runs.flatMap((run) => Object.keys(forGoal(run, label).sensitivities ?? {})))
    return [
      [`goal.${label}`, (row) => of(row)?.result],
      [`goal.${label}.errorBar`, (row) => of(row)?.errorBar],
      ...[...derived].map((name): Column => [
        `goal.${label}.sensitivity.${name}`,
        (row) => own(of(row)?.sensitivities, name),
      ]),
    ]
  })
}

function optionalColumns({ runs, study }: Subject): Column[] {
  const derived = [...new Set(runs.flatMap(({ sensitivities = {} }) => Object.keys(sensitivities)))]
  const options = OPTIONS.filter((name) => runs.some((run) => run.options[name] !== undefined))
  return [
    ...derived.map((name): Column => [`sensitivity.${name}`, ({ run }) => own(run?.sensitivities, name)]),
    ...options.map((name): Column => [
      `option.${name}`,
      (row) => row.run?.options[name] ?? planned(study, row, 'option', name),
    ]),
  ]
}

function provenanceColumns(subject: Subject): Column[] {
  return [
    ['tags', ({ run }) => run?.tags.join(', ')],
    ['notes', ({ run }) => run?.notes],
    ['createdAt', ({ run }) => run?.createdAt],
    ['model', ({ run }) => run?.modelName],
    ['modelHash', ({ run }) => run?.modelHash],
    ['version', ({ run }) => run?.versions.twoscale],
    ['command', ({ run }) => run && commandOf(subject, run)],
    ['cite', ({ run }) => run && citations([run]).join(' ')],
  ]
}

/** One row for each level of a run or of the reproduction; else one for each run, with its last level. */
export function tidyTable(subject: Subject): DataTable {
  const identity: Column[] = [
    ['id', ({ run }) => run?.id],
    ['name', ({ run, point }) => run?.name ?? point?.label],
  ]
  const others = [
    ...outcomeColumns(subject),
    ...goalColumns(subject),
    ...optionalColumns(subject),
    ...provenanceColumns(subject),
  ]
  const taken = new Set([...identity, ...others].map(([name]) => name))
  const parameters = [...new Set(subject.runs.flatMap((run) => Object.keys(run.parameters)))].map((name): Column => [
    taken.has(name) ? `parameter.${name}` : name,
    (row) => own(row.run?.parameters, name) ?? planned(subject.study, row, 'parameter', name),
  ])
  const columns = [...identity, ...parameters, ...others]
  return {
    columns: columns.map(([name]) => name),
    rows: observations(subject).map((row) => columns.map(([, cell]) => cell(row))),
  }
}

function studyJson({ archive, study, runs }: Subject): object {
  if (!study) return { disagreements: disagreements(runs) }
  const points = study.points.map(({ run, ...point }) => ({ ...point, runId: run?.id ?? null }))
  return { study: { ...study, points }, orders: ordersOf(archive, study, runs) }
}

export function reportJson(report: Report, subject: Subject): string {
  const { kind, title, notes } = report
  const blocks = report.sections.flatMap((section) => section.blocks)
  const content = {
    kind,
    title,
    notes,
    version: VERSION,
    commands: commandsOf(subject),
    cite: citations(subject.runs),
    runs: subject.runs.map((run) => ({ ...run, command: commandOf(subject, run) })),
    ...studyJson(subject),
    tables: blocks.flatMap((block) => (block.type === 'table' ? [block.table] : [])),
    figures: blocks.flatMap((block) =>
      block.type === 'figure' ? [{ id: block.figure.id, title: block.figure.title, ...figureData(block.figure) }] : [],
    ),
  }
  return `${JSON.stringify(content)}\n`
}
