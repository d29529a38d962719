import { solve } from '../src/solver/index.ts'
import type { Run, SolveOptions } from '../src/solver/types.ts'

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1]

export function secondsOf(action: () => unknown): number {
  const start = performance.now()
  action()
  return (performance.now() - start) / 1000
}

/**
 * The median seconds of each action. They take turns for `budget` seconds, so that a change in the machine's load meets
 * them all alike, and the first half of the turns only warms up.
 */
export function sideBySide(actions: (() => unknown)[], budget: number): number[] {
  const end = performance.now() + 1000 * budget
  const turns: number[][] = []
  do turns.push(actions.map(secondsOf))
  while (performance.now() < end)
  const warm = turns.slice(turns.length >> 1)
  return actions.map((_, i) => median(warm.map((turn) => turn[i])))
}

/** Seconds: to warm up, of our own in each turn, and after which no turn begins. */
const BUDGET = { warming: 1.5, turn: 0.2, turns: 4 }
const MOST_TURNS = 7

/**
 * Times an action of ours in turn with other programs, which report their own seconds. Gives the turn with the median
 * ratio to the fastest of them, since a shared machine's pace changes within seconds.
 */
export function inTurns<T extends { seconds: number }>(
  ours: () => unknown,
  theirs: () => T[],
): { ours: number; theirs: T[] } {
  sideBySide([ours], BUDGET.warming)
  const end = performance.now() + 1000 * BUDGET.turns
  const turns: { ours: number; theirs: T[] }[] = []
  do turns.push({ ours: sideBySide([ours], BUDGET.turn)[0], theirs: theirs() })
  while (turns.length < MOST_TURNS && performance.now() < end)
  const ratio = (turn: (typeof turns)[number]): number =>
    turn.ours / Math.min(...turn.theirs.map(({ seconds }) => seconds))
  return turns.sort((a, b) => ratio(a) - ratio(b))[turns.length >> 1]
}

/** A time means nothing unless the run did its job. */
export function solved(text: string, options: SolveOptions): Run & { result: number } {
  const run = solve(text, options)
  if (run.result !== null && (run.status === 'converged' || run.status === 'completed'))
    return { ...run, result: run.result }
  const causes = run.diagnostics.map(({ message }) => message).join(' ')
  throw new Error(`${run.name} ended as ${run.status} with ${JSON.stringify(options)}. ${causes}`)
}
