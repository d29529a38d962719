import { type Family, TURN } from './family.ts'
import { spellWindow } from './window.ts'

const { sin, cos, exp } = Math

/** Steps that grow away from the start of a layer exp(−rate·age), until nothing is left of it. */
const layerStep = (rate: number, age: number): number => (rate * age < 40 ? 0.4 * age + 1.5 / rate : 1)

/** Manufactured: a = sin θ + b²/4 + offset·exp(−rate·t) solves the stiff equation exactly, whatever b does. */
export const stiffFast: Family = {
  name: 'stiff-fast',
  draw(random, onOrbit) {
    const [rate, drive, start] = [random.logBetween(1e2, 1e8), random.between(1, 4), random.between(-1, 1)]
    const offset = onOrbit ? 0 : start
    return {
      parameters: { rate, drive },
      slow: { y: 0 },
      fast: { a: start, b: 0 },
      reducedFast: [0],
      equations: [
        'flow = drive*(a - b^2/4) + 0.3*sin(a) - (1 + y)*b',
        "a' = (-rate*(a - sin(theta) - b^2/4) + 2*pi*cos(theta) + b*flow/2) / period",
        "b' = flow / period",
        "y' = pace * (a^2 + b^2 + 0.2 - y/2)",
      ],
      integrand: 'y * a^2',
      stepLimit: (at) => layerStep(rate, at.cycle + at.phase),
      field(at, x, dx) {
        const age = rate * (at.cycle + at.phase)
        const free = sin(TURN * at.phase) + (age < 50 ? offset * exp(-age) : 0)
        const a = free + (x[1] * x[1]) / 4
        dx[0] = a * a + x[1] * x[1] + 0.2 - x[0] / 2
        dx[1] = drive * free + 0.3 * sin(a) - (1 + x[0]) * x[1]
        dx[2] = x[0] * a * a
      },
    }
  },
}

/** A stiff state follows a square wave, with a layer after each switch. The reference has it in closed form. */
export const stiffSwitch: Family = {
  name: 'stiff-switch',
  smallestEps: 1e-4,
  draw(random, onOrbit) {
    const [rate, begin, width] = [random.logBetween(500, 1e6), random.between(0.1, 0.3), random.between(0.2, 0.5)]
    const start = random.between(0, 1)
    return {
      parameters: { rate, begin, width },
      slow: { y: 0 },
      fast: { a: start, b: 0 },
      reducedFast: [0],
      equations: [
        `on = ${spellWindow(random, width)}`,
        "a' = rate * (on - a) / period",
        "b' = (4*a^2 - (2 + y)*b) / period",
        "y' = pace * (0.2 + a*b + b^2)",
      ],
      integrand: 'a * b + 10*(on - a)^2',
      pieces: [begin, width],
      stepLimit: (at) => (at.piece > 0 || at.cycle === 0 ? layerStep(rate, at.local) : 1),
      field(at, x, dx) {
        // Every piece is at least 50 time constants long, so a layer has died before the next begins.
        const on = at.piece === 1 ? 1 : 0
        const height = at.piece > 0 ? 1 - 2 * on : at.cycle === 0 && !onOrbit ? start : 0
        const lag = rate * at.local < 50 ? height * exp(-rate * at.local) : 0
        const a = on + lag
        dx[0] = 0.2 + a * x[1] + x[1] * x[1]
        dx[1] = 4 * a * a - (2 + x[0]) * x[1]
        dx[2] = a * x[1] + 10 * lag * lag
      },
    }
  },
}

/** A fast reversible dimerisation. Nothing is manufactured, so the reference pays for the stiffness in steps. */
export const stiffChemistry: Family = {
  name: 'stiff-chemistry',
  smallestEps: 3e-4,
  draw(random) {
    const [rate, feed] = [random.logBetween(30, 300), random.between(1, 3)]
    return {
      parameters: { rate, feed },
      slow: { catalyst: 1 },
      fast: { a: random.between(0, 1), b: 0 },
      equations: [
        'binding = rate * (a^2 - b)',
        "a' = (feed*(1 + cos(theta)) - 2*binding - a) / period",
        "b' = (binding - 3*catalyst*b) / period",
        "catalyst' = -pace * catalyst * (0.3 + b)",
      ],
      integrand: 'catalyst * b',
      field(at, x, dx) {
        const binding = rate * (x[1] * x[1] - x[2])
        dx[0] = -x[0] * (0.3 + x[2])
        dx[1] = feed * (1 + cos(TURN * at.phase)) - 2 * binding - x[1]
        dx[2] = binding - 3 * x[0] * x[2]
        dx[3] = x[0] * x[2]
      },
    }
  },
}

/** One slow state relaxes up to a thousand times over the horizon, from a start far from its balance. */
export const stiffSlow: Family = {
  name: 'stiff-slow',
  draw(random) {
    const [rate, decay] = [random.logBetween(30, 1000), random.between(2, 6)]
    return {
      parameters: { rate, decay },
      slow: { y: 0, heat: random.between(0, 2) },
      fast: { u: random.between(-1, 1) },
      equations: [
        "u' = ((4 + 2*y)*sin(theta) - decay*(1 + heat)*u) / period",
        "heat' = pace * rate * (2*u^2 - heat)",
        "y' = pace * (0.3 + heat)",
      ],
      integrand: 'heat * u^2',
      observable: { text: 'y + 0.05*heat', value: (x) => x[0] + 0.05 * x[1] },
      forgetting: { 1: rate },
      field(at, x, dx) {
        dx[0] = 0.3 + x[1]
        dx[1] = rate * (2 * x[2] * x[2] - x[1])
        dx[2] = (4 + 2 * x[0]) * sin(TURN * at.phase) - decay * (1 + x[1]) * x[2]
        dx[3] = x[1] * x[2] * x[2]
      },
    }
  },
}
