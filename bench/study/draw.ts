import type { GoalKind } from '../../src/solver/types.ts'
import type { Draft } from './families/family.ts'
import { Random, rounded } from './random.ts'
import { integrate } from './reference/integrate.ts'
import type { Problem } from './reference/system.ts'
import { familyOf, type SplitSuite } from './suites.ts'

const GOALS: GoalKind[] = ['final', 'integral', 'mean', 'time']
/** The least ε of the run that finds a level for a `time` goal. A stress model's path depends too much on ε to raise it. */
const PILOT_EPS: Record<SplitSuite, number> = { ordinary: 4e-3, stress: 0 }

export interface Goal {
  kind: GoalKind
  text: string
  /** What `final` reports, and what `time` waits for to be zero. */
  value: (x: Float64Array) => number
}

/** All that a seed stands for. */
export interface Case {
  seed: number
  family: string
  text: string
  rtol: number
  period: number
  goal: Goal
  problem: Problem
}

export function drawCase(seed: number, suite: SplitSuite = 'ordinary'): Case {
  const random = new Random(seed)
  const family = familyOf(seed, suite)
  const eps = random.logBetween(family.smallestEps ?? 1e-5, 1e-1)
  const rtol = random.logBetween(1e-8, 1e-2)
  const period = random.chance(0.25) ? 1 : random.logBetween(1e-6, 1e5)
  const periods = Math.round(random.between(0.5, 1) / eps) + (random.chance(0.35) ? 0 : random.whole(1, 999) / 1000)
  const onOrbit = random.chance(0.3)
  const draft = family.draw(random, onOrbit)
  const fast = draft.reducedFast ?? Object.values(draft.fast)
  const problem = { system: draft, eps, slow: Object.values(draft.slow), fast, onOrbit, periods }
  const goal = drawGoal(random, draft, problem, Math.max(eps, PILOT_EPS[suite]))
  const text = [
    `title ${family.name} ${seed}`,
    `period = ${period}`,
    `horizon = ${periods} * period`,
    `param ${assignments({ eps, ...draft.parameters })}`,
    `slow ${assignments(draft.slow, draft.units)}`,
    `fast ${assignments(draft.fast, draft.units)}`,
    ...(onOrbit ? ['start = orbit'] : []),
    ...definitions([...draft.equations, goal.text].join('\n')),
    ...draft.equations,
    `goal ${goal.text}\n`,
  ].join('\n')
  return { seed, family: family.name, text, rtol, period, goal, problem }
}

function assignments(values: Record<string, number>, units: Record<string, string> = {}): string {
  const unit = (name: string): string => (name.endsWith("'") ? '/period' : name in units ? `*${units[name]}` : '')
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${value}${unit(name)}`)
    .join(', ')
}

function definitions(usedIn: string): string[] {
  return Object.entries({ theta: '2*pi*t/period', phase: 'mod(t, period)/period', pace: 'eps/period' })
    .filter(([name]) => usedIn.includes(name))
    .map(([name, meaning]) => `${name} = ${meaning}`)
}

function drawGoal(random: Random, draft: Draft, problem: Problem, pilotEps: number): Goal {
  const kind = random.pick(GOALS)
  const { text, value } = draft.observable ?? { text: Object.keys(draft.slow)[0], value: (x: Float64Array) => x[0] }
  if (kind === 'final') return { kind, text: `final(${text})`, value }
  if (kind !== 'time') return { kind, text: `${kind}(${draft.integrand})`, value }

  const first = value(Float64Array.from(problem.slow))
  const last = value(
    integrate({ ...problem, eps: pilotEps, periods: (problem.periods * problem.eps) / pilotEps }, 1e-7).x,
  )
  const level = rounded(first + random.between(0.3, 0.7) * (last - first), 4)
  const comparison = (last > first ? '>' : '<') + random.pick(['=', ''])
  return { kind, text: `time(${text} ${comparison} ${level})`, value: (x) => value(x) / level - 1 }
}
