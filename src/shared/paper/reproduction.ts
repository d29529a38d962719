/** The paper's experiments beside ours. Every number of ours in these sentences is taken from the runs. */
import { hasData } from '../figures/data.ts'
import { formatCount, formatNumber, formatPercent, formatResult, formatScientific, isNumber } from '../format.ts'
import type { Reproduction } from '../report/types.ts'
import { adaptiveFigures } from './adaptive-figures.ts'
import { EXPERIMENTS, PROBLEMS, referenceOf, RESOLVED, variantLabel, type PaperRuns } from './experiments.ts'
import {
  costOf,
  EFFORT_TARGET,
  gridRows,
  paperEstimates,
  PRINTED_COSTS,
  PRINTED_REFERENCES,
  type Cost,
} from './measures.ts'
import { paperTables } from './tables.ts'
import { uniformFigures } from './uniform-figures.ts'

const CORRECTIONS = [
  "The first problem is solved with a damping of 3/5, where its statement has 1/2 and the paper's own proof has 3/5, and with 4 in the numerator of f, where the paper has 1. Its fast states start on their periodic orbit.",
  'The second problem is solved with an offset of 1.1 in f, where the paper has 1.01. Its fast states start at rest.',
  "As printed, neither problem has the paper's reference value. The corrections are inferred from the paper's numbers, and its authors have not confirmed them.",
]

const MISPRINTS = [
  "The first table's errors are computed minus true, as its caption says; its header says the opposite. The tables here keep that sign, while Twoscale elsewhere gives true minus computed.",
  "The first table's η_EF at k = 0.05 and K = 2,500 is printed as 7.48e-4. The rest of its row shows that 7.48e-3 is meant.",
  "The macro steps of the first table are not those of the paper's formula, which halves 100,000 five times. We use those of the table.",
  'The paper only bounds η_EF′ and does not say how it is evaluated. Ours comes from a halved micro mesh, so the two columns need not agree.',
  "The paper's reference values come from extrapolating resolved runs. Ours come from Twoscale's own method, with their bars.",
  'The paper does not define the balance and the partial indicators that its figures 5 and 9 show. Our captions say what we plot.',
]

/** A comparison with the paper, and how it came out. */
interface Finding {
  agrees: boolean
  text: string
}

/** The paper prints its reference values to eight decimals. */
const PRINTED_ROUNDING = 0.5e-8

function sameDigits(ours: number | null | undefined, printed: number | null): boolean {
  return isNumber(ours) && formatScientific(ours) === formatScientific(printed)
}

function span(ratios: (number | null | undefined)[]): string {
  const known = ratios.filter(isNumber)
  return `${formatPercent(Math.min(...known), 0)} to ${formatPercent(Math.max(...known), 0)}`
}

function missingRuns(runs: PaperRuns): string[] {
  const expected = EXPERIMENTS.filter((experiment) => experiment !== RESOLVED)
  const missing = expected.filter(({ label }) => !runs.run(label)?.levels.length).length
  return missing > 0
    ? [`${missing} of the ${expected.length} runs have no result yet. Run the reproduction again to add them.`]
    : []
}

function referenceFindings(runs: PaperRuns): Finding[] {
  return PROBLEMS.flatMap((problem, i) => {
    const run = runs.run(variantLabel(problem, 'reference'))
    if (!isNumber(run?.result)) return []
    const printed = PRINTED_REFERENCES[problem]
    const distance = Math.abs(run.result - printed)
    const agrees = distance <= PRINTED_ROUNDING + (run.errorBar ?? 0)
    const relation = agrees ? 'agrees with' : `is ${formatScientific(distance, 2)} from`
    const text = `Problem ${i + 1} has the value ${formatResult(run.result, run.errorBar)}, which ${relation} the printed ${printed}.`
    return [{ agrees, text }]
  })
}

function errorFinding(runs: PaperRuns): Finding[] {
  const rows = gridRows(runs).filter(({ ours }) => isNumber(ours?.error))
  const matches = rows.filter(({ ours, printed }) => sameDigits(ours?.error, printed.error)).length
  const text = `${matches} of ${rows.length} errors of the first table equal the printed ones in all three digits.`
  return rows.length > 0 ? [{ agrees: matches === rows.length, text }] : []
}

function costText({ error, microSteps }: Cost): string {
  return `${formatScientific(error)} in ${formatCount(microSteps)} micro steps`
}

function costFindings(runs: PaperRuns): Finding[] {
  const approaches = {
    uniform: 'Uniform refinement',
    adaptive: 'Adaptive refinement',
    resolved: 'The resolved run',
  } as const
  return (['uniform', 'adaptive', 'resolved'] as const).flatMap((approach) => {
    const [ours, printed] = [costOf(runs, approach), PRINTED_COSTS[approach]]
    if (!ours) return []
    const agrees = sameDigits(ours.error, printed.error) && ours.microSteps === printed.microSteps
    const text = `${approaches[approach]} of the second problem reaches an error of ${costText(ours)}${agrees ? ', as printed' : `; the paper has ${costText(printed)}`}.`
    return [{ agrees, text }]
  })
}

function estimateDifference(runs: PaperRuns): string[] {
  const rows = gridRows(runs).filter(({ ours }) => isNumber(ours?.effectivity))
  if (rows.length === 0) return []
  const [ours, printed] = [
    span(rows.map((row) => row.ours?.effectivity)),
    span(rows.map((row) => row.printed.effectivity)),
  ]
  return [
    `The estimates of the first table are not the printed ones: our effectivities run from ${ours}, the paper's from ${printed}. We have not found the cause.`,
    `Other estimates mark other steps, so our adapted meshes, the figures drawn from them and the effort at which the error falls below ${formatNumber(EFFORT_TARGET)} differ from the paper's.`,
  ]
}

function weightDifference(runs: PaperRuns): string[] {
  const reference = referenceOf(runs, 'sigmoid')
  const levels = runs.run(variantLabel('sigmoid', 'adaptive'))?.levels ?? []
  if (reference === null || levels.length === 0) return []
  const range = span(levels.map((level) => paperEstimates(level, reference)?.effectivity))
  return [
    `On the adapted meshes of the second problem, the effectivity of the paper's patch weights runs from ${range}. They take a change of micro step within a patch for curvature, and miss the error of quadrature. Twoscale's default, local weights, is shown beside them.`,
  ]
}

export function reproduction(runs: PaperRuns): Reproduction {
  const unresolved = runs.run(RESOLVED.label)
    ? []
    : ['The resolved run of 200 million steps was not run. To add it, run twoscale reproduce --resolved.']
  const compared = [...referenceFindings(runs), ...errorFinding(runs), ...costFindings(runs)]
  const those = (agreeing: boolean): string[] =>
    compared.filter(({ agrees }) => agrees === agreeing).map(({ text }) => text)
  return {
    missing: [...missingRuns(runs), ...unresolved],
    findings: those(true),
    corrections: CORRECTIONS,
    differences: [...those(false), ...estimateDifference(runs), ...weightDifference(runs), ...MISPRINTS],
    tables: paperTables(runs),
    figures: [...uniformFigures(runs), ...adaptiveFigures(runs)].filter(hasData),
  }
}
