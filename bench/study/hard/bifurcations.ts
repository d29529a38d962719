import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { drawPeriods, type HardFamily } from './family.ts'
import { marched, settling } from './marched.ts'

const { sin, cos, exp } = Math

/** A forced double well is tilted past its fold, or stops well short of it. */
export const fold: HardFamily = {
  name: 'fold',
  draw(random) {
    const [depth, force, periods] = [random.between(0.5, 3), random.between(0.1, 1), drawPeriods(random, 50, 8000)]
    const passes = random.chance(0.7)
    const eps = rounded((passes ? random.between(0.45, 0.9) : random.between(0.1, 0.33)) / periods)
    return marched(random, {
      parameters: { depth, force, eps },
      states: { u: [1, 'depth*(u - 2 - (u - 2)^3 + push) + force*sin(theta)'], push: [0, 'eps'] },
      periods,
      mayReport: passes ? ['tipping'] : [],
      integrand: 'u',
      watch: ['u'],
      field(at, x, dx) {
        const w = x[0] - 2
        dx[0] = depth * (w - w * w * w + x[1]) + force * sin(TURN * at.phase)
        dx[1] = eps
        dx[2] = x[0]
      },
    })
  },
}

/** A stock that breeds once a year alternates, from the start or after its fertility has risen through 2. */
export const doubling: HardFamily = {
  name: 'doubling',
  draw(random) {
    const [loss, periods, passes] = [random.between(0.05, 0.5), drawPeriods(random, 30, 1e4), random.chance(0.5)]
    // A longer approach would leave only rounding for the passage to amplify.
    const approach = passes ? Math.min(0.2, Math.sqrt(random.between(1, 6) / periods)) : random.between(-0.25, -0.05)
    const eps = rounded((0.42 + approach) / periods)
    return marched(random, {
      parameters: { loss, eps },
      states: { x: [random.between(1.5, 2.5), '-loss*x'], r: [rounded(2 - approach, 5), 'eps'] },
      lines: ['jump x to x*exp(r + loss - x) at period/4'],
      periods,
      mayReport: ['unstable-orbit'],
      integrand: 'x^2',
      watch: ['x'],
      pieces: [0.25],
      jump(piece, x) {
        if (piece === 1) x[0] *= exp(x[1] + loss - x[0])
      },
      field(_at, x, dx) {
        dx[0] = -loss * x[0]
        dx[1] = eps
        dx[2] = x[0] * x[0]
      },
    })
  },
}

/** A small deviation from the forced orbit spirals out to a cycle of its own. */
export const hopf: HardFamily = {
  name: 'hopf',
  draw(random) {
    const [periods, spin] = [drawPeriods(random, 100, 2000), random.between(0.3, 3)]
    const growth = rounded(random.between(5, 25) / periods)
    return marched(random, {
      parameters: { growth, spin },
      states: {
        a: [rounded(2 + random.logBetween(1e-4, 0.1), 8), 'pull*(a - 2) - spin*(b - 2)'],
        b: [2, 'pull*(b - 2) + spin*(a - 2)'],
        y: [1, 'growth*(1 + swing + sin(theta) - y)'],
      },
      lines: ['swing = (a - 2)^2 + (b - 2)^2', 'pull = growth*(1 - swing)'],
      periods,
      mayReport: ['unstable-orbit'],
      integrand: '1 + swing',
      watch: ['y', 'y', 'a'],
      field(at, x, dx) {
        const [a, b] = [x[0] - 2, x[1] - 2]
        const swing = a * a + b * b
        dx[0] = growth * (1 - swing) * a - spin * b
        dx[1] = growth * (1 - swing) * b + spin * a
        dx[2] = growth * (1 + swing + sin(TURN * at.phase) - x[2])
        dx[3] = 1 + swing
      },
    })
  },
}

/** A slightly hardening resonator, driven off its resonance, rings for hundreds of periods. */
export const resonator: HardFamily = {
  name: 'resonator',
  draw(random) {
    const [damping, spring] = [
      random.logBetween(0.03, 0.3),
      random.pick([random.between(8, 25), random.between(55, 90)]),
    ]
    return marched(random, {
      parameters: { damping, spring },
      states: { u: [2, 'v'], v: [0, '5*cos(theta) - damping*v - spring*(u - 2) - (u - 2)^3'] },
      ...settling(random, 64 / damping),
      integrand: 'v^2',
      watch: ['u'],
      field(at, x, dx) {
        const w = x[0] - 2
        dx[0] = x[1]
        dx[1] = 5 * cos(TURN * at.phase) - damping * x[1] - spring * w - w * w * w
        dx[2] = x[1] * x[1]
      },
    })
  },
}
