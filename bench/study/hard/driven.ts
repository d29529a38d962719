import { type Random, rounded } from '../random.ts'
import { integralOf, product, response, type Signal, sizeAt, valueAt } from '../reference/signal.ts'
import { root } from '../reference/survey.ts'
import type { Truth } from '../truth.ts'
import { exact, type Posed, type Written } from './family.ts'

export interface Drive extends Omit<Written, 'states'> {
  states?: Written['states']
  text: string
  input: Signal
  start?: number
  /** How far rounding in the text's constants may move the input's phase by the end. */
  slip?: number
}

/** A linear state follows an input, and its square drives a slow one, whose equation separates. */
export function driven(random: Random, drive: Drive): Posed {
  const { periods, start = 0, slip = 0 } = drive
  const k = random.logBetween(0.05, 20)
  const u = response(drive.input, k, start)
  const energy = integralOf(product(u, u))
  const total = valueAt(energy, periods)
  const eps = rounded(random.between(0.5, 3) / total)
  const level = rounded(Math.sqrt(1 + 2 * eps * total * random.between(0.2, 0.9)), 6)
  const of = (value: number, size: number): Truth => exact(value, size * (1 + slip / 2e-14))
  const size = sizeAt(energy, periods)
  const from = Math.floor(random.between(0.1, 0.9) * periods) + 0.25
  const passage = (): Truth => {
    const needed = (level * level - 1) / (2 * eps)
    const when = (amount: number): number => root((n) => valueAt(energy, n) - amount, 0, periods, 0)
    const { uncertainty } = of(total, size)
    return {
      value: when(needed),
      uncertainty: when(needed + uncertainty) - when(needed - uncertainty) + 1e-15 * periods,
    }
  }
  const choices: [string, () => Truth][] = [
    ['final(y)', () => of(Math.sqrt(1 + 2 * eps * total), 1 + eps * size)],
    ['mean(u^2)', () => of(total / periods, size / periods)],
    [`time(y >= ${level})`, passage],
    ['final(1 + u)', () => of(1 + valueAt(u, periods), 1 + sizeAt(u, periods) * (periods < 2e4 ? periods : 1))],
    [`integral(u^2) over ${from}*period to horizon`, () => of(total - valueAt(energy, from), 2 * size)],
  ]
  const chosen = random.chance(0.15) ? choices.slice(random.whole(0, 3)) : [random.pick(choices)]
  return {
    ...drive,
    parameters: { ...drive.parameters, k, eps },
    states: { ...drive.states, u: [start, `${drive.text} - k*u`], y: [1, 'eps*u^2/y'] },
    goals: chosen.map(([text]) => text),
    truths: () => chosen.map(([, truth]) => truth()),
  }
}
