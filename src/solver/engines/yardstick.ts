import { targetFor } from '../options.ts'
import { Trouble, trying } from '../trouble.ts'
import type { Budget } from '../types.ts'
import { barOf, Journal, type Outcome } from './engine.ts'
import { solveEnvelope } from './envelope/index.ts'

/** The yardstick's own bar may take this share of the target. */
const SHARE = 0.1
/** Where a level is better than that and the target does not end the run, it is measured again, to this accuracy. */
const SHARPEST = 1e-9

/** An envelope solve of a run's problem. A result's bar is its distance from that solve, plus that solve's bar. */
export class Yardstick {
  private readonly journal: Journal
  private known: { result: number; bar: number; outcome: Outcome } | Trouble | undefined
  private sharpened = false

  constructor(journal: Journal) {
    this.journal = journal
  }

  /** Why there is no bar, if there is none. */
  get trouble(): Trouble | null {
    const solved = this.solved()
    return solved instanceof Trouble ? solved : null
  }

  /** The derivatives are those of the equations as written, whatever the method. */
  get findings(): Pick<Outcome, 'warnings' | 'sensitivities'> {
    const solved = this.solved()
    return solved instanceof Trouble ? { warnings: [], sensitivities: [] } : solved.outcome
  }

  /** `shares` gives the sizes of the method's own errors. They take as much of the distance as they can explain, and averaging the rest. */
  budgetOf(result: number, shares: { macro: number; micro: number }): Budget | null {
    let solved = this.solved()
    if (solved instanceof Trouble) return null
    if (
      !this.sharpened &&
      this.journal.settings.levels !== undefined &&
      solved.bar > Math.abs(result - solved.result)
    ) {
      const sharper = this.solve(SHARPEST, 0)
      this.sharpened = true
      if (!(sharper instanceof Trouble) && sharper.bar < solved.bar) solved = this.known = sharper
    }
    const distance = Math.abs(result - solved.result)
    const explained = Math.min(distance, shares.macro + shares.micro)
    const macro = shares.macro > 0 ? (explained * shares.macro) / (shares.macro + shares.micro) : 0
    return { macro, micro: explained - macro, averaging: distance - explained, rounding: solved.bar }
  }

  /** Whether no result could meet the target, so wide is the yardstick's own bar. */
  obstacle(): Trouble | null {
    const solved = this.solved()
    if (solved instanceof Trouble) return solved
    return solved.bar > 0.9 * targetFor(this.journal.settings, solved.result) ? solved.outcome.cause : null
  }

  private solved(): NonNullable<Yardstick['known']> {
    const { rtol, atol } = this.journal.settings
    return (this.known ??= this.solve(SHARE * rtol, SHARE * atol))
  }

  private solve(rtol: number, atol: number): NonNullable<Yardstick['known']> {
    const { problem, settings, meter } = this.journal
    const journal = new Journal(
      problem,
      { ...settings, method: 'envelope', rtol, atol, levels: undefined, degree: undefined },
      meter,
    )
    const progress = { ...meter.progress }
    const outcome = trying(() => solveEnvelope(journal))
    Object.assign(meter.progress, progress)
    if (outcome instanceof Trouble) return outcome
    const [{ result, budget }] = journal.results
    return budget ? { result, bar: barOf(budget), outcome } : outcome.cause!
  }
}
