/** The runs that make up the paper, and how to find them again in a study. */
import type { LevelDetail, SolveOptions } from '../../solver/types.ts'
import type { StoredRun } from '../records.ts'

/** The bundled examples that are the paper's first and second problem. */
export const PROBLEMS = ['resonance', 'sigmoid'] as const
export type Problem = (typeof PROBLEMS)[number]

export const MICRO_STEPS = [0.1, 0.05, 0.025, 0.0125, 0.00625, 0.003125]
export const MACRO_STEPS = [100_000, 50_000, 20_000, 10_000, 5000, 2500]

const START: SolveOptions = { degree: 1, macroStep: 50_000, microStep: 0.05 }

/** The paper's adaptive run: its first mesh, its weights and its number of levels. */
export const AS_IN_THE_PAPER: SolveOptions = { ...START, method: 'adaptive', weights: 'patch', levels: 10 }

const VARIANTS = {
  reference: { rtol: 1e-9 },
  'as printed': { rtol: 1e-6 },
  uniform: { ...START, method: 'uniform', weights: 'patch', levels: 7 },
  adaptive: AS_IN_THE_PAPER,
  'adaptive, local weights': { ...START, method: 'adaptive', weights: 'local', levels: 10 },
} satisfies Record<string, SolveOptions>

export type Variant = keyof typeof VARIANTS | 'resolved'

/** The examples have the corrected constants. A quarter of eps, at the same horizon, takes the factor 4 out again. */
const AS_PRINTED: Record<Problem, Record<string, number>> = {
  resonance: { damping: 0.5, eps: 0.25e-6, horizon: 6e5 },
  sigmoid: { offset: 1.01 },
}

export interface Experiment {
  /** Archives keep it, and it is how the run is found again: never reword one. */
  label: string
  problem: Problem
  options: SolveOptions
}

export function variantLabel(problem: Problem, variant: Variant): string {
  return `${problem}, ${variant}`
}

export function gridLabel(microStep: number, macroStep: number): string {
  return `resonance, k=${microStep}, K=${macroStep}`
}

export const RESOLVED: Experiment = {
  label: variantLabel('sigmoid', 'resolved'),
  problem: 'sigmoid',
  options: { method: 'resolved', degree: 1, microStep: 1 / 200 },
}

export const EXPERIMENTS: Experiment[] = [
  ...PROBLEMS.flatMap((problem) =>
    Object.entries(VARIANTS).map(([variant, options]) => ({
      label: variantLabel(problem, variant as Variant),
      problem,
      options: variant === 'as printed' ? { ...options, set: AS_PRINTED[problem] } : options,
    })),
  ),
  ...MICRO_STEPS.flatMap((microStep) =>
    MACRO_STEPS.map((macroStep): Experiment => ({
      label: gridLabel(microStep, macroStep),
      problem: 'resonance',
      options: { ...VARIANTS.uniform, levels: 1, macroStep, microStep },
    })),
  ),
  RESOLVED,
]

/** What a study has of the experiments so far. */
export interface PaperRuns {
  /** Null unless the experiment has been run to its end. */
  run(label: string): StoredRun | null
  /** `level` counts from 0. */
  detail(run: StoredRun, level: number): LevelDetail
}

/** Our own value of the goal, against which all our errors are taken. The printed one never is. */
export function referenceOf(runs: PaperRuns, problem: Problem): number | null {
  return runs.run(variantLabel(problem, 'reference'))?.result ?? null
}
