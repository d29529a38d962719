import type { Level } from '../../solver/types.ts'

/** How a level's estimate compares with the truth. A field is null without a reference or an estimate. */
export interface LevelAccuracy {
  /** The reference minus the level's value. */
  error: number | null
  /** The reference minus the value corrected by its estimate. */
  correctedError: number | null
  /** The estimate over the error; 1 is exact. */
  effectivity: number | null
  /** The sum of absolute indicators over |error|; above 1 where indicators cancel. */
  indicatorIndex: number | null
}

export function ratio(numerator: number | null | undefined, denominator: number | null | undefined): number | null {
  return numerator == null || !denominator ? null : numerator / denominator
}

export function levelAccuracy({ value, estimate }: Level, reference: number | null): LevelAccuracy {
  const error = reference === null ? null : reference - value
  return {
    error,
    correctedError: error === null || !estimate ? null : error - estimate.total,
    effectivity: ratio(estimate?.total, error),
    indicatorIndex: ratio(estimate?.absolute, error && Math.abs(error)),
  }
}
