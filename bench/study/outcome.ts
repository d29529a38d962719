import type { DiagnosticCode, Run } from '../../src/solver/types.ts'
import type { Truth } from './truth.ts'

export interface Outcome {
  seed: number
  family: string
  goal: string
  /** Infinite for a settled cycle. */
  periods: number
  rtol: number
  truth: Truth
  /** Those of the goals after the first. */
  otherTruths?: Truth[]
  /** Of the diagnostics that make a claim about the motion, those that may be true. Unset where that is not known. */
  mayReport?: DiagnosticCode[]
  run: Run
}

export interface Summary {
  runs: number
  converged: number
  /** Runs of any status whose result lies outside their bar. */
  misses: number
  worstErrorOverBar: number
  /** Median and 90th percentile of bar over error, among converged runs. */
  result: [number, number]
  value: [number, number]
  /** Periods marched over periods, among converged runs of `LONG` periods or more: the median, and that of the sums. */
  marched: [number, number]
  falseAlarms: number
  seconds: number
}

export const REQUIRED_SHARE = 0.99
export const LONG = 1000

const CLAIMS: DiagnosticCode[] = [
  'tipping',
  'unstable-orbit',
  'no-periodic-orbit',
  'blow-up',
  'not-finite',
  'goal-not-reached',
]

export const isConverged = ({ run }: Outcome): boolean => run.status === 'converged'

type Answer = Pick<Run, 'result' | 'errorBar'>

/** Each goal's answer with its truth. */
export function answers({ run, truth, otherTruths = [] }: Outcome): (Answer & { truth: Truth })[] {
  return [truth, ...otherTruths].map((truth, i) => {
    const { result = null, errorBar = null } = (i === 0 ? run : run.goals?.[i]) ?? {}
    return { result, errorBar, truth }
  })
}

/** How much of its bar the worst goal's error surely takes, given the truth's own uncertainty. Zero without a bar. */
export function errorOverBar(outcome: Outcome): number {
  const ratios = answers(outcome).map(({ result, errorBar, truth }) => {
    if (result === null || errorBar === null) return isConverged(outcome) ? Infinity : 0
    const error = Math.abs(result - truth.value) - truth.uncertainty
    const ratio = error <= 0 ? 0 : error / errorBar
    return Number.isNaN(ratio) ? Infinity : ratio
  })
  return Math.max(...ratios)
}

export const isMiss = (outcome: Outcome): boolean => errorOverBar(outcome) > 1

/** A run that calls itself converged with a bar above its target. */
export const breaksTarget = (outcome: Outcome): boolean =>
  isConverged(outcome) &&
  answers(outcome).some(({ result, errorBar }) => (errorBar ?? Infinity) > outcome.rtol * Math.abs(result ?? 0))

/** A run that says something of the motion which its family knows to be untrue. */
export const isFalseAlarm = ({ run, mayReport }: Outcome): boolean =>
  mayReport !== undefined && run.diagnostics.some(({ code }) => CLAIMS.includes(code) && !mayReport.includes(code))

/** A bar within ten times the truth's uncertainty, where a narrow miss could pass unseen. */
export const isBeyondTruth = ({ run, truth }: Outcome): boolean =>
  run.errorBar !== null && run.errorBar < 10 * truth.uncertainty

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN

function percentiles(outcomes: Outcome[], answer: (run: Run) => number | null | undefined): [number, number] {
  // An error below the truth's uncertainty is unknown, and counts as that uncertainty.
  const error = ({ run, truth }: Outcome): number =>
    Math.max(Math.abs((answer(run) ?? NaN) - truth.value), truth.uncertainty)
  const ratios = outcomes.map((outcome) => (outcome.run.errorBar ?? NaN) / error(outcome))
  return [quantile(ratios, 0.5), quantile(ratios, 0.9)]
}

function marchedShares(outcomes: Outcome[]): [number, number] {
  const long = outcomes.filter(({ periods }) => periods >= LONG && Number.isFinite(periods))
  const marched = ({ run }: Outcome): number => run.work.periods ?? NaN
  const sum = (of: (outcome: Outcome) => number): number => long.reduce((total, outcome) => total + of(outcome), 0)
  const shares = long.map((outcome) => marched(outcome) / outcome.periods)
  return [quantile(shares, 0.5), sum(marched) / sum(({ periods }) => periods)]
}

export function summarise(outcomes: Outcome[]): Summary {
  const converged = outcomes.filter(isConverged)
  const lastValue = (run: Run): number | undefined => run.levels.at(-1)?.value
  return {
    runs: outcomes.length,
    converged: converged.length,
    misses: outcomes.filter(isMiss).length,
    worstErrorOverBar: Math.max(0, ...outcomes.map(errorOverBar)),
    result: percentiles(converged, (run) => run.result),
    value: percentiles(converged, lastValue),
    marched: marchedShares(converged),
    falseAlarms: outcomes.filter(isFalseAlarm).length,
    seconds: outcomes.reduce((sum, { run }) => sum + run.seconds, 0),
  }
}

export function passes(outcomes: Outcome[]): boolean {
  const wrong = outcomes.some((outcome) => isMiss(outcome) || breaksTarget(outcome) || isFalseAlarm(outcome))
  return !wrong && outcomes.filter(isConverged).length >= REQUIRED_SHARE * outcomes.length
}
