import { formatCount, formatNumber, formatPercent, formatResult, formatScientific, MISSING } from '../format.ts'
import { numberField, tabulate, textField, type Field } from '../report/tables.ts'
import type { Table } from '../report/types.ts'
import { PROBLEMS, variantLabel, type PaperRuns, type Problem, type Variant } from './experiments.ts'
import {
  costOf,
  EFFORT_TARGET,
  gridRows,
  PRINTED_COSTS,
  PRINTED_REFERENCES,
  STEPS_PER_EFFORT,
  type Cost,
  type Estimates,
  type GridRow,
} from './measures.ts'

const NOT_RUN = 'not run'

function referencesTable(runs: PaperRuns): Table {
  const result = (problem: Problem, variant: Variant): string => {
    const run = runs.run(variantLabel(problem, variant))
    return run ? formatResult(run.result, run.errorBar) : NOT_RUN
  }
  const caption =
    'The value of each problem as the paper gives it, as we find it with the corrections, and as we find it without them.'
  return tabulate(
    { id: 'references', title: 'Reference values', caption },
    [...PROBLEMS],
    [
      textField('problem', (problem, i) => `${i + 1}: ${problem}`),
      numberField('printed', (problem) => String(PRINTED_REFERENCES[problem])),
      numberField('ours, corrected', (problem) => result(problem, 'reference')),
      numberField('ours, equations as printed', (problem) => result(problem, 'as printed')),
    ],
  )
}

const STEP_FIELDS: Field<GridRow>[] = [
  numberField('k', ({ microStep }) => String(microStep)),
  numberField('K', ({ macroStep }) => formatCount(macroStep)),
]

function beside(
  label: string,
  key: keyof Estimates,
  format: (value: number | null) => string = formatScientific,
): Field<GridRow>[] {
  return [
    numberField(`${label}, ours`, ({ ours }) => (ours ? format(ours[key]) : NOT_RUN)),
    numberField(`${label}, printed`, ({ printed }) => format(printed[key])),
  ]
}

function firstTables(runs: PaperRuns): Table[] {
  const rows = gridRows(runs)
  const signs = "The first problem on uniform meshes. Signs are the paper's: computed minus true."
  return [
    tabulate(
      { id: 'paper-table-1-errors', title: "The paper's first table: errors and estimates", caption: signs },
      rows,
      [
        ...STEP_FIELDS,
        ...beside('error', 'error'),
        ...beside('η', 'estimate'),
        ...beside('effectivity', 'effectivity', formatPercent),
      ],
    ),
    tabulate(
      { id: 'paper-table-1-parts', title: "The paper's first table: parts of the estimate", caption: signs },
      rows,
      [...STEP_FIELDS, ...beside('η_EG', 'macro'), ...beside('η_EF', 'micro'), ...beside('η_EF′', 'microAdjoint')],
    ),
  ]
}

function costRow(approach: string, source: string, cost: Cost | null, otherwise = NOT_RUN): string[] {
  if (!cost) return [approach, source, otherwise, MISSING, MISSING, MISSING]
  const { error, k, K, microSteps } = cost
  return [
    approach,
    source,
    formatScientific(error),
    `1/${formatNumber(1 / k)}`,
    formatCount(K),
    formatCount(microSteps),
  ]
}

function secondTable(runs: PaperRuns): Table {
  const ours = (variant: Variant, source = 'ours'): string[] =>
    costRow('', source, costOf(runs, variant), runs.run(variantLabel('sigmoid', variant)) ? 'not reached' : NOT_RUN)
  const pair = (approach: keyof typeof PRINTED_COSTS): string[][] => [
    costRow(approach, 'printed', PRINTED_COSTS[approach]),
    ours(approach),
  ]
  return {
    id: 'paper-table-2',
    title: "The paper's second table: effort",
    caption: `The second problem, at the first level whose error is below ${formatNumber(EFFORT_TARGET)}. k and K are the smallest steps. As in the paper, the micro steps of a multiscale run are ${STEPS_PER_EFFORT} times its cumulative effort, not a count.`,
    columns: [
      { label: 'approach' },
      { label: 'source' },
      ...['error', 'k', 'K', 'micro steps'].map((label) => ({ label, numeric: true })),
    ],
    rows: [
      ...pair('resolved'),
      ...pair('uniform'),
      ...pair('adaptive'),
      ours('adaptive, local weights', 'ours, local weights'),
    ],
  }
}

export function paperTables(runs: PaperRuns): Table[] {
  return [referencesTable(runs), ...firstTables(runs), secondTable(runs)]
}
