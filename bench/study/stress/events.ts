import { type Family, TURN } from '../families/family.ts'

const { sin } = Math

/** The orbit grows until it touches a threshold, after which the rate rises like a square root. */
export const grazing: Family = {
  name: 'grazing',
  draw(random) {
    const level = random.between(0.35, 0.6)
    return {
      parameters: { level },
      slow: { y: 0 },
      fast: { u: 0.01 },
      equations: ["u' = ((2 + 4*y)*sin(theta) - 2*u) / period", "y' = pace * (0.8 + if(u > level, 2, 0))"],
      integrand: '0.01 + heav(u - level)',
      guards: [(_at, x) => x[1] - level],
      field(at, x, dx) {
        dx[0] = at.above[0] ? 2.8 : 0.8
        dx[1] = (2 + 4 * x[0]) * sin(TURN * at.phase) - 2 * x[1]
        dx[2] = at.above[0] ? 1.01 : 0.01
      },
    }
  },
}

/** A switch time that enters the period, crosses a fixed switch, and leaves the period again. */
export const crossingSwitches: Family = {
  name: 'crossing-switches',
  draw(random) {
    const [first, travel, fixed] = [random.between(-0.3, 0.2), random.between(0.8, 3), random.between(0.3, 0.7)]
    return {
      parameters: { first, travel, fixed },
      slow: { y: 0 },
      fast: { u: 0 },
      equations: [
        'early = if(phase < min(1, max(0, first + travel*y)), 1, 0)',
        'late = if(phase > fixed, 1, 0)',
        "u' = (3*early + late + 8*early*late - 2*u) / period",
        "y' = pace * (0.6 + 0.1*u + early*late)",
      ],
      integrand: '0.1 + early*(u + late)',
      pieces: [fixed],
      guards: [(at, x) => first + travel * x[0] - at.phase],
      field(at, x, dx) {
        const early = at.above[0] ? 1 : 0
        dx[0] = 0.6 + 0.1 * x[1] + early * at.piece
        dx[1] = 3 * early + at.piece * (1 + 8 * early) - 2 * x[1]
        dx[2] = 0.1 + early * (x[1] + at.piece)
      },
    }
  },
}

/** A slow state comes to rest on a kink, which its ripple then crosses twice a period. */
export const restingOnKink: Family = {
  name: 'resting-on-kink',
  draw(random) {
    const [swing, decay] = [random.logBetween(1, 20), random.between(5, 30)]
    return {
      parameters: { swing, decay },
      slow: { y: 0, z: 0.5 },
      fast: { u: 0 },
      equations: [
        "u' = (6*sin(theta) - u) / period",
        "z' = pace * (swing*u - decay*z)",
        "y' = pace * (0.1 + 20*abs(z))",
      ],
      integrand: 'abs(z)',
      guards: [(_at, x) => x[1]],
      forgetting: { 1: decay },
      field(at, x, dx) {
        dx[3] = at.above[0] ? x[1] : -x[1]
        dx[0] = 0.1 + 20 * dx[3]
        dx[1] = swing * x[2] - decay * x[1]
        dx[2] = 6 * sin(TURN * at.phase) - x[2]
      },
    }
  },
}

/** One condition on the slow state changes up to ten times on the way. */
export const slowShifts: Family = {
  name: 'slow-shifts',
  draw(random) {
    const pulsation = random.whole(3, 40)
    return {
      parameters: { pulsation },
      slow: { y: 0 },
      fast: { u: 0 },
      equations: ["u' = (if(sin(pulsation*y + 0.3) > 0, 5, 1)*sin(theta) - 2*u) / period", "y' = pace * (0.5 + u^2)"],
      integrand: 'u^2',
      guards: [(_at, x) => sin(pulsation * x[0] + 0.3)],
      field(at, x, dx) {
        dx[0] = 0.5 + x[1] * x[1]
        dx[1] = (at.above[0] ? 5 : 1) * sin(TURN * at.phase) - 2 * x[1]
        dx[2] = x[1] * x[1]
      },
    }
  },
}
