import { brief, Trouble, trying } from '../trouble.ts'
import { solveAveraged } from './averaged.ts'
import type { Journal, Outcome } from './journal.ts'
import { type Cost, ResolvedMethod } from './resolved.ts'

/** A resolved run is stopped once it has cost this many times the limit that its prediction met. */
const OVERRUN = 3

export interface AutoOutcome extends Outcome {
  /** What gave the result, if it was resolved. */
  resolved?: ResolvedMethod
}

/** Averages wherever that meets the target. Otherwise resolves every period, if the work is within the limit. */
export function solveAutomatically(journal: Journal, warn: (cause: Trouble) => void): AutoOutcome {
  const { problem, settings, meter } = journal
  let fallback: { method: ResolvedMethod; cost: Cost } | Trouble | undefined
  const affordable = (end: number): boolean => {
    fallback ??= trying(() => {
      const method = new ResolvedMethod(journal, true)
      return { method, cost: method.cost(end) }
    })
    return !(fallback instanceof Trouble) && fallback.cost.evaluations <= settings.resolveLimit
  }
  const averaged = trying(() => solveAveraged(journal, affordable))
  const failed = averaged instanceof Trouble
  const cause = failed ? averaged : averaged.status === 'unconverged' ? averaged.cause : null
  const curable = cause && !['goal-not-reached', 'limit-reached'].includes(cause.code)
  if (curable) {
    // Blow-up and domain errors end a resolved run as well, at about the same time.
    const fatal = (cause.code === 'blow-up' || cause.code === 'not-finite') && problem.horizon > 1e3 * problem.period
    const crossing = !failed && problem.goalSwitch >= 0 ? journal.levels.at(-1)!.value : Infinity
    if (affordable(Math.min(problem.horizon, crossing)) && !(fatal && cause.time! > 1e4 * problem.period)) {
      const { method } = fallback as Exclude<typeof fallback, Trouble | undefined>
      method.unstable = cause.code === 'unstable-orbit'
      warn(withEnding(cause, 'Every period was resolved instead.'))
      meter.evaluationLimit = meter.work.evaluations + OVERRUN * settings.resolveLimit
      const outcome = method.solve()
      meter.evaluationLimit = Infinity
      return { ...outcome, resolved: method }
    }
  }
  const cost = fallback instanceof Trouble ? undefined : fallback?.cost
  const explained =
    curable && cost && cause.code !== 'blow-up' && cause.code !== 'not-finite' ? withCost(cause, cost) : cause
  if (failed) throw explained
  return { ...averaged, cause: explained ?? averaged.cause }
}

/** Replaces a message's last sentence, its remedy. */
function withEnding(cause: Trouble, ending: string): Trouble {
  return reworded(cause, `${cause.message.replace(/(?<=\.) [A-Z](?:[^.]|\.\d)*\.$/, '')} ${ending}`)
}

function withCost(cause: Trouble, { evaluations, seconds }: Cost): Trouble {
  return reworded(
    cause,
    `${cause.message} Resolving would take about ${duration(seconds)} (${brief(evaluations, 2)} evaluations, which is past the resolve limit).`,
  )
}

function reworded({ code, at, time }: Trouble, message: string): Trouble {
  return Object.assign(new Trouble(code, message, at), { time })
}

function duration(seconds: number): string {
  const units: [name: string, length: number][] = [
    ['years', 31_557_600],
    ['days', 86_400],
    ['hours', 3600],
    ['minutes', 60],
  ]
  const [name, length] = units.find(([, size]) => seconds >= 2 * size) ?? ['seconds', 1]
  return `${brief(seconds / length, 2)} ${name}`
}
