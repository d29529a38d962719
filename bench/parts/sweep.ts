import { sweepSpeedup } from '../archive.ts'
import type { Section } from '../verdicts.ts'

const TURNS = 3

export async function sweep(): Promise<Section> {
  const title = 'A sweep of 200 runs of `resonance`, two cores over one'
  const measured = await sweepSpeedup(TURNS)
  const from = 'the built command line, archive included'
  return { targets: [{ title, measured, from, bound: { atLeast: 1.6 }, beyond: 2 }] }
}
