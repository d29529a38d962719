import { sumOf } from '../../algebra/vector.ts'
import { MAX_LEVELS, targetFor } from '../../options.ts'
import { brief, Trouble } from '../../trouble.ts'
import { barOf, checkResolvable, type Engine, type Journal, NO_ESTIMATE, type Outcome } from '../engine.ts'
import { TIGHTEST } from './control.ts'
import { detailOf, macroStepsOf, typicalTape } from './detail.ts'
import { Levels, type SolvedLevel } from './levels.ts'
import { SMALLEST } from './magnitudes.ts'
import type { Pass } from './pass.ts'
import { Refusal } from './patience.ts'

/** A run of fewer periods is not expected to skip any. */
const WORTH_SKIPPING = 200
/** So many levels with no bar that can be believed mean that there will be none. */
const MAX_UNTRUSTED = 4
/** So do fewer, if each shows that the tightest steps would leave errors of so many times the states' sizes. */
const HOPELESS = { levels: 2, error: 1e3 }

/** The envelope method. With no blocks, it is the resolved method. */
export const solveEnvelope: Engine = (journal) => {
  const { problem, settings, meter } = journal
  if (settings.method === 'resolved') checkResolvable(problem)
  const levels = new Levels(problem, meter, settings)
  for (let count = 1, untrusted = 0, hopeless = 0; ; count++) {
    journal.begin(settings.method === 'resolved' ? 'resolved' : 'envelope')
    journal.partial = { detail: () => detailOf(levels.latest!, null), warnings: () => levels.latest!.lookout.findings }
    const level = levels.next(journal.wantsDetail)
    checkRepeats(level.pass)
    record(journal, level)
    const end = (status: Outcome['status'], cause: Trouble | null = null): Outcome => ({
      status,
      cause,
      warnings: warningsOf(journal, level.pass),
      sensitivities: level.goals.map(({ sensitivities }) => sensitivities),
      horizon: level.pass.index * problem.period,
    })
    const missed = level.goals.find(({ result, budget }) => !(barOf(budget) <= targetFor(settings, result)))
    untrusted = level.trusted ? 0 : untrusted + 1
    const isBlind = !level.trusted || (missed && barOf(missed.budget) > Math.abs(missed.result))
    hopeless = isBlind && (level.pass.stateError * TIGHTEST) / level.pass.micro > HOPELESS.error ? hopeless + 1 : 0
    if (count === settings.levels) return end('completed')
    if (settings.levels !== undefined) levels.tighten(0.1)
    else if (level.trusted && !missed) return end('converged')
    else if (level.trusted && levels.ringingNeeded(level) > (level.pass.leftBehind?.affordable ?? Infinity))
      return end('unconverged', ringsTooLong(levels.ringingNeeded(level)))
    else {
      // Rounding that is relative to a result with no sure digit yet may still fall with it.
      const isRounding =
        level.trusted &&
        (Math.abs(missed!.result) + barOf(missed!.budget) < SMALLEST ||
          (missed!.linear.rounding > 0.5 * barOf(missed!.linear) &&
            missed!.budget.rounding > targetFor(settings, missed!.result)))
      const isLost = untrusted === MAX_UNTRUSTED || hopeless === HOPELESS.levels
      if (isRounding || count === MAX_LEVELS || isLost || !levels.refine(level))
        return end(
          'unconverged',
          level.trusted && !isLost
            ? outOfDigits(barOf(missed!.budget), targetFor(settings, missed!.result))
            : amplified(),
        )
    }
  }
}

function record(journal: Journal, { pass, goals, trusted }: SolvedLevel): void {
  const { method } = journal.settings
  const [{ result, macro, micro, absolute, tracker }] = goals
  const steps = macroStepsOf(pass.links)
  const resolved = method === 'resolved' || (method === 'auto' && pass.links.every(({ kind }) => kind === 'periods'))
  const estimate = Number.isFinite(absolute)
    ? { ...NO_ESTIMATE, macro, micro, total: macro + micro, absolute }
    : NO_ESTIMATE
  const effort = sumOf(pass.links, (link) => (link.kind === 'block' ? 1 + typicalTape(link).stepCount : link.stepCount))
  const degree = resolved ? (journal.settings.degree ?? 4) : pass.aim.degree
  journal.add(
    {
      method: resolved ? 'resolved' : 'envelope',
      degree,
      macroSteps: resolved ? 0 : steps.length,
      effort,
      value: result - estimate.total,
      estimate,
      threshold: null,
    },
    goals.map(({ result, budget }) => ({ result, budget: trusted ? budget : null })),
    () => detailOf(pass, tracker),
  )
}

function warningsOf({ settings, problem }: Journal, pass: Pass): Trouble[] {
  const { warnings } = pass.lookout
  if (settings.method === 'resolved' || pass.index < WORTH_SKIPPING || pass.links.some(({ kind }) => kind === 'block'))
    return warnings
  const { code, message } = pass.obstacle()
  const marched = `All ${brief(pass.index, 12)} periods were marched.`
  if (code === 'not-periodic') return [...warnings, new Trouble(code, `${message} ${marched}`)]
  return [
    ...warnings,
    new Trouble(
      'weak-separation',
      `The motion changes too much from one period of ${brief(problem.period, 6)} to the next for any to be skipped. ${marched}`,
    ),
  ]
}

/** A motion that has settled in strides of several periods has no one last period. */
function checkRepeats({ settling, last, sizes, aim, links }: Pass): void {
  if (!settling || settling.relevant.every((k) => Math.abs(last!.gain[k]) <= 10 * aim.macro * sizes.size[k])) return
  const block = links.findLast((link) => link.kind === 'block')?.block
  const every =
    block && block.origin.before.tapes.length > 1
      ? `every ${block.origin.before.tapes.length} periods`
      : 'after several periods'
  throw new Refusal(
    'no-periodic-orbit',
    `The motion settles, but repeats only ${every}. Give a finite horizon; or declare that as the period, and write the forcing and each jump out for it.`,
  )
}

function outOfDigits(bar: number, target: number): Trouble {
  return new Trouble(
    'limit-reached',
    `Rounding and the tightest tolerances leave an error of up to ${brief(bar, 2)}, where the target is ${brief(target, 2)}. ` +
      'Ask for less accuracy or, if the result is near zero, give an absolute target (atol).',
  )
}

function ringsTooLong(periods: number): Trouble {
  return new Trouble(
    'limit-reached',
    `The motion rings, and the target needs about ${brief(periods, 2)} periods of that to be marched, which is past the ` +
      'resolve limit. Raise that, ask for less accuracy, or start on the orbit (start = orbit).',
  )
}

function amplified(): Trouble {
  return new Trouble(
    'limit-reached',
    'The motion amplifies every error until it is as large as the states, as chaos or a slow loss of stability does, so ' +
      'the result has no bar. End the horizon earlier.',
  )
}
