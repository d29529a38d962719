import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { drawPeriods, type HardFamily } from './family.ts'
import { marched } from './marched.ts'

const { sin } = Math

/** A heater with hysteresis, in step with the day or not. */
export const thermostat: HardFamily = {
  name: 'thermostat',
  draw(random) {
    const [power, leak, eps] = [random.between(3, 5), random.between(0.3, 2), random.logBetween(1e-3, 3e-2)]
    return marched(random, {
      parameters: { power, leak, eps },
      states: {
        room: [2, 'leak*(power*heat + 0.5*sin(theta) + 0.3*wall - room)'],
        wall: [1, 'eps*(room - wall)'],
        heat: [0, '0'],
      },
      lines: ['jump heat to 1 when room < 1.8', 'jump heat to 0 when room > 2.2'],
      periods: drawPeriods(random, 3, 300),
      mayReport: ['unstable-orbit', 'tipping'],
      integrand: '0.1 + heat',
      watch: ['wall', 'wall', 'room'],
      guards: [(_at, x) => 1.8 - x[0], (_at, x) => x[0] - 2.2],
      cross(guard, at, x) {
        if (at.above[guard]) x[2] = 1 - guard
      },
      field(at, x, dx) {
        dx[0] = leak * (power * x[2] + 0.5 * sin(TURN * at.phase) + 0.3 * x[1] - x[0])
        dx[1] = eps * (x[0] - x[1])
        dx[2] = 0
        dx[3] = 0.1 + x[2]
      },
    })
  },
}

/** A neuron fires in step with its input, and each spike adds to a slow adaptation that can break the step. */
export const neuron: HardFamily = {
  name: 'neuron',
  draw(random) {
    const [drive, swing, periods] = [random.between(1.9, 2.6), random.between(1, 3), drawPeriods(random, 10, 2000)]
    const eps = rounded(random.between(0.05, 0.4) / periods)
    return marched(random, {
      parameters: { drive, swing, eps },
      states: { v: [1.2, 'drive + swing*sin(theta) - 2*(v - 1) - (w - 1)'], w: [1, '-eps*(w - 1)'] },
      lines: ['jump v to 1 when v > 2', 'jump w by eps when v > 2'],
      periods,
      mayReport: ['unstable-orbit', 'tipping'],
      integrand: 'v',
      watch: ['w', 'w', 'v'],
      guards: [(_at, x) => x[0] - 2],
      cross(_guard, _at, x) {
        x[0] = 1
        x[1] += eps
      },
      field(at, x, dx) {
        dx[0] = drive + swing * sin(TURN * at.phase) - 2 * (x[0] - 1) - (x[1] - 1)
        dx[1] = -eps * (x[1] - 1)
        dx[2] = x[0]
      },
    })
  },
}

/** A part is cleaned whenever its fouling reaches a limit, a few times in the run, and wears faster while foul. */
export const cleaning: HardFamily = {
  name: 'cleaning',
  draw(random) {
    const [k, left, periods] = [random.between(0.5, 3), random.between(0.2, 0.7), drawPeriods(random, 30, 5000)]
    const eps = rounded(random.between(1.5, 5) / periods)
    return marched(random, {
      parameters: { k, left, eps },
      states: {
        foul: [0.1, 'eps*(0.2 + u^2)'],
        wear: [1, 'eps*foul^2'],
        u: [0, 'k*(1 - 0.3*foul - u) + 3*sin(theta)'],
      },
      lines: ['jump foul to left*foul when foul >= 1'],
      periods,
      integrand: 'foul',
      watch: ['foul', 'wear'],
      guards: [(_at, x) => x[0] - 1],
      cross(_guard, _at, x) {
        x[0] *= left
      },
      field(at, x, dx) {
        dx[0] = eps * (0.2 + x[2] * x[2])
        dx[1] = eps * x[0] * x[0]
        dx[2] = k * (1 - 0.3 * x[0] - x[2]) + 3 * sin(TURN * at.phase)
        dx[3] = x[0]
      },
    })
  },
}

/** A drug accumulates until its peak first passes a limit, and from then on the dose is cut. */
export const titration: HardFamily = {
  name: 'titration',
  draw(random) {
    const [ka, cut, periods] = [random.between(2, 8), random.between(0.4, 0.8), drawPeriods(random, 20, 4000)]
    const eps = rounded(random.between(1, 3) / periods)
    return marched(random, {
      parameters: { ka, cut, eps },
      states: {
        gut: [0, '-ka*gut'],
        c: [0.5, 'ka*gut - organ*c'],
        organ: [1.5, '-0.4*eps*c*organ'],
        dose: [1, '0'],
      },
      lines: ['jump gut by dose at period/16', 'jump dose by (cut - 1)*dose when c > 1.4'],
      periods,
      integrand: 'c',
      watch: ['c', 'organ'],
      pieces: [1 / 16],
      jump(piece, x) {
        if (piece === 1) x[0] += x[3]
      },
      guards: [(_at, x) => x[1] - 1.4],
      cross(_guard, at, x) {
        if (at.above[0]) x[3] *= cut
      },
      field(_at, x, dx) {
        dx[0] = -ka * x[0]
        dx[1] = ka * x[0] - x[2] * x[1]
        dx[2] = -0.4 * eps * x[1] * x[2]
        dx[3] = 0
        dx[4] = x[1]
      },
    })
  },
}
