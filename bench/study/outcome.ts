import type { GoalKind, Run } from '../../src/solver/types.ts'
import type { Truth } from './truth.ts'

export interface Outcome {
  seed: number
  family: string
  goal: GoalKind
  eps: number
  rtol: number
  truth: Truth
  run: Run
}

export interface Summary {
  runs: number
  converged: number
  /** Of the converged runs; the others resolved every period. */
  averaged: number
  /** Runs of any status whose result lies outside their bar. */
  misses: number
  worstErrorOverBar: number
  /** Median and 90th percentile of bar over error, among converged runs. */
  result: [number, number]
  value: [number, number]
  /** The same for the runs that averaged. */
  averagedValue: [number, number]
  seconds: number
}

export const REQUIRED_SHARE = 0.95

export const isConverged = ({ run }: Outcome): boolean => run.status === 'converged'

/** How much of the bar the error surely takes, given the truth's own uncertainty. Zero for a run without a bar. */
export function errorOverBar(outcome: Outcome): number {
  const { run, truth } = outcome
  if (run.result === null || run.errorBar === null) return isConverged(outcome) ? Infinity : 0
  const ratio = Math.max(0, Math.abs(run.result - truth.value) - truth.uncertainty) / run.errorBar
  return Number.isNaN(ratio) ? Infinity : ratio
}

export const isMiss = (outcome: Outcome): boolean => errorOverBar(outcome) > 1

/** A run that calls itself converged with a bar above its target. */
export const breaksTarget = (outcome: Outcome): boolean =>
  isConverged(outcome) && (outcome.run.errorBar ?? Infinity) > outcome.rtol * Math.abs(outcome.run.result ?? 0)

/** A bar within ten times the truth's uncertainty, where a narrow miss could pass unseen. */
export const isBeyondTruth = ({ run, truth }: Outcome): boolean =>
  run.errorBar !== null && run.errorBar < 10 * truth.uncertainty

function percentiles(outcomes: Outcome[], answer: (run: Run) => number | null | undefined): [number, number] {
  // An error below the truth's uncertainty is unknown, and counts as that uncertainty.
  const error = ({ run, truth }: Outcome): number =>
    Math.max(Math.abs((answer(run) ?? NaN) - truth.value), truth.uncertainty)
  const ratios = outcomes.map((outcome) => (outcome.run.errorBar ?? NaN) / error(outcome)).sort((a, b) => a - b)
  const at = (share: number): number => ratios[Math.ceil(share * ratios.length) - 1] ?? NaN
  return [at(0.5), at(0.9)]
}

export function summarise(outcomes: Outcome[]): Summary {
  const converged = outcomes.filter(isConverged)
  const averaged = converged.filter(({ run }) => run.method !== 'resolved')
  const lastValue = (run: Run): number | undefined => run.levels.at(-1)?.value
  return {
    runs: outcomes.length,
    converged: converged.length,
    averaged: averaged.length,
    misses: outcomes.filter(isMiss).length,
    worstErrorOverBar: Math.max(0, ...outcomes.map(errorOverBar)),
    result: percentiles(converged, (run) => run.result),
    value: percentiles(converged, lastValue),
    averagedValue: percentiles(averaged, lastValue),
    seconds: outcomes.reduce((sum, { run }) => sum + run.seconds, 0),
  }
}

export function passes(outcomes: Outcome[]): boolean {
  const wrong = outcomes.some((outcome) => isMiss(outcome) || breaksTarget(outcome))
  return !wrong && outcomes.filter(isConverged).length >= REQUIRED_SHARE * outcomes.length
}
