import { type Family, TURN } from './family.ts'

const { sin, cos, exp, tanh } = Math

/** The slow state tunes an oscillator towards resonance, or through it. */
export const resonance: Family = {
  name: 'resonance',
  draw(random) {
    const [damping, stiffness, tuning] = [random.between(0.6, 3), random.between(10, 35), random.between(5, 35)]
    const [force, gain] = [random.between(1, 4), random.between(1, 8)]
    return {
      parameters: { damping, stiffness, tuning, force, gain },
      slow: { y: 0 },
      fast: { u: random.pick([0, 0.2]), "u'": random.pick([0, -1]) },
      equations: [
        "u'' = (force*sin(theta) - damping*period*u' - (stiffness + tuning*y)*u) / period^2",
        "y' = pace * 2 / ((1 + y) * (1 + gain*u^2))",
      ],
      integrand: 'u^2',
      field(at, x, dx) {
        dx[0] = 2 / ((1 + x[0]) * (1 + gain * x[1] * x[1]))
        dx[1] = x[2]
        dx[2] = force * sin(TURN * at.phase) - damping * x[2] - (stiffness + tuning * x[0]) * x[1]
        dx[3] = x[1] * x[1]
      },
    }
  },
}

/** The slow equation uses t, with a swing up to ten times its mean: the slow state goes back and forth. */
export const ripple: Family = {
  name: 'ripple',
  draw(random) {
    const [swing, shift, decay] = [random.logBetween(0.5, 10), random.between(0, 6.28), random.logBetween(0.5, 6)]
    return {
      parameters: { swing, shift, decay },
      slow: { y: random.between(0.2, 1) },
      fast: { u: random.between(-1, 1) },
      equations: [
        "u' = (2*cos(theta) + y - decay*u - u^3) / period",
        "y' = pace * (1 + u^2 + swing*(1 + 0.3*y)*sin(theta + shift) * (1 + 0.1*u))",
      ],
      integrand: '(u + sin(theta + shift))^2',
      field(at, x, dx) {
        const wave = sin(TURN * at.phase + shift)
        dx[0] = 1 + x[1] * x[1] + swing * (1 + 0.3 * x[0]) * wave * (1 + 0.1 * x[1])
        dx[1] = 2 * cos(TURN * at.phase) + x[0] - x[1] * (decay + x[1] * x[1])
        dx[2] = (x[1] + wave) * (x[1] + wave)
      },
    }
  },
}

/** The forcing also enters the fast Jacobian. */
export const parametric: Family = {
  name: 'parametric',
  draw(random) {
    const [damping, stiffness, depth] = [random.between(2, 4), random.between(15, 70), random.between(0.05, 0.3)]
    return {
      parameters: { damping, stiffness, depth },
      slow: { y: 0.5 },
      fast: { u: 0, "u'": 0 },
      equations: [
        "u'' = (10 + 8*cos(theta) - damping*(1 + y)*period*u' - stiffness*(1 + depth*cos(theta))*u) / period^2",
        "y' = pace * (0.5 + u^2 + 0.1*(period*u')^2 - 0.3*y)",
      ],
      integrand: "y * (period*u')^2",
      observable: { text: 'y^2 + sqrt(y)', value: (x) => x[0] * x[0] + Math.sqrt(x[0]) },
      field(at, x, dx) {
        const wave = cos(TURN * at.phase)
        dx[0] = 0.5 + x[1] * x[1] + 0.1 * x[2] * x[2] - 0.3 * x[0]
        dx[1] = x[2]
        dx[2] = 10 + 8 * wave - damping * (1 + x[0]) * x[2] - stiffness * (1 + depth * wave) * x[1]
        dx[3] = x[0] * x[2] * x[2]
      },
    }
  },
}

/** The free swing takes 20 to 400 periods to fall by a factor e. */
export const lightDamping: Family = {
  name: 'light-damping',
  draw(random) {
    const damping = random.logBetween(0.005, 0.1)
    const stiffness = random.chance(0.5) ? random.between(8, 24) : random.between(50, 110)
    return {
      parameters: { damping, stiffness },
      slow: { y: 0 },
      fast: { u: random.between(-0.3, 0.3), "u'": 0 },
      equations: [
        "u'' = (6*sin(theta) - damping*period*u' - stiffness*(1 + 0.2*y)*u) / period^2",
        "y' = pace * (0.5 + 2*u^2) * (1 - 0.5*y)",
      ],
      integrand: 'u^2',
      field(at, x, dx) {
        dx[0] = (0.5 + 2 * x[1] * x[1]) * (1 - 0.5 * x[0])
        dx[1] = x[2]
        dx[2] = 6 * sin(TURN * at.phase) - damping * x[2] - stiffness * (1 + 0.2 * x[0]) * x[1]
        dx[3] = x[1] * x[1]
      },
    }
  },
}

/** Predator and prey go round up to twice, and a third slow state keeps the score. */
export const severalSlow: Family = {
  name: 'several-slow',
  draw(random) {
    const [turn, decay, coupling] = [random.between(2, 10), random.between(1, 6), random.between(0.5, 3)]
    return {
      parameters: { turn, decay, coupling },
      slow: { prey: random.between(0.5, 1.6), predator: random.between(0.5, 1.6), score: 0 },
      fast: { u: random.between(-1, 1), v: 0 },
      equations: [
        "u' = (3*prey*sin(theta) - decay*u - coupling*v) / period",
        "v' = (coupling*u - (1 + predator)*v) / period",
        "prey' = pace * turn * prey * (1 - predator - 0.2*u^2)",
        "predator' = pace * turn * predator * (prey - 1 + 0.3*u*v)",
        "score' = pace * (prey + predator + v^2)",
      ],
      integrand: 'prey * u^2 + predator',
      observable: { text: 'score + 0.1*prey*predator', value: (x) => x[2] + 0.1 * x[0] * x[1] },
      field(at, x, dx) {
        dx[0] = turn * x[0] * (1 - x[1] - 0.2 * x[3] * x[3])
        dx[1] = turn * x[1] * (x[0] - 1 + 0.3 * x[3] * x[4])
        dx[2] = x[0] + x[1] + x[4] * x[4]
        dx[3] = 3 * x[0] * sin(TURN * at.phase) - decay * x[3] - coupling * x[4]
        dx[4] = coupling * x[3] - (1 + x[1]) * x[4]
        dx[5] = x[0] * x[3] * x[3] + x[1]
      },
    }
  },
}

/** The slow state grows or decays by up to four orders of magnitude. The reference follows its logarithm. */
export const exponential: Family = {
  name: 'exponential',
  draw(random) {
    const [growth, decay] = [random.between(2, 8) * random.pick([-1, 1]), random.between(1, 5)]
    return {
      parameters: { growth, decay },
      slow: { y: 1 },
      fast: { u: random.between(-1, 1) },
      equations: ["u' = (3*sin(theta) + y/(1 + y) - decay*u) / period", "y' = pace * growth * y * (0.7 + 0.5*u^2)"],
      integrand: 'y * u^2',
      observable: { text: 'y', value: (x) => exp(x[0] - 1) },
      field(at, x, dx) {
        const y = exp(x[0] - 1)
        dx[0] = growth * (0.7 + 0.5 * x[1] * x[1])
        dx[1] = 3 * sin(TURN * at.phase) + y / (1 + y) - decay * x[1]
        dx[2] = y * x[1] * x[1]
      },
    }
  },
}

/** A smooth but steep rate, which a coarse quadrature over the period gets wrong. */
export const sharpRate: Family = {
  name: 'sharp-rate',
  smallestEps: 1e-4,
  draw(random) {
    const [steepness, level, decay] = [random.logBetween(10, 150), random.between(0.05, 0.3), random.between(1, 4)]
    return {
      parameters: { steepness, level, decay },
      slow: { y: 0 },
      fast: { u: random.between(-0.5, 0.5) },
      equations: [
        "u' = ((4.5 - 1.5*y)*sin(theta) - decay*u) / period",
        "y' = pace * (tanh(steepness*(u^2 - level)) + 1.3) / (1 + y)",
      ],
      integrand: '1 + tanh(steepness*(u^2 - level)) + u^2',
      stepLimit: (_at, x) => 0.2 * Math.abs(x[1] * x[1] - level) + 0.4 / steepness,
      field(at, x, dx) {
        const gate = tanh(steepness * (x[1] * x[1] - level))
        dx[0] = (gate + 1.3) / (1 + x[0])
        dx[1] = (4.5 - 1.5 * x[0]) * sin(TURN * at.phase) - decay * x[1]
        dx[2] = 1 + gate + x[1] * x[1]
      },
    }
  },
}

/** A narrow bump along the slow path, which a coarse macro mesh steps over. */
export const slowBump: Family = {
  name: 'slow-bump',
  draw(random) {
    const [centre, width, height] = [random.between(0.1, 0.5), random.logBetween(0.01, 0.1), random.between(1, 6)]
    return {
      parameters: { centre, width, height },
      slow: { y: 0 },
      fast: { u: random.between(-1, 1) },
      equations: [
        "u' = ((2 + height*exp(-((y - centre)/width)^2))*sin(theta) - 3*u) / period",
        "y' = pace * (1 + u^2)",
      ],
      integrand: 'u^2',
      field(at, x, dx) {
        const distance = (x[0] - centre) / width
        dx[0] = 1 + x[1] * x[1]
        dx[1] = (2 + height * exp(-distance * distance)) * sin(TURN * at.phase) - 3 * x[1]
        dx[2] = x[1] * x[1]
      },
    }
  },
}

/** A smooth pulse, down to a hundredth of the period, with no switch to give it away. */
export const smoothPulse: Family = {
  name: 'smooth-pulse',
  smallestEps: 1e-4,
  draw(random) {
    const [focus, shift] = [random.logBetween(10, 1000), random.between(0, 6.28)]
    const height = 2.5 * Math.sqrt(focus)
    return {
      parameters: { focus, shift },
      slow: { y: 1 },
      fast: { u: random.between(0, 1) },
      equations: [
        "u' = (2.5*sqrt(focus)*exp(focus*(cos(theta - shift) - 1)) + 0.5 - y*u) / period",
        "y' = pace * (0.2 + u^2)",
      ],
      integrand: 'u^2 / y',
      stepLimit: (at) => 0.1 * Math.abs(sin((TURN * at.phase - shift) / 2)) + 0.3 / height,
      field(at, x, dx) {
        dx[0] = 0.2 + x[1] * x[1]
        dx[1] = height * exp(-2 * focus * sin((TURN * at.phase - shift) / 2) ** 2) + 0.5 - x[0] * x[1]
        dx[2] = (x[1] * x[1]) / x[0]
      },
    }
  },
}

/** A high harmonic, which a uniform mesh can alias to a constant. */
export const harmonics: Family = {
  name: 'harmonics',
  smallestEps: 1e-4,
  draw(random) {
    const [order, strength] = [random.pick([3, 4, 6, 8, 12, 16]), random.between(0.5, 4)]
    return {
      parameters: { order, strength },
      slow: { y: 0.5 },
      fast: { u: 0 },
      equations: [
        "u' = (2*sin(theta) + strength*order*cos(order*theta) - (1 + y)*u) / period",
        "y' = pace * (0.5 + u^2 + 0.4*u*sin(order*theta))",
      ],
      integrand: 'y * u^2',
      stepLimit: () => 0.45 / order,
      field(at, x, dx) {
        const theta = TURN * at.phase
        dx[0] = 0.5 + x[1] * x[1] + 0.4 * x[1] * sin(order * theta)
        dx[1] = 2 * sin(theta) + strength * order * cos(order * theta) - (1 + x[0]) * x[1]
        dx[2] = x[0] * x[1] * x[1]
      },
    }
  },
}
