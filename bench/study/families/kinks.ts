import { type Family, TURN } from './family.ts'

const { sin } = Math

/** A spring that meets a stop, and wear by |u'|. The contact may begin or end on the way. */
export const fastKink: Family = {
  name: 'fast-kink',
  smallestEps: 3e-5,
  draw(random) {
    const [damping, gap, stop] = [random.between(3, 6), random.between(0.02, 0.4), random.between(5, 30)]
    return {
      parameters: { damping, gap, stop },
      slow: { y: 0 },
      fast: { u: random.between(-0.3, -0.1), "u'": 0.5 },
      equations: [
        `contact = ${random.pick(['max(u - gap, 0)', 'if(u > gap, u - gap, 0)', '(u - gap + abs(u - gap))/2'])}`,
        "u'' = (10*sin(theta) - damping*period*u' - (20 + 10*y)*u - stop*contact) / period^2",
        "y' = pace * (0.2 + 0.5*abs(period*u'))",
      ],
      integrand: 'contact + u^2',
      guards: [(_at, x) => x[1] - gap, (_at, x) => x[2]],
      field(at, x, dx) {
        const contact = at.above[0] ? x[1] - gap : 0
        dx[0] = 0.2 + (at.above[1] ? 0.5 : -0.5) * x[2]
        dx[1] = x[2]
        dx[2] = 10 * sin(TURN * at.phase) - damping * x[2] - (20 + 10 * x[0]) * x[1] - stop * contact
        dx[3] = contact + x[1] * x[1]
      },
    }
  },
}

/** A diode charges a capacitor during part of each period: a kink in both t and a fast state. */
export const rectifier: Family = {
  name: 'rectifier',
  smallestEps: 3e-5,
  draw(random) {
    const [conductance, drain] = [random.logBetween(3, 40), random.logBetween(0.2, 2)]
    return {
      parameters: { conductance, drain },
      slow: { y: 0 },
      fast: { v: random.between(0.05, 1.2) },
      equations: [
        'current = conductance/(1 + y) * max(sin(theta) - v, 0)',
        "v' = (current - drain*v) / period",
        "y' = pace * (0.3 + 0.5*current^2)",
      ],
      integrand: 'current * v',
      guards: [(at, x) => sin(TURN * at.phase) - x[1]],
      field(at, x, dx) {
        const current = at.above[0] ? (conductance / (1 + x[0])) * (sin(TURN * at.phase) - x[1]) : 0
        dx[0] = 0.3 + 0.5 * current * current
        dx[1] = current - drain * x[1]
        dx[2] = current * x[1]
      },
    }
  },
}

/** The slow path crosses two kinks, one in each equation. */
export const slowKink: Family = {
  name: 'slow-kink',
  draw(random) {
    const [cap, corner, slope] = [random.between(0.1, 0.3), random.between(0.35, 0.6), random.between(0.5, 3)]
    return {
      parameters: { cap, corner, slope },
      slow: { y: 0 },
      fast: { u: random.between(-1, 1) },
      equations: [
        "u' = ((2 + 8*min(y, cap))*sin(theta) - 2*u) / period",
        "y' = pace * (0.5 + u^2 + slope*abs(y - corner))",
      ],
      integrand: 'u^2 + abs(y - corner)',
      guards: [(_at, x) => x[0] - cap, (_at, x) => x[0] - corner],
      field(at, x, dx) {
        const distance = at.above[1] ? x[0] - corner : corner - x[0]
        dx[0] = 0.5 + x[1] * x[1] + slope * distance
        dx[1] = (2 + 8 * (at.above[0] ? cap : x[0])) * sin(TURN * at.phase) - 2 * x[1]
        dx[2] = x[1] * x[1] + distance
      },
    }
  },
}

/** Both equations jump once, when the slow state passes a level. */
export const slowSwitch: Family = {
  name: 'slow-switch',
  draw(random) {
    const [level, drive, after] = [random.between(0.1, 0.5), random.between(0.5, 5), random.between(0.3, 2)]
    return {
      parameters: { level, drive, after },
      slow: { y: 0 },
      fast: { u: random.between(-1, 1) },
      equations: [
        "u' = (if(y > level, drive, 3)*sin(theta) - (2 + y)*u) / period",
        "y' = pace * (if(y > level, after, 1) + u^2)",
      ],
      integrand: 'u^2',
      guards: [(_at, x) => x[0] - level],
      field(at, x, dx) {
        dx[0] = (at.above[0] ? after : 1) + x[1] * x[1]
        dx[1] = (at.above[0] ? drive : 3) * sin(TURN * at.phase) - (2 + x[0]) * x[1]
        dx[2] = x[1] * x[1]
      },
    }
  },
}

/** The slow rate jumps when a fast state passes a level: time above a threshold. */
export const threshold: Family = {
  name: 'threshold',
  draw(random) {
    const [level, decay, boost] = [random.between(-0.3, 0.3), random.between(1, 4), random.between(0.5, 3)]
    return {
      parameters: { level, decay, boost },
      slow: { y: 0 },
      fast: { u: random.between(0.4, 1) },
      equations: [
        `on = ${random.pick(['if(u > level, 1, 0)', 'heav(u - level)'])}`,
        "u' = (6*sin(theta) + 0.3*y/(1 + y) - decay*u) / period",
        "y' = pace * (0.3 + boost*on*(1 + u^2))",
      ],
      integrand: 'on',
      guards: [(_at, x) => x[1] - level],
      field(at, x, dx) {
        const on = at.above[0] ? 1 : 0
        dx[0] = 0.3 + boost * on * (1 + x[1] * x[1])
        dx[1] = 6 * sin(TURN * at.phase) + (0.3 * x[0]) / (1 + x[0]) - decay * x[1]
        dx[2] = on
      },
    }
  },
}

/** A preloaded spring: the fast rate jumps with the sign of a fast state, which needs a saltation matrix. */
export const relay: Family = {
  name: 'relay',
  smallestEps: 3e-5,
  draw(random) {
    const [damping, stiffness, preload] = [random.between(2, 5), random.between(15, 40), random.between(0.3, 2)]
    return {
      parameters: { damping, stiffness, preload },
      slow: { y: 0 },
      fast: { u: random.between(0.1, 0.5), "u'": 0 },
      equations: [
        "u'' = (12*sin(theta) - damping*period*u' - (stiffness + 8*y)*u - preload*sign(u)) / period^2",
        "y' = pace * (0.5 + 2*u^2) / (1 + y)",
      ],
      integrand: 'u^2',
      guards: [(_at, x) => x[1]],
      field(at, x, dx) {
        const spring = (stiffness + 8 * x[0]) * x[1] + (at.above[0] ? preload : -preload)
        dx[0] = (0.5 + 2 * x[1] * x[1]) / (1 + x[0])
        dx[1] = x[2]
        dx[2] = 12 * sin(TURN * at.phase) - damping * x[2] - spring
        dx[3] = x[1] * x[1]
      },
    }
  },
}
