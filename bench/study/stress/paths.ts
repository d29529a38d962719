import { type Family, TURN } from '../families/family.ts'

const { sin, cos, exp } = Math

/** A feature that covers as little as a five-hundredth of the slow path. */
export const needle: Family = {
  name: 'needle',
  draw(random) {
    const [centre, width] = [random.between(0.1, 0.45), random.logBetween(0.002, 0.015)]
    return {
      parameters: { centre, width },
      slow: { y: 0 },
      fast: { u: 0 },
      equations: ["u' = ((2 + 5/(1 + ((y - centre)/width)^4))*sin(theta) - 3*u) / period", "y' = pace * (1 + u^2)"],
      integrand: 'u^2',
      field(at, x, dx) {
        const square = ((x[0] - centre) / width) ** 2
        dx[0] = 1 + x[1] * x[1]
        dx[1] = (2 + 5 / (1 + square * square)) * sin(TURN * at.phase) - 3 * x[1]
        dx[2] = x[1] * x[1]
      },
    }
  },
}

/** A resonance peak as narrow, which nothing in the equations' text gives away. */
export const sharpResonance: Family = {
  name: 'sharp-resonance',
  draw(random) {
    const [damping, stiffness, tuning] = [random.logBetween(0.02, 0.4), random.between(25, 36), random.between(20, 40)]
    return {
      parameters: { damping, stiffness, tuning },
      slow: { y: 0 },
      fast: { u: 0, "u'": 0 },
      equations: [
        "u'' = (sin(theta) - damping*period*u' - (stiffness + tuning*y)*u) / period^2",
        "y' = pace * (1 + 0.3*u^2/(1 + u^2))",
      ],
      integrand: 'u^2',
      field(at, x, dx) {
        dx[0] = 1 + (0.3 * x[1] * x[1]) / (1 + x[1] * x[1])
        dx[1] = x[2]
        dx[2] = sin(TURN * at.phase) - damping * x[2] - (stiffness + tuning * x[0]) * x[1]
        dx[3] = x[1] * x[1]
      },
    }
  },
}

/** The forcing swells and fades up to thirty times over the horizon. */
export const seasons: Family = {
  name: 'seasons',
  draw(random) {
    const pulsation = random.logBetween(10, 200)
    return {
      parameters: { pulsation },
      slow: { y: 0, clock: 0 },
      fast: { u: 0 },
      equations: [
        "u' = ((3 + 2*sin(pulsation*clock))*sin(theta) - (2 + y)*u) / period",
        "y' = pace * (0.2 + u^2)",
        "clock' = pace",
      ],
      integrand: 'u^2',
      field(at, x, dx) {
        dx[0] = 0.2 + x[2] * x[2]
        dx[1] = 1
        dx[2] = (3 + 2 * sin(pulsation * x[1])) * sin(TURN * at.phase) - (2 + x[0]) * x[2]
        dx[3] = x[2] * x[2]
      },
    }
  },
}

/** The branch comes close to its fold at a tilt of 0.385 and turns back, or passes it and drops to the other well. */
export const fold: Family = {
  name: 'fold',
  draw(random) {
    const [margin, centre] = [random.pick([-1, 1]) * random.logBetween(0.003, 0.1), random.between(0.2, 0.5)]
    return {
      parameters: { margin, centre },
      slow: { y: 0 },
      fast: { u: -1 },
      equations: [
        "u' = (3*(u - u^3 + (0.385 - margin)/(1 + 20*(y - centre)^2)) + 0.1*sin(theta)) / period",
        "y' = pace * (0.5 + u^2)",
      ],
      integrand: '2 + u',
      field(at, x, dx) {
        const tilt = (0.385 - margin) / (1 + 20 * (x[0] - centre) ** 2)
        dx[0] = 0.5 + x[1] * x[1]
        dx[1] = 3 * (x[1] * (1 - x[1] * x[1]) + tilt) + 0.1 * sin(TURN * at.phase)
        dx[2] = 2 + x[1]
      },
    }
  },
}

/** The rate lives in a narrow band of a fast state, which the orbit crosses in as little as a thousandth of the period. */
export const fastNeedle: Family = {
  name: 'fast-needle',
  smallestEps: 5e-4,
  draw(random) {
    const [centre, width] = [random.between(-0.4, 0.4), random.logBetween(0.002, 0.03)]
    return {
      parameters: { centre, width },
      slow: { y: 0 },
      fast: { u: 0 },
      equations: [
        'band = exp(-((u - centre)/width)^2)',
        "u' = (2*pi*cos(theta) + sin(theta) - u + 0.1*y) / period",
        "y' = pace * (0.5 + band/width)",
      ],
      integrand: '0.1 + band',
      stepLimit: (_at, x) => 0.05 * Math.abs(x[1] - centre) + 0.1 * width,
      field(at, x, dx) {
        const band = exp(-(((x[1] - centre) / width) ** 2))
        dx[0] = 0.5 + band / width
        dx[1] = TURN * cos(TURN * at.phase) + sin(TURN * at.phase) - x[1] + 0.1 * x[0]
        dx[2] = 0.1 + band
      },
    }
  },
}
