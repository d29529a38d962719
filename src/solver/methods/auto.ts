import { LARGEST_RATIO } from '../engines/averaging/estimate/separation.ts'
import { brief, Trouble, trying } from '../trouble.ts'
import { solveAveraged } from '../engines/averaging/index.ts'
import type { Journal, Outcome } from '../engines/engine.ts'
import { LevelSolver } from '../engines/averaging/level.ts'
import { ResolvedMethod } from '../engines/fixed-step/index.ts'
import { LEAST_BAR, solveRunaway } from './runaway.ts'

/** A resolved run is stopped once it has cost this many times the limit that its prediction met. */
const OVERRUN = 3
/** Blow-up and domain errors end a resolved run too. After so many periods, averaging has their time right. */
const SURE_PERIODS = 1e4
/** Within this share of the limit, a goal is not declared out of reach without resolving. */
const CHEAP = 0.05

export interface AutoOutcome extends Outcome {
  /** What gave the result, if it was resolved. */
  resolved?: ResolvedMethod
}

/** The work of resolving up to the time `end`. */
interface Forecast {
  method: ResolvedMethod
  evaluations: number
  end: number
}

/** Resolving every period, as the way out when averaging will not do. */
class Fallback {
  private readonly journal: Journal
  private forecast: Forecast | Trouble | undefined

  constructor(journal: Journal) {
    this.journal = journal
  }

  /** Only the first call predicts. */
  private predict(end: number): Forecast | Trouble {
    return (this.forecast ??= trying(() => {
      const method = new ResolvedMethod(this.journal, true)
      return { method, evaluations: method.predictEvaluations(end), end }
    }))
  }

  /** Whether resolving up to the time `end` is predicted to be within a share of the limit. */
  readonly isAffordable = (end: number, share = 1): boolean => {
    const forecast = this.predict(end)
    return !(forecast instanceof Trouble) && forecast.evaluations <= share * this.journal.settings.resolveLimit
  }

  solve(cause: Trouble): AutoOutcome {
    if (!this.forecast || this.forecast instanceof Trouble) throw cause
    const { meter, settings } = this.journal
    const { method } = this.forecast
    method.unstable = cause.code === 'unstable-orbit'
    meter.evaluationLimit = meter.work.evaluations + OVERRUN * settings.resolveLimit
    const outcome = method.solve()
    meter.evaluationLimit = Infinity
    return { ...outcome, resolved: method }
  }

  /** How long a stretch can be resolved within the limit. */
  affordableTime(end: number): number {
    const forecast = this.predict(end)
    if (forecast instanceof Trouble) return 0
    return (forecast.end * this.journal.settings.resolveLimit) / forecast.evaluations
  }

  /** Adds what resolving would take, or why it cannot be done. */
  explain(cause: Trouble): Trouble {
    const { forecast } = this
    if (!forecast) return cause
    if (forecast instanceof Trouble) return reworded(cause, `${cause.message} Resolving fails in its first periods.`)
    const time = duration(forecast.evaluations * forecast.method.secondsPerEvaluation())
    const work = `${brief(forecast.evaluations, 2)} evaluations, which is past the resolve limit`
    return reworded(cause, `${cause.message} Resolving would take about ${time} (${work}).`)
  }
}

/** Averages wherever that meets the target. Otherwise resolves every period, if the work is within the limit. */
export function solveAutomatically(journal: Journal, warn: (cause: Trouble) => void): AutoOutcome {
  const { horizon, period, goalSwitch } = journal.problem
  const fallback = new Fallback(journal)
  const resolve = (cause: Trouble): AutoOutcome => {
    // The message's last sentence is a remedy, which is no longer needed.
    warn(
      reworded(
        cause,
        `${cause.message.replace(/(?<=\.) [A-Z](?:[^.]|\.\d)*\.$/, '')} Every period was resolved instead.`,
      ),
    )
    return fallback.solve(cause)
  }
  const canResolve = (): boolean => fallback.isAffordable(goalSwitch < 0 ? horizon : journal.levels.at(-1)!.value)
  const lastResort = (outcome: Outcome): AutoOutcome => {
    if (!isWeak(outcome)) return outcome
    return canResolve() ? resolve(outcome.cause!) : { ...outcome, cause: fallback.explain(outcome.cause!) }
  }
  if (period > LARGEST_RATIO * horizon && fallback.isAffordable(horizon))
    return resolve(
      new Trouble(
        'weak-separation',
        `The horizon is ${brief(horizon / period)} periods long, too short to average over.`,
      ).when(0),
    )

  const solver = new LevelSolver(journal)
  const timeOf = (cause: Trouble): number => cause.time ?? solver.latest?.nodes.at(-1)?.time ?? horizon
  const runAway = (cause: Trouble): Outcome | null =>
    goalSwitch < 0 ? null : solveRunaway(journal, solver.latest, timeOf(cause), fallback.affordableTime(timeOf(cause)))
  const averaged = trying(() => solveAveraged(journal, fallback.isAffordable, solver))
  if (averaged instanceof Trouble) {
    const fatal = averaged.singular
    if (averaged.code === 'goal-not-reached' && fallback.isAffordable(horizon, CHEAP)) {
      const outcome = fallback.solve(averaged)
      warn(
        new Trouble(
          'weak-separation',
          'The averaged solution never reaches the goal, but the true one does. Every period was resolved instead.',
        ).when(0),
      )
      return outcome
    }
    if (averaged.code === 'goal-not-reached') throw averaged
    const end = fatal && goalSwitch >= 0 ? timeOf(averaged) : horizon
    if (!(fatal && averaged.time! > SURE_PERIODS * period) && fallback.isAffordable(end)) return resolve(averaged)
    const finished = fatal && runAway(averaged)
    if (!finished) throw fatal ? averaged : fallback.explain(averaged)
    return lastResort(finished)
  }
  const isImprovable = isWeak(averaged) && !canResolve() && journal.levels.at(-1)!.errorBar! > LEAST_BAR * period
  return lastResort((isImprovable && runAway(averaged.cause!)) || averaged)
}

/** Whether it is averaging that kept a run from its target. */
function isWeak({ status, cause }: Outcome): boolean {
  return status === 'unconverged' && cause?.code === 'weak-separation'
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
