import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { drawPeriods, type HardFamily } from './family.ts'
import { marched, settling } from './marched.ts'

const { sin } = Math

/** A ligand binds a receptor, which is slowly taken in and returned. Both totals are conserved. */
export const binding: HardFamily = {
  name: 'binding',
  draw(random) {
    const [on, off, eps] = [random.between(0.5, 3), random.between(0.5, 3), random.logBetween(1e-2, 0.1)]
    return marched(random, {
      parameters: { on, off, eps },
      states: {
        L: [random.between(0.5, 2), '-bind'],
        R: [random.between(0.5, 2), '-bind'],
        B: [0.1, 'bind - eps*(B - inside)'],
        inside: [0.1, 'eps*(B - inside)'],
      },
      lines: ['bind = on*(1 + sin(theta))*L*R - off*B'],
      ...settling(random, 30 / eps),
      integrand: 'B',
      watch: ['L', 'B', 'inside'],
      field(at, x, dx) {
        const bind = on * (1 + sin(TURN * at.phase)) * x[0] * x[1] - off * x[2]
        dx[0] = dx[1] = -bind
        dx[3] = eps * (x[2] - x[3])
        dx[2] = bind - dx[3]
        dx[4] = x[2]
      },
    })
  },
}

/** A paced cell with two currents, whose stimulus is written with a start and an end, slowly loads with sodium. */
export const pacedCell: HardFamily = {
  name: 'paced-cell',
  draw(random) {
    const [beat, periods] = [random.between(60, 100), drawPeriods(random, 5, 400)]
    const [eps, stop] = [rounded(1 / periods), Math.ceil(random.between(0.6, 1.5) * periods)]
    return marched(random, {
      parameters: { beat, eps, stop },
      states: {
        v: [0, 'beat*(h*v^2*(1 - v)/0.3 - v/4 + 0.3*stim)'],
        h: [1, 'beat*if(v < 0.13, (1 - h)/12, -h/(12*na))'],
        na: [1, 'eps*(1 + 2*v - na)'],
      },
      lines: ['stim = n >= 0.1 and n <= stop and n - 0.1 - floor(n - 0.1) <= 0.02'],
      periods,
      integrand: '0.1 + (v > 0.13)',
      watch: ['na', 'h'],
      pieces: [0.1, 0.02],
      guards: [(_at, x) => x[0] - 0.13],
      field(at, x, dx) {
        const stim = at.piece === 1 && at.cycle < stop ? 0.3 : 0
        dx[0] = beat * ((x[1] * x[0] * x[0] * (1 - x[0])) / 0.3 - x[0] / 4 + stim)
        dx[1] = beat * (at.above[0] ? -x[1] / (12 * x[2]) : (1 - x[1]) / 12)
        dx[2] = eps * (1 + 2 * x[0] - x[2])
        dx[3] = at.above[0] ? 1.1 : 0.1
      },
    })
  },
}

/** The seasons' heat soaks down a column of soil, written as an array, to a deep store. */
export const soil: HardFamily = {
  name: 'soil',
  draw(random) {
    const [cells, spread, eps] = [random.whole(3, 12), random.between(1, 4), random.logBetween(1e-3, 0.1)]
    return marched(random, {
      parameters: { cells, spread, eps },
      states: { top: [1, 'spread*(2 + sin(theta) - 2*top + u[1])'], deep: [1, 'eps*(u[cells] - deep^2)'] },
      lines: [
        'state u[1..cells] = 1',
        'u[0] = top',
        'u[cells + 1] = deep',
        "u[i]' = spread*(u[i-1] - 2*u[i] + u[i+1])/period for i in 1..cells",
      ],
      moreStarts: Array.from({ length: cells }, () => 1),
      periods: drawPeriods(random, 1, 1500),
      integrand: 'sum(u[i] for i in 1..cells)',
      watch: ['top', 'deep'],
      field(at, x, dx) {
        const last = cells + 1
        dx[0] = spread * (2 + sin(TURN * at.phase) - 2 * x[0] + x[2])
        dx[1] = eps * (x[last] - x[1] * x[1])
        dx[last + 1] = 0
        for (let i = 2; i <= last; i++) {
          dx[i] = spread * (x[i === 2 ? 0 : i - 1] - 2 * x[i] + x[i === last ? 1 : i + 1])
          dx[last + 1] += x[i]
        }
      },
    })
  },
}
