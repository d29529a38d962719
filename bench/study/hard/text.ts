import type { Random } from '../random.ts'
import { EXACT_FROM, type Posed } from './family.ts'

const DEFINITIONS = { n: 't/period', theta: '2*pi*t/period', phase: 'mod(t, period)/period' }

const assignments = (values: [string, number][]): string => values.map((pair) => pair.join(' = ')).join(', ')

/** Whether a goal's value has the unit of time. */
export const isTimed = (goal: string): boolean => /^(time|integral)/.test(goal)

export function drawPeriod(random: Random, periods: number): number {
  if (periods >= EXACT_FROM) return random.pick([1, 1, 24, 1000, 2 ** -16])
  return random.chance(0.5) ? random.pick([1, 24, 0.02, 365.25]) : random.logBetween(1e-6, 1e5)
}

export function modelText(title: string, posed: Posed, period: number): string {
  const { parameters, states, lines = [], slow, periods, goals } = posed
  const starts = Object.entries(states).map(([name, [start]]): [string, number] => [name, start])
  const declare = (word: string, chosen: [string, number][]): string[] =>
    chosen.length > 0 ? [`${word} ${assignments(chosen)}`] : []
  const body = [
    ...lines,
    ...Object.entries(states).map(([name, [, rate]]) => `${name}' = (${rate})/period`),
    ...goals.map((goal) => `goal ${goal}`),
  ].join('\n')
  const isSlow = ([name]: [string, number]): boolean => slow?.includes(name) ?? false
  return [
    `title ${title}`,
    `period = ${period}`,
    `horizon = ${Number.isFinite(periods) ? `${periods}*period` : 'inf'}`,
    ...declare('param', Object.entries(parameters)),
    ...declare('slow', starts.filter(isSlow)),
    ...declare(
      slow ? 'fast' : 'state',
      starts.filter((start) => !isSlow(start)),
    ),
    ...Object.entries(DEFINITIONS)
      .filter(([name]) => new RegExp(`\\b${name}\\b`).test(body))
      .map((definition) => definition.join(' = ')),
    `${body}\n`,
  ].join('\n')
}
