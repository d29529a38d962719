/** One timed run of one solver at one setting. */
export interface Sample {
  error: number
  seconds: number
}

/** The samples that no other beats in both time and error, fastest first, each `gain` times as accurate as the last. */
export function frontier<S extends Sample>(samples: S[], gain = 1): S[] {
  const best: S[] = []
  for (const sample of samples.toSorted((a, b) => a.seconds - b.seconds))
    if (gain * sample.error < (best.at(-1)?.error ?? Infinity)) best.push(sample)
  return best
}

export const fastestWithin = <S extends Sample>(samples: S[], error: number): S | undefined =>
  frontier(samples).find((sample) => sample.error <= error)

/** Whole numbers from `low` to `high`, each about `factor` times the one before. */
export function ladder(low: number, high: number, factor: number): number[] {
  const rungs = []
  for (let rung = low; rung <= high; rung = Math.max(rung + 1, Math.round(rung * factor))) rungs.push(rung)
  return rungs
}
