/** What a run's method did, in words. */
import type { Budget, Level, LevelDetail, Run, StepRecord } from '../../solver/types.ts'
import { countOf, formatCount, formatShare } from '../format.ts'
import { goalsOf, type RunWithGoals } from './goals.ts'

/** More stretches of single periods than this are counted, and not listed. */
const MOST_STRETCHES = 6
/** A horizon that only rounding parts from a whole number of periods is one. */
const ROUNDING = 1 - 4 * Number.EPSILON

/** Whether it is one of the paper's methods. */
export function averages({ method }: Pick<Level, 'method'>): boolean {
  return method === 'adaptive' || method === 'uniform'
}

/** Of a run that has ended: whether version 0.1 computed it, which had no envelope method to measure others by. */
export function predatesEnvelope({ goals }: Pick<Run, 'goals'>): boolean {
  return goals === undefined
}

/** How many of the first levels have steps to show. Fixed steps through every period leave none, nor did version 0.1's resolving. */
export function meshedLevels({ levels }: Pick<Run, 'levels'>, last: LevelDetail | null | undefined): number {
  return last?.steps.length ? levels.length : 1 + levels.findLastIndex(({ method }) => method !== 'resolved')
}

/** `marched 124 of 1,000 periods`, counting every level and estimate. Null where that says nothing of the method. */
export function marchedText(run: RunWithGoals & Pick<Run, 'method' | 'work'>): string | null {
  const { model, work, method } = run
  if (!model || !work.periods || model.periodSource === 'none' || averages(run)) return null
  const goals = goalsOf(run)
  if (goals.some(({ result }) => result === null)) return `marched ${countOf(work.periods, 'period')}`
  // A run that only waits for thresholds ends at the last of them.
  const waits = goals.every(({ text }) => /^time\b/i.test(text))
  const end = waits ? Math.max(...goals.map(({ result }) => result!)) : model.horizon
  const periods = Math.max(1, Math.ceil((ROUNDING * end) / model.period))
  if (work.periods < periods) return `marched ${formatCount(work.periods)} of ${countOf(periods, 'period')}`
  const marches = `${formatCount(work.periods)} marches`
  if (method !== 'resolved') return `${marches} for ${countOf(periods, 'period')}`
  return `marched ${periods > 1 ? 'all ' : ''}${countOf(periods, 'period')}${work.periods > periods ? `, in ${marches}` : ''}`
}

/** Which periods a level took one by one, counted from 1, and how it crossed the rest. */
export function courseText(steps: StepRecord[], period: number): string {
  const stretches = steps
    .filter(({ kind }) => kind === 'periods')
    .map(({ start, end }) => [Math.round(start / period) + 1, Math.ceil((ROUNDING * end) / period)])
  const blocks = steps.length - stretches.length
  if (blocks === 0) return 'Every period was marched.'
  const singles = stretches.reduce((sum, [first, last]) => sum + last - first + 1, 0)
  const listed = stretches.map((ends) => [...new Set(ends)].map((end) => end.toLocaleString('en')).join('–'))
  const which =
    stretches.length > MOST_STRETCHES
      ? `${countOf(singles, 'period')}, in ${stretches.length} stretches,`
      : `Periods ${new Intl.ListFormat('en').format(listed)}`
  return `${which} were marched one by one. ${countOf(blocks, 'block')} crossed the rest, from the periods at ${blocks > 1 ? 'their' : 'its'} nodes alone.`
}

export interface BudgetPart {
  key: keyof Budget
  label: string
  /** Where this part comes from, in a few words. */
  meaning: string
  value: number
  /** Of the whole bar, 0 to 1. */
  share: number
}

export type BudgetedRun = Pick<Run, 'budget' | 'method' | 'goals'>
type Wording = Record<keyof Budget, [label: string, meaning: string]>

const OWN_BAR: Wording = {
  macro: ['macro', 'the steps over the horizon'],
  micro: ['micro', 'the steps within a period'],
  averaging: ['averaging', 'what the averaging correction leaves'],
  rounding: ['rounding', 'tolerances and rounding'],
}
/** The paper's methods are measured against an envelope solve. */
const MEASURED_BAR: Wording = {
  ...OWN_BAR,
  averaging: ['averaging', 'the rest of the distance to an envelope solve'],
  rounding: ['envelope', 'the bar of the envelope solve that checks it'],
}

/** The parts of the first goal's bar, without those that are zero. */
export function budgetParts(run: BudgetedRun): BudgetPart[] {
  const { budget } = run
  if (!budget) return []
  const wording = averages(run) && !predatesEnvelope(run) ? MEASURED_BAR : OWN_BAR
  const keys = (Object.keys(wording) as (keyof Budget)[]).filter((key) => budget[key] > 0)
  const total = keys.reduce((sum, key) => sum + budget[key], 0)
  return keys.map((key) => {
    const [label, meaning] = wording[key]
    return { key, label, meaning, value: budget[key], share: budget[key] / total }
  })
}

/** `macro 62%, micro 37%, rounding <1%`. */
export function budgetText(run: BudgetedRun): string {
  return budgetParts(run)
    .map(({ label, share }) => `${label} ${formatShare(share)}`)
    .join(', ')
}
