import { MAX_MICRO_STEPS } from '../../flow/stepping/mesh.ts'
import { targetFor } from '../../options.ts'
import { Trouble } from '../../trouble.ts'
import type { Budget } from '../../types.ts'
import { barOf, checkResolvable, type Engine, NO_ESTIMATE } from '../engine.ts'
import { Yardstick } from '../yardstick.ts'
import { FixedSteps, type Pass } from './pass.ts'
import { Plot } from './plot.ts'

const MAX_CELLS = 10 * MAX_MICRO_STEPS

/**
 * `resolved` with a given micro step. A level is a pass, and its estimate is the change that halving the step makes.
 * At degree 1 it is the paper's trapezoidal rule: a single pass with no bar, unless more levels are asked for.
 */
export const solveInFixedSteps: Engine = (journal) => {
  const { problem, settings, meter } = journal
  let cells = Math.max(1, Math.round(problem.period / settings.microStep!))
  if (cells > MAX_CELLS) throw tooManyCells('Use a longer micro step.')
  checkResolvable(problem)
  const stepper = new FixedSteps(problem, meter)
  const yardstick = new Yardstick(journal)
  const levels = settings.levels ?? (settings.degree === 1 ? 1 : undefined)
  const takePass = (): Pass & { plot: Plot | null } => {
    const plot = journal.wantsDetail ? new Plot(stepper.flow.system) : null
    journal.begin('resolved')
    if (plot) journal.partial = { detail: () => plot.detail(), warnings: () => [] }
    return { ...stepper.pass(cells, settings.degree, plot), plot }
  }
  const record = (
    { value, steps, order, plot }: ReturnType<typeof takePass>,
    change: number | null,
    budget: Budget | null,
  ): void => {
    const estimate =
      change === null ? null : { ...NO_ESTIMATE, micro: change, total: change, absolute: Math.abs(change) }
    const level = {
      method: 'resolved',
      degree: settings.degree ?? order >> 1,
      macroSteps: 0,
      effort: steps,
      value,
      estimate,
      threshold: null,
    } as const
    journal.add(level, [{ result: value + (change ?? 0), budget }], () => plot!.detail())
  }
  let coarse = takePass()
  if (levels === 1) {
    record(coarse, null, null)
    return {
      warnings: [],
      sensitivities: settings.sensitivities ? yardstick.findings.sensitivities : [],
      status: 'completed',
      cause: null,
    }
  }
  for (let count = 1; ; count++) {
    cells *= 2
    const fine = takePass()
    const budget = yardstick.budgetOf(fine.value, { macro: 0, micro: Infinity })
    record(coarse, fine.value - coarse.value, budget)
    const cause = yardstick.obstacle() ?? (2 * cells > MAX_CELLS ? tooManyCells('Ask for less accuracy.') : null)
    if (count === levels) return { ...yardstick.findings, status: 'completed', cause: yardstick.trouble }
    if (levels === undefined && budget && barOf(budget) <= targetFor(settings, fine.value))
      return { ...yardstick.findings, status: 'converged', cause: null }
    if (cause && (levels === undefined || 2 * cells > MAX_CELLS))
      return { ...yardstick.findings, status: 'unconverged', cause }
    coarse = fine
  }
}

function tooManyCells(remedy: string): Trouble {
  return new Trouble('limit-reached', `A period can have at most ${MAX_CELLS} steps. ${remedy}`)
}
