import type { SolveOptions } from '../../src/solver/types.ts'
import { RESONANCE, SIGMOID, textOf } from '../examples.ts'
import { duration } from '../markdown.ts'
import { diffusionChain, slowCascade, TEN_PARAMETERS } from '../models.ts'
import { sideBySide, solved } from '../timing.ts'
import type { Section, Target } from '../verdicts.ts'

type Job = [text: string, options: SolveOptions]

function ratio(title: string, atMost: number, ...jobs: [over: Job, under: Job]): Target {
  const solves = jobs.map((job) => () => solved(...job))
  const [over, under] = sideBySide(solves, 3)
  return { title, measured: over / under, from: `${duration(over)} / ${duration(under)}`, bound: { atMost } }
}

export function epsilon(): Section {
  const targets = [RESONANCE, SIGMOID].map((example) => {
    const at = (eps: number): Job => [textOf(example), { rtol: 1e-8, set: { eps } }]
    return ratio(`\`${example.name}\`, ε = 1e-12 over ε = 1e-6`, 1.2, at(1e-12), at(1e-6))
  })
  return { targets }
}

export function chain(): Section {
  const tenfold = (title: string, model: (count: number) => string, count: number): Target => {
    const [long, short] = [10 * count, count].map((states): Job => [model(states), { rtol: 1e-5 }])
    return { ...ratio(`A chain of ${10 * count} ${title} over one of ${count}`, 15, long, short), beyond: 10 }
  }
  return {
    targets: [
      tenfold('fast states', diffusionChain, 20),
      tenfold('slow states', slowCascade, 5),
      tenfold('slow states', slowCascade, 20),
    ],
  }
}

/** Fewer than two more solves is a ratio below three. */
export function sensitivities(): Section {
  const job = (wanted: boolean): Job => [TEN_PARAMETERS, { rtol: 1e-8, sensitivities: wanted }]
  const count = Object.keys(solved(...job(true)).sensitivities ?? {}).length
  if (count < 10) throw new Error(`Only ${count} of the ten sensitivities were computed.`)
  return { targets: [ratio('A solve with ten sensitivities over one without', 3, job(true), job(false))] }
}
