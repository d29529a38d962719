import { type Family, TURN } from './family.ts'

const { sin, cos } = Math

/** Two stable orbits with an unstable one between them, and often a start nearest to the unstable one. */
export const doubleWell: Family = {
  name: 'double-well',
  draw(random) {
    const [depth, force] = [random.between(1, 4), random.between(0.3, 1.5)]
    return {
      parameters: { depth, force },
      slow: { y: 0 },
      fast: { u: random.pick([-1, 1]) * random.logBetween(0.03, 2) },
      equations: [
        "u' = (depth*(u - u^3 + 0.15*y/(1 + y)) + force*cos(theta)) / period",
        "y' = pace * (1 + 0.6*u) / (1 + 0.5*y)",
      ],
      integrand: '2 + u',
      field(at, x, dx) {
        dx[0] = (1 + 0.6 * x[1]) / (1 + 0.5 * x[0])
        dx[1] = depth * (x[1] * (1 - x[1] * x[1]) + (0.15 * x[0]) / (1 + x[0])) + force * cos(TURN * at.phase)
        dx[2] = 2 + x[1]
      },
    }
  },
}

/** A hardening spring driven above resonance, where a large and a small swing are both stable all the way. */
export const hysteresis: Family = {
  name: 'hysteresis',
  smallestEps: 3e-5,
  draw(random) {
    const [damping, force] = [random.between(0.4, 0.55), random.between(5, 6)]
    return {
      parameters: { damping, force },
      slow: { y: 0 },
      fast: { u: random.between(-1.2, 1.2), "u'": random.between(-2, 7) },
      equations: [
        "u'' = (force*cos(theta) - damping*period*u' - 20*(1 + 0.1*y/(1 + y))*(u + u^3)) / period^2",
        "y' = pace * (0.3 + u^2)",
      ],
      integrand: 'u^2',
      field(at, x, dx) {
        const spring = 20 * (1 + (0.1 * x[0]) / (1 + x[0])) * x[1] * (1 + x[1] * x[1])
        dx[0] = 0.3 + x[1] * x[1]
        dx[1] = x[2]
        dx[2] = force * cos(TURN * at.phase) - damping * x[2] - spring
        dx[3] = x[1] * x[1]
      },
    }
  },
}

/** A pendulum thrown over the top: it has an orbit every full turn, and its start decides how many turns it makes. */
export const pendulum: Family = {
  name: 'pendulum',
  draw(random) {
    const [damping, gravity] = [random.between(1, 3), random.between(8, 20)]
    return {
      parameters: { damping, gravity },
      slow: { y: 0 },
      fast: { angle: 0, "angle'": random.between(0, 30) },
      equations: [
        "angle'' = (5*sin(theta) - damping*period*angle' - gravity*(1 + 0.2*y)*sin(angle)) / period^2",
        "y' = pace * (0.5 + 0.004*angle^2 + sin(angle)^2)",
      ],
      integrand: '1 + angle^2',
      field(at, x, dx) {
        const lever = sin(x[1])
        dx[0] = 0.5 + 0.004 * x[1] * x[1] + lever * lever
        dx[1] = x[2]
        dx[2] = 5 * sin(TURN * at.phase) - damping * x[2] - gravity * (1 + 0.2 * x[0]) * lever
        dx[3] = 1 + x[1] * x[1]
      },
    }
  },
}
