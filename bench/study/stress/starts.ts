import { type Family, TURN } from '../families/family.ts'

const { sin, cos, exp } = Math

/** The start is so near the ridge between two wells that the slow drift can decide which one it falls into. */
export const separatrix: Family = {
  name: 'separatrix',
  draw(random) {
    const tilt = random.between(0.05, 0.3)
    return {
      parameters: { tilt },
      slow: { y: 0 },
      fast: { u: -random.logBetween(1e-6, 0.1) },
      equations: ["u' = (2*(u - u^3 + tilt*y) + u*sin(theta)) / period", "y' = pace * (1 + 0.1*u) / (1 + y)"],
      integrand: '2 + u',
      field(at, x, dx) {
        dx[0] = (1 + 0.1 * x[1]) / (1 + x[0])
        dx[1] = 2 * (x[1] * (1 - x[1] * x[1]) + tilt * x[0]) + x[1] * sin(TURN * at.phase)
        dx[2] = 2 + x[1]
      },
    }
  },
}

/** A population grows from as little as 1e-25, in a layer far longer than its multiplier says. The reference has its logarithm. */
export const invasion: Family = {
  name: 'invasion',
  draw(random) {
    const [start, growth] = [random.logBetween(1e-25, 1e-3), random.logBetween(0.2, 3)]
    return {
      parameters: { growth },
      slow: { y: 0 },
      fast: { u: start },
      reducedFast: [Math.log(start)],
      equations: ["u' = growth * u * (1 + y + sin(theta) - u) / period", "y' = pace * (1 + 0.2*u)"],
      integrand: '0.1 + u',
      field(at, x, dx) {
        const u = exp(x[1])
        dx[0] = 1 + 0.2 * u
        dx[1] = growth * (1 + x[0] + sin(TURN * at.phase) - u)
        dx[2] = 0.1 + u
      },
    }
  },
}

/** The averaged solution rests on an unstable balance, from which the ripple pushes the true one. */
export const saddle: Family = {
  name: 'saddle',
  draw(random) {
    const [growth, push] = [random.between(3, 15), random.between(0.5, 3)]
    return {
      parameters: { growth, push },
      slow: { y: 0, z: 0 },
      fast: { u: 0 },
      equations: [
        "u' = (6*cos(theta) - u) / period",
        "z' = pace * (growth*(z - z^3) + push*u)",
        "y' = pace * (1 + 0.3*z^2)",
      ],
      integrand: '0.1 + z^2',
      field(at, x, dx) {
        dx[0] = 1 + 0.3 * x[1] * x[1]
        dx[1] = growth * x[1] * (1 - x[1] * x[1]) + push * x[2]
        dx[2] = 6 * cos(TURN * at.phase) - x[2]
        dx[3] = 0.1 + x[1] * x[1]
      },
    }
  },
}
