import { type Family, TURN } from './family.ts'
import { spellWindow } from './window.ts'

const { sin, cos } = Math

/** A pulse of area one, down to a millionth of the period, that the slow equation feels too. */
export const narrowPulse: Family = {
  name: 'narrow-pulse',
  draw(random) {
    const [begin, width, direct] = [random.between(0.02, 0.95), random.logBetween(1e-6, 1e-2), random.pick([0, 0.5])]
    return {
      parameters: { begin, width, direct },
      slow: { y: random.between(0.5, 2) },
      fast: { u: random.between(0, 1) },
      equations: [
        `on = ${spellWindow(random, width)}`,
        "u' = (on/width - y*u) / period",
        "y' = pace * (0.3 + u^2 + direct*u*on/width)",
      ],
      integrand: 'u + u*on/width',
      pieces: [begin, width],
      field(at, x, dx) {
        const pulse = at.piece === 1 ? 1 / width : 0
        dx[0] = 0.3 + x[1] * (x[1] + direct * pulse)
        dx[1] = pulse - x[0] * x[1]
        dx[2] = x[1] * (1 + pulse)
      },
    }
  },
}

/** A buck converter that heats its switch, with the switch times fixed. */
export const converter: Family = {
  name: 'converter',
  draw(random) {
    const [begin, width] = [random.between(0.01, 0.3), random.between(0.2, 0.65)]
    const [swing, load] = [random.logBetween(0.15, 3), random.between(0.5, 3)]
    return {
      parameters: { begin, width, swing, load },
      slow: { heat: 0 },
      fast: { i: 0, v: 0 },
      equations: [
        `on = ${spellWindow(random, width)}`,
        "i' = swing * (on*(2 - 0.3*(1 + heat)*i) - 0.05*i - v) / period",
        "v' = swing * (i - v/load) / period",
        "heat' = pace * (0.3 + 3*on*(1 + 0.2*heat)*i^2 - heat)",
      ],
      integrand: 'on * i^2 + v',
      pieces: [begin, width],
      field(at, x, dx) {
        const on = at.piece === 1 ? 1 : 0
        dx[0] = 0.3 + 3 * on * (1 + 0.2 * x[0]) * x[1] * x[1] - x[0]
        dx[1] = swing * (on * (2 - 0.3 * (1 + x[0]) * x[1]) - 0.05 * x[1] - x[2])
        dx[2] = swing * (x[1] - x[2] / load)
        dx[3] = on * x[1] * x[1] + x[2]
      },
    }
  },
}

/** A controller sets the duty cycle, and both the fast and the slow equations switch with it. */
export const controlledDuty: Family = {
  name: 'controlled-duty',
  draw(random) {
    const [decay, setpoint, loss] = [random.logBetween(0.5, 8), random.between(0.5, 0.8), random.between(0.5, 2)]
    return {
      parameters: { decay, setpoint, loss },
      slow: { heat: 0, control: random.between(-1.5, -0.3) },
      fast: { u: random.between(0, 1) },
      equations: [
        'duty = 0.5 + 0.4*control/sqrt(1 + control^2)',
        `on = ${random.pick(['if(phase < duty, 1, 0)', 'heav(duty*period - mod(t, period))'])}`,
        "u' = decay * (on - (1 + 0.2*heat)*u) / period",
        "control' = pace * (4*(setpoint - u) - 0.5*on)",
        "heat' = pace * (loss*on*(0.5 + u^2) + 0.2 - 0.3*heat)",
      ],
      integrand: 'on * u',
      guards: [(at, x) => 0.5 + (0.4 * x[1]) / Math.sqrt(1 + x[1] * x[1]) - at.phase],
      field(at, x, dx) {
        const on = at.above[0] ? 1 : 0
        dx[0] = loss * on * (0.5 + x[2] * x[2]) + 0.2 - 0.3 * x[0]
        dx[1] = 4 * (setpoint - x[2]) - 0.5 * on
        dx[2] = decay * (on - (1 + 0.2 * x[0]) * x[2])
        dx[3] = on * x[2]
      },
    }
  },
}

/** A narrow pulse whose place in the period follows the slow state, on top of a sine. */
export const movingPulse: Family = {
  name: 'moving-pulse',
  smallestEps: 3e-5,
  draw(random) {
    const [first, travel, width] = [random.between(0.05, 0.3), random.between(0.2, 0.6), random.logBetween(1e-3, 0.1)]
    const begin = (y: number): number => first + (travel * y) / (1 + y)
    return {
      parameters: { first, travel, width },
      slow: { y: 0 },
      fast: { u: random.between(0, 1) },
      equations: [
        'begin = first + travel*y/(1 + y)',
        `on = ${spellWindow(random, width)}`,
        "u' = (on/width + 2*sin(theta) - 2*u) / period",
        "y' = pace * (0.5 + u^2 + 0.2*on)",
      ],
      integrand: 'u^2',
      guards: [(at, x) => at.phase - begin(x[0]), (at, x) => begin(x[0]) + width - at.phase],
      field(at, x, dx) {
        const on = at.above[0] && at.above[1] ? 1 : 0
        dx[0] = 0.5 + x[1] * x[1] + 0.2 * on
        dx[1] = on / width + 2 * sin(TURN * at.phase) - 2 * x[1]
        dx[2] = x[1] * x[1]
      },
    }
  },
}

/** Kinks and steps in time alone: a rectified sine, a staircase and a sawtooth. */
export const waveforms: Family = {
  name: 'waveforms',
  smallestEps: 3e-5,
  draw(random) {
    const [stairs, saw, decay] = [random.pick([2, 4, 6]), random.between(-2, 2), random.between(1, 5)]
    return {
      parameters: { stairs, saw, decay },
      slow: { y: 0.2 },
      fast: { u: 0 },
      equations: [
        "u' = (3*abs(sin(theta)) + floor(stairs*phase)/stairs + saw*phase - decay*(1 + y)*u) / period",
        "y' = pace * (0.3 + u^2 + max(sin(theta), 0))",
      ],
      integrand: 'u^2 * (1 + cos(theta))',
      pieces: Array<number>(stairs - 1).fill(1 / stairs),
      field(at, x, dx) {
        const wave = sin(TURN * at.phase)
        const firstHalf = 2 * at.piece < stairs
        dx[0] = 0.3 + x[1] * x[1] + (firstHalf ? wave : 0)
        dx[1] = (firstHalf ? 3 : -3) * wave + at.piece / stairs + saw * at.phase - decay * (1 + x[0]) * x[1]
        dx[2] = x[1] * x[1] * (1 + cos(TURN * at.phase))
      },
    }
  },
}

/** Two doses a period, one of them adjusted by the slow state, of a drug that induces its own clearance. */
export const doses: Family = {
  name: 'doses',
  draw(random) {
    const [uptake, clearance] = [random.logBetween(2, 15), random.logBetween(0.5, 4)]
    const [second, booster] = [random.between(0.2, 0.8), random.between(0.1, 1)]
    return {
      parameters: { uptake, clearance, second, booster },
      slow: { enzyme: 1 },
      fast: { gut: 0, blood: 0 },
      equations: [
        'jump gut by 1 at 0',
        'jump gut by booster*enzyme at second*period',
        "gut' = -uptake*gut / period",
        "blood' = (uptake*gut - clearance*enzyme*blood) / period",
        "enzyme' = pace * (1.2 + 2*blood/(1 + blood) - enzyme)",
      ],
      integrand: 'blood',
      pieces: [second],
      jump(piece, x) {
        x[1] += piece === 0 ? 1 : booster * x[0]
      },
      field(_at, x, dx) {
        dx[0] = 1.2 + (2 * x[2]) / (1 + x[2]) - x[0]
        dx[1] = -uptake * x[1]
        dx[2] = uptake * x[1] - clearance * x[0] * x[2]
        dx[3] = x[2]
      },
    }
  },
}

/** An oscillator kicked by an amount that depends on all three states. */
export const kicks: Family = {
  name: 'kicks',
  draw(random) {
    const [damping, stiffness] = [random.between(1.5, 4), random.between(5, 60)]
    const [moment, brake] = [random.between(0.05, 0.95), random.between(0, 0.8)]
    return {
      parameters: { damping, stiffness, moment, brake },
      slow: { y: 0 },
      fast: { u: random.between(-0.5, 0.5), "u'": 0 },
      equations: [
        "jump u' by (2 + 0.5*y + 0.5*sin(u))/period - brake*u' at moment*period",
        "u'' = (-damping*period*u' - stiffness*(1 + 0.3*y)*u) / period^2",
        "y' = pace * (0.4 + u^2 + 0.2*(period*u')^2) / (1 + y)",
      ],
      integrand: "(period*u')^2",
      pieces: [moment],
      jump(piece, x) {
        if (piece === 1) x[2] += 2 + 0.5 * x[0] + 0.5 * sin(x[1]) - brake * x[2]
      },
      field(_at, x, dx) {
        dx[0] = (0.4 + x[1] * x[1] + 0.2 * x[2] * x[2]) / (1 + x[0])
        dx[1] = x[2]
        dx[2] = -damping * x[2] - stiffness * (1 + 0.3 * x[0]) * x[1]
        dx[3] = x[2] * x[2]
      },
    }
  },
}
