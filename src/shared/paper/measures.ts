/** The paper's quantities, taken from our runs and from its tables. */
import type { Level } from '../../solver/types.ts'
import { levelAccuracy, ratio } from '../analysis/effectivity.ts'
import { macroStepSize, meanMicroStep } from '../figures/meshes.ts'
import { gridLabel, referenceOf, variantLabel, type PaperRuns, type Variant } from './experiments.ts'
import printed from './printed.json' with { type: 'json' }

/** A row of the first table, with the paper's sign: computed minus true. */
export interface Estimates {
  error: number | null
  estimate: number
  macro: number
  micro: number
  microAdjoint: number
  effectivity: number | null
}

export interface GridRow {
  microStep: number
  macroStep: number
  runId?: string
  ours: Estimates | null
  printed: Estimates
}

/** The paper's estimate is of the discretisation alone, and its error includes that of averaging. */
export function paperEstimates(level: Level, reference: number | null): Estimates | null {
  if (!level.estimate) return null
  const { macro, micro, microAdjoint } = level.estimate
  const { error } = levelAccuracy(level, reference)
  return {
    error: error === null ? null : -error,
    estimate: -(macro + micro),
    macro: -macro,
    micro: microAdjoint - micro,
    microAdjoint: -microAdjoint,
    effectivity: ratio(macro + micro, error),
  }
}

export function gridRows(runs: PaperRuns): GridRow[] {
  const reference = referenceOf(runs, 'resonance')
  return printed.firstTable.map(([microStep, macroStep, error, estimate, macro, micro, microAdjoint, percent]) => {
    const run = runs.run(gridLabel(microStep, macroStep))
    return {
      microStep,
      macroStep,
      runId: run?.id,
      ours: run?.levels.length ? paperEstimates(run.levels[0], reference) : null,
      printed: { error, estimate, macro, micro, microAdjoint, effectivity: percent / 100 },
    }
  })
}

/** The second table lists each method where its error is below this. */
export const EFFORT_TARGET = 5e-5
/** The paper counts two sweeps, primal and adjoint, of five cycles each. */
export const STEPS_PER_EFFORT = 10

/** A row of the second table. `k` and `K` are the smallest steps of the mesh. */
export interface Cost {
  error: number
  k: number
  K: number | null
  microSteps: number
}

/** Null when the run is missing, or no level of it is accurate enough. */
export function costOf(runs: PaperRuns, variant: Variant): Cost | null {
  const run = runs.run(variantLabel('sigmoid', variant))
  const reference = referenceOf(runs, 'sigmoid')
  if (!run?.model || reference === null) return null
  const errors = run.levels.map(({ value }) => Math.abs(reference - value))
  const index = variant === 'resolved' ? errors.length - 1 : errors.findIndex((error) => error < EFFORT_TARGET)
  if (index < 0) return null
  const { effort, cumulativeEffort } = run.levels[index]
  if (variant === 'resolved')
    return { error: errors[index], k: run.model.horizon / effort, K: null, microSteps: effort }
  const { steps } = runs.detail(run, index)
  return {
    error: errors[index],
    k: Math.min(...steps.map(meanMicroStep)),
    K: Math.min(...steps.map(macroStepSize)),
    microSteps: STEPS_PER_EFFORT * cumulativeEffort,
  }
}

export const PRINTED_COSTS: Record<'resolved' | 'uniform' | 'adaptive', Cost> = printed.secondTable
export const PRINTED_REFERENCES = printed.references
