import { sweepSpeedup } from '../archive.ts'
import type { Section, Target } from '../verdicts.ts'

const TURNS = 3
/** Every worker compiles the solver for itself, which weighs more the shorter the runs are. */
const MODELS = ['resonance', 'sigmoid']

export async function sweep(): Promise<Section> {
  const targets: Target[] = []
  for (const model of MODELS)
    targets.push({
      title: `\`${model}\`, a sweep of 200 runs, two cores over one`,
      measured: await sweepSpeedup(model, undefined, TURNS),
      from: 'the built command line, archive included',
      bound: { atLeast: 1.6 },
      beyond: 2,
    })
  return { targets }
}
