/** The steps that a run on a fixed mesh took. */
import type { StepRecord } from '../../solver/types.ts'
import type { StoredRun } from '../records.ts'

export type StepOption = 'macroStep' | 'microStep'

function longestGap(nodes: number[]): number {
  return nodes.reduce((longest, node, i) => Math.max(longest, node - (nodes[i - 1] ?? node)), 0)
}

/** A resolved run stores no mesh. Its first level divides the period evenly, and each further one halves the step. */
function resolvedStep({ model, options, levels }: StoredRun): number {
  if (!model || options.method !== 'resolved' || options.microStep === undefined) return NaN
  return model.period / Math.max(1, Math.round(model.period / options.microStep)) / 2 ** (levels.length - 1)
}

/**
 * Of the last level, whose stored steps are `mesh`; NaN for a step that the run does not have. The longest step is the
 * mesh's own: a goal that ends the run early, or an event within the period, cuts some steps short and adds others.
 */
export function stepsTaken(run: StoredRun, mesh: StepRecord[]): Record<StepOption, number> {
  if (run.method === 'resolved' || mesh.length === 0) return { macroStep: NaN, microStep: resolvedStep(run) }
  return {
    macroStep: mesh.reduce((longest, { start, end }) => Math.max(longest, end - start), 0),
    microStep: mesh.reduce((longest, { microNodes }) => Math.max(longest, longestGap(microNodes)), 0),
  }
}
