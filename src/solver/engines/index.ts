import { FAST, TIME } from '../compile/graph.ts'
import { clockReadBy, type Problem } from '../compile/problem.ts'
import type { Settings } from '../options.ts'
import { Trouble, trying } from '../trouble.ts'
import { solveAveraged } from './averaging/index.ts'
import type { Engine } from './engine.ts'
import { solveEnvelope } from './envelope/index.ts'
import { solveInFixedSteps } from './fixed-step/index.ts'

/** The options that only the paper's methods have a use for. */
const PAPER_OPTIONS = ['macroStep', 'microStep', 'degree', 'weights', 'beta', 'periodicTol'] as const

/** The engine for some settings, or why the method that they name cannot take the problem. `aperiodic` is the rates' own verdict. */
export function engineFor(
  problem: Problem,
  settings: Settings,
  given: Partial<Settings>,
  aperiodic: Trouble | null,
): Engine | Trouble {
  const { method } = settings
  if (method === 'resolved' && settings.microStep !== undefined)
    return beyond('A given micro step', 'Leave it out.', oneGoalAtTheEnd(problem)) ?? solveInFixedSteps
  if (method === 'resolved' || method === 'envelope') return solveEnvelope
  const obstacle = aperiodic ?? whyNotAveraged(problem)
  if (method !== 'auto') return obstacle ?? solveAveraged
  return !obstacle && PAPER_OPTIONS.some((name) => given[name] != null) ? averageFirst : solveEnvelope
}

/** `auto` with the paper's options: `adaptive`, and the envelope where that gives way. */
const averageFirst: Engine = (journal) => {
  const averaged = trying(() => solveAveraged(journal))
  if (!(averaged instanceof Trouble) && averaged.status !== 'unconverged') return averaged
  const outcome = solveEnvelope(journal)
  const notice = new Trouble(
    'weak-separation',
    'Averaging, which the given options ask for, did not meet the target. The result is that of the method envelope.',
  )
  return { ...outcome, warnings: [notice, ...outcome.warnings] }
}

function oneGoalAtTheEnd({ quantities, horizon }: Problem): Record<string, boolean> {
  return {
    'several goals': quantities.length > 1,
    'the goals max and min': quantities.some(({ at }) => at === 'peak'),
    'horizon = inf': horizon === Infinity,
  }
}

export function whyNotAveraged(problem: Problem): Trouble | null {
  const { model, quantities, kicks } = problem
  const amounts = kicks.flatMap(({ amounts }) => amounts)
  if (clockReadBy(problem, amounts).length > 0)
    return new Trouble(
      'not-periodic',
      'The jumps are not the same in every period, as averaging needs. Use the method envelope.',
      model.jumps[0].at,
    )
  return beyond('Averaging', 'Use the method envelope.', {
    'states that are not declared slow or fast (twoscale check suggests a division)': model.fast.some(
      ({ undivided }) => undivided,
    ),
    'a model with no period': model.periodSource === 'none',
    'a jump of a slow state': model.jumps.some(({ target }) => target === 'slow'),
    'a jump with “when”': problem.triggers.length > 0,
    ...oneGoalAtTheEnd(problem),
    'a goal with “over”': model.goals.some(({ window }) => window !== null),
    'final or time of a fast state or of t': quantities.some(({ value }) => (value.uses & (FAST | TIME)) !== 0),
  })
}

function beyond(what: string, remedy: string, forms: Record<string, boolean>): Trouble | null {
  const found = Object.keys(forms).filter((form) => forms[form])
  return found.length > 0 ? new Trouble('unsupported', `${what} cannot take ${found.join(', nor ')}. ${remedy}`) : null
}
