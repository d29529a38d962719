/** What a check found, in words that the terminal and the editor share. */
import type { CheckReport, ModelSummary, Skipping } from '../../solver/types.ts'
import { formatNumber } from '../format.ts'
import { undividedStates } from './states.ts'

export const SKIPPING_TITLES: Record<Skipping['verdict'], string> = {
  yes: 'Periods can be skipped',
  no: 'No period is skipped',
  unknown: 'No period is skipped at first',
}

export function periodText({ period, periodSource }: ModelSummary): string {
  if (periodSource === 'none') return 'none'
  return `${formatNumber(period)}${periodSource === 'found' ? ', found from the equations' : ''}`
}

export function horizonText({ horizon, period, periodSource, untilSettled }: ModelSummary): string {
  if (untilSettled) return 'until the motion repeats'
  return `${formatNumber(horizon)}${periodSource === 'none' ? '' : `, which is ${formatNumber(horizon / period)} periods`}`
}

/** With an array's neighbouring elements as a range: `c, u[1..16]`. */
export function stateList(names: string[]): string {
  const runs: { stem: string; first?: number; last?: number }[] = []
  for (const name of names) {
    const [, stem = name, index] = /^(.+)\[(-?\d+)\]$/.exec(name) ?? []
    const previous = runs.at(-1)
    if (index === undefined) runs.push({ stem })
    else if (previous?.stem === stem && previous.last === Number(index) - 1) previous.last++
    else runs.push({ stem, first: Number(index), last: Number(index) })
  }
  return runs
    .map(({ stem, first, last }) => (first === undefined ? stem : `${stem}[${[...new Set([first, last])].join('..')}]`))
    .join(', ')
}

/** Null for a model whose own division serves the paper's methods, or is the one that would be suggested. */
export function divisionText({ model, division, separation }: CheckReport): string | null {
  if (!model || !division) return null
  const isDeclared = undividedStates(model).length === 0
  if (isDeclared && (separation?.verdict !== 'none' || division.slow.join() === model.slow.join())) return null
  return Object.entries(division)
    .flatMap(([kind, names]) => (names.length > 0 ? `${kind} ${stateList(names)}` : []))
    .join('; ')
}
