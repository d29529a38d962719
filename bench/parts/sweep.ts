import { sweepSpeedup } from '../archive.ts'
import type { Section } from '../verdicts.ts'

const TURNS = 3

export async function sweep(): Promise<Section> {
  const title = 'A sweep of 200 runs, two cores over one'
  const from = 'the built command line, archive included'
  return {
    targets: [
      { title, measured: await sweepSpeedup(undefined, undefined, TURNS), from, bound: { atLeast: 1.6 }, beyond: 2 },
    ],
  }
}
