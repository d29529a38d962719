import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { monomial, product, sine } from '../reference/signal.ts'
import { driven } from './driven.ts'
import { drawPeriods, type HardFamily } from './family.ts'

/** A start-up transient as large as a thousand swings, which may hold most of the goal. */
export const startUp: HardFamily = {
  name: 'start-up',
  draw: (random) =>
    driven(random, {
      parameters: {},
      periods: drawPeriods(random, 3, 1e12),
      text: 'sin(theta)',
      input: sine(),
      start: random.logBetween(0.1, 100),
    }),
}

/** The forcing grows with `t`, or fades, at any time from the first periods on. */
export const ramp: HardFamily = {
  name: 'ramp',
  draw(random) {
    const periods = drawPeriods(random, 3, 1e12)
    const fades = random.chance(0.5)
    const slope = rounded(random.logBetween(0.5, fades ? Math.max(3, periods / 30) : 3) / periods)
    const size = fades ? monomial(1, 0, -slope) : [...monomial(1), ...monomial(slope, 1)]
    const text = `${fades ? 'exp(-slope*n)' : '(1 + slope*n)'}*sin(theta)`
    return driven(random, { parameters: { slope }, periods, text, input: product(size, sine()) })
  },
}

/** Two waves beat, because the phase of one is a state that turns up to thirty times. */
export const turningPhase: HardFamily = {
  name: 'turning-phase',
  draw(random) {
    const periods = drawPeriods(random, 300, 1e12)
    const turn = rounded(random.logBetween(1, 200) / periods)
    const states = { p: [0, 'turn'] as [number, string] }
    const input = [...sine(), ...sine(1, turn)]
    return driven(random, {
      parameters: { turn },
      periods,
      states,
      text: 'sin(theta) + sin(theta + p)',
      input,
      slip: 1e-13,
    })
  },
}

/** Two waves beat, because the frequency of one is slightly off a harmonic. */
export const detuned: HardFamily = {
  name: 'detuned',
  draw(random) {
    const [periods, harmonic] = [drawPeriods(random, 300, 1e7), random.whole(1, 3)]
    const frequency = harmonic + rounded((random.pick([1, -1]) * random.logBetween(0.2, 30)) / periods)
    const input = [...sine(harmonic), ...sine(harmonic, TURN * (frequency - harmonic))]
    const text = `sin(${harmonic}*theta) + sin(frequency*theta)`
    return driven(random, { parameters: { frequency }, periods, text, input, slip: 1e-14 * periods })
  },
}

/** Part of the forcing repeats only every two to seven periods. */
export const subharmonic: HardFamily = {
  name: 'subharmonic',
  draw(random) {
    const every = random.whole(2, 7)
    const text = `sin(theta) + sin(theta/${every})`
    return driven(random, {
      parameters: {},
      periods: drawPeriods(random, 10, 1e12),
      text,
      input: [...sine(), ...sine(1 / every)],
    })
  },
}
