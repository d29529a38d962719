import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { drawPeriods, type HardFamily } from './family.ts'
import { marched, settling } from './marched.ts'

const { sin, cos, exp, sqrt } = Math

/** The heat of a start-up transient may or may not ignite a reaction that then sustains itself. */
export const ignition: HardFamily = {
  name: 'ignition',
  draw(random) {
    const [k, eps] = [random.between(0.3, 2), random.logBetween(8e-3, 4e-2)]
    return marched(random, {
      parameters: { k, eps },
      states: {
        T: [0.1, 'eps*(i^2 + 0.1 - T + 3/(1 + exp(-40*(T - 0.6))))'],
        i: [rounded(sqrt((2 * k * random.between(0.15, 1)) / eps)), 'sin(theta) - k*i'],
      },
      ...settling(random, 36 / eps),
      integrand: 'T',
      watch: ['T'],
      field(at, x, dx) {
        dx[0] = eps * (x[1] * x[1] + 0.1 - x[0] + 3 / (1 + exp(-40 * (x[0] - 0.6))))
        dx[1] = sin(TURN * at.phase) - k * x[1]
        dx[2] = x[0]
      },
    })
  },
}

/** Damage is done only while the heat of an inrush keeps a part above its limit. */
export const inrush: HardFamily = {
  name: 'inrush',
  draw(random) {
    const [k, eps] = [random.between(0.3, 2), random.logBetween(3e-4, 1e-2)]
    return marched(random, {
      parameters: { k, eps },
      states: {
        T: [0.1, 'eps*(i^2 + 0.1 - T)'],
        D: [1, 'eps*(0.01 + 10*max(T - 0.5, 0))'],
        i: [rounded(sqrt((2 * k * random.between(0.35, 1.2)) / eps)), 'sin(theta) - k*i'],
      },
      periods: drawPeriods(random, 100, 5000),
      integrand: '0.01 + (T > 0.5)',
      watch: ['D', 'D', 'T'],
      guards: [(_at, x) => x[0] - 0.5],
      field(at, x, dx) {
        dx[0] = eps * (x[2] * x[2] + 0.1 - x[0])
        dx[1] = eps * (0.01 + (at.above[0] ? 10 * (x[0] - 0.5) : 0))
        dx[2] = sin(TURN * at.phase) - k * x[2]
        dx[3] = at.above[0] ? 1.01 : 0.01
      },
    })
  },
}

/** A state settles within its own ripple of a kink, which also bends its equation. */
export const rippleKink: HardFamily = {
  name: 'ripple-kink',
  draw(random) {
    const [eps, bend] = [random.logBetween(8e-3, 5e-2), random.pick([0, random.between(0.2, 3)])]
    const limit = rounded(1 + (random.between(-0.9, 0.9) * eps) / TURN, 7)
    return marched(random, {
      parameters: { eps, bend, limit },
      states: { y: [random.between(0.3, 2), 'eps*(1 + cos(theta) - y - bend*max(y - limit, 0))'] },
      ...settling(random, 32 / eps),
      integrand: 'abs(y - limit)',
      watch: ['y'],
      guards: [(_at, x) => x[0] - limit],
      field(at, x, dx) {
        dx[0] = eps * (1 + cos(TURN * at.phase) - x[0] - (at.above[0] ? bend * (x[0] - limit) : 0))
        dx[1] = at.above[0] ? x[0] - limit : limit - x[0]
      },
    })
  },
}

/** A pulsed heater settles within its ripple of a limit, which a lagging sensor watches. */
export const sensor: HardFamily = {
  name: 'sensor',
  draw(random) {
    const [eps, duty, lag] = [random.logBetween(1e-2, 5e-2), random.between(0.3, 0.7), random.between(3, 8)]
    const limit = rounded(1 + duty + random.between(-0.03, 0.03) * eps, 8)
    return marched(random, {
      parameters: { eps, duty, lag, limit },
      states: { T: [1, 'eps*(1 + (phase < duty) - T)'], S: [1, 'lag*(T - S)'] },
      ...settling(random, 32 / eps),
      integrand: 'S < limit',
      watch: ['T', 'S'],
      pieces: [duty],
      guards: [(_at, x) => x[1] - limit],
      field(at, x, dx) {
        dx[0] = eps * ((at.piece === 0 ? 2 : 1) - x[0])
        dx[1] = lag * (x[0] - x[1])
        dx[2] = at.above[0] ? 0 : 1
      },
    })
  },
}

/** An oscillator is declared slow, and the area under its square fast. */
export const misdeclared: HardFamily = {
  name: 'misdeclared',
  draw(random) {
    const [damping, spring, periods] = [random.between(0.3, 2), random.between(10, 30), drawPeriods(random, 3, 4000)]
    const eps = rounded(1 / periods)
    return marched(random, {
      parameters: { damping, spring, eps },
      states: {
        u: [0, 'v'],
        v: [0, '10*sin(theta) - damping*v - spring*u/y'],
        y: [1, 'eps*(0.2 + u^4)'],
        area: [1, 'u^2'],
      },
      slow: random.pick([['u', 'v', 'y'], ['u', 'v'], ['y'], ['v', 'area']]),
      periods,
      integrand: 'u^2',
      watch: ['y', 'area'],
      field(at, x, dx) {
        dx[0] = x[1]
        dx[1] = 10 * sin(TURN * at.phase) - damping * x[1] - (spring * x[0]) / x[2]
        dx[2] = eps * (0.2 + x[0] ** 4)
        dx[3] = dx[4] = x[0] * x[0]
      },
    })
  },
}
