import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { drawPeriods, type HardFamily } from './family.ts'
import { marched, settling } from './marched.ts'

const { sin, exp } = Math

/** A bridge charges a large capacitor, which may start above the supply's peak. */
export const bridge: HardFamily = {
  name: 'bridge',
  draw(random) {
    const [charge, drain] = [random.logBetween(0.3, 3), random.logBetween(2e-3, 3e-2)]
    return marched(random, {
      parameters: { charge, drain },
      states: { v: [random.between(0.1, 1.5), 'current - drain*v'] },
      lines: ['current = charge*max(abs(sin(theta)) - v, 0)'],
      ...settling(random, 0.5 / drain + 150 / Math.cbrt(charge * charge * drain)),
      integrand: 'current^2 + drain*v',
      watch: ['v'],
      pieces: [0.5],
      // The voltage turns twice while the diodes conduct.
      stepLimit: (at) => (at.above[0] ? 0.015 : 0.125),
      guards: [(at, x) => sin(TURN * at.local) - x[0]],
      field(at, x, dx) {
        const current = at.above[0] ? charge * (sin(TURN * at.local) - x[0]) : 0
        dx[0] = current - drain * x[0]
        dx[1] = current * current + drain * x[0]
      },
    })
  },
}

/** A half-wave rectifier with an exponential diode warms its case. */
export const diode: HardFamily = {
  name: 'diode',
  draw(random) {
    const [knee, drain, periods] = [random.between(0.03, 0.1), random.between(0.1, 1), drawPeriods(random, 2, 600)]
    const eps = rounded(2 / (periods + 10))
    return marched(random, {
      parameters: { knee, drain, eps },
      states: { v: [0.5, 'current - drain*v'], T: [1, 'eps*(1 + 3*current - T)'] },
      lines: ['current = 1e-3*(exp((sin(theta) - v)/knee) - 1)*T'],
      periods,
      integrand: 'v^2',
      watch: ['v', 'T'],
      stepLimit: () => 0.05,
      field(at, x, dx) {
        const current = 1e-3 * (exp((sin(TURN * at.phase) - x[0]) / knee) - 1) * x[1]
        dx[0] = current - drain * x[0]
        dx[1] = eps * (1 + 3 * current - x[1])
        dx[2] = x[0] * x[0]
      },
    })
  },
}

/** A boost converter starts up, and its coil begins to run dry in each period. */
export const boost: HardFamily = {
  name: 'boost',
  draw(random) {
    const [duty, eps, load] = [random.between(0.2, 0.6), random.logBetween(1e-3, 5e-2), random.between(0.01, 0.04)]
    return marched(random, {
      parameters: { duty, eps, load },
      states: { v: [1.1, 'eps*(if(on, 0, i) - load*v)'], i: [0, 'if(on, 1, if(i > 0, 1 - v, 0))'] },
      lines: ['on = phase < duty'],
      periods: drawPeriods(random, 20, 4000),
      integrand: 'i + v',
      watch: ['v'],
      pieces: [duty],
      // A dry coil stays dry until the switch closes.
      guards: [(at, x) => (at.piece === 0 ? 1 : at.above[0] ? x[1] : -1)],
      field(at, x, dx) {
        dx[0] = eps * ((at.piece === 0 ? 0 : x[1]) - load * x[0])
        dx[1] = at.piece === 0 ? 1 : at.above[0] ? 1 - x[0] : 0
        dx[2] = x[1] + x[0]
      },
    })
  },
}
