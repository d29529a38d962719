import { type Family, TURN } from '../families/family.ts'

const { sin, cos, tanh } = Math

/** The rate is quadratic in a slow state that only ripples about zero, so every first-order term vanishes. */
export const squaredRipple: Family = {
  name: 'squared-ripple',
  draw(random) {
    const swing = random.logBetween(1, 50)
    return {
      parameters: { swing },
      slow: { y: 0, z: 0 },
      fast: { u: 0 },
      equations: ["u' = (0.01 - u) / period", "y' = pace * (1 + (swing*z)^2)", "z' = pace * swing * cos(theta)"],
      integrand: '1 + (swing*z)^2 + u^2',
      forgetting: { 1: swing },
      field(at, x, dx) {
        dx[0] = 1 + (swing * x[1]) ** 2
        dx[1] = swing * cos(TURN * at.phase)
        dx[2] = 0.01 - x[2]
        dx[3] = dx[0] + x[2] * x[2]
      },
    }
  },
}

/** The rate is quadratic in a fast state whose orbit is zero and which only lags behind the slow state. */
export const squaredLag: Family = {
  name: 'squared-lag',
  draw(random) {
    const [gain, decay] = [random.logBetween(1, 1000), random.logBetween(0.2, 3)]
    return {
      parameters: { gain, decay },
      slow: { y: 0, clock: 0 },
      fast: { u: 0 },
      equations: ["u' = decay * (clock - u) / period", "y' = pace * (1 + gain*(u - clock)^2)", "clock' = pace"],
      integrand: '1 + gain*(u - clock)^2',
      forgetting: { 0: gain },
      field(_at, x, dx) {
        dx[0] = 1 + gain * (x[2] - x[1]) ** 2
        dx[1] = 1
        dx[2] = decay * (x[1] - x[2])
        dx[3] = dx[0]
      },
    }
  },
}

/** Two ripples in step make a drift that can outweigh the averaged rate. */
export const rectifiedRipple: Family = {
  name: 'rectified-ripple',
  draw(random) {
    const [swing, bias] = [random.logBetween(1, 30), random.logBetween(0.01, 1)]
    return {
      parameters: { swing, bias },
      slow: { y: 0, z: 0 },
      fast: { u: 0 },
      equations: ["u' = (bias - u) / period", "y' = pace * (u - swing*z*cos(theta))", "z' = pace * swing * sin(theta)"],
      integrand: 'y + swing*z^2',
      forgetting: { 0: swing, 1: swing },
      field(at, x, dx) {
        dx[0] = x[2] - swing * x[1] * cos(TURN * at.phase)
        dx[1] = swing * sin(TURN * at.phase)
        dx[2] = bias - x[2]
        dx[3] = x[0] + swing * x[1] * x[1]
      },
    }
  },
}

/** The start is so far from the orbit that the layer can move the slow state more than all the rest. */
export const farStart: Family = {
  name: 'far-start',
  draw(random) {
    const [start, decay] = [random.logBetween(5, 300), random.logBetween(0.05, 2)]
    return {
      parameters: { decay },
      slow: { y: 0 },
      fast: { u: start },
      equations: ["u' = (sin(theta) - decay*(1 + y)*u) / period", "y' = pace * (1 + 0.1*u^2) / (1 + y)"],
      integrand: 'u^2',
      forgetting: { 0: start },
      field(at, x, dx) {
        dx[0] = (1 + 0.1 * x[1] * x[1]) / (1 + x[0])
        dx[1] = sin(TURN * at.phase) - decay * (1 + x[0]) * x[1]
        dx[2] = x[1] * x[1]
      },
    }
  },
}

/** A state that is declared fast but takes up to 3,000 periods to settle. */
export const hiddenSlow: Family = {
  name: 'hidden-slow',
  draw(random) {
    const [decay, weight] = [random.logBetween(3e-4, 2e-2), random.logBetween(1e-3, 1)]
    return {
      parameters: { decay, weight },
      slow: { y: 0 },
      fast: { u: 0, v: random.between(0, 3) },
      equations: [
        "u' = (3*sin(theta) - (1 + y)*u) / period",
        "v' = decay * (10*u^2 - v) / period",
        "y' = pace * (1 + weight*v^2)",
      ],
      integrand: 'u^2 + weight*v',
      field(at, x, dx) {
        dx[0] = 1 + weight * x[2] * x[2]
        dx[1] = 3 * sin(TURN * at.phase) - (1 + x[0]) * x[1]
        dx[2] = decay * (10 * x[1] * x[1] - x[2])
        dx[3] = x[1] * x[1] + weight * x[2]
      },
    }
  },
}

/** A cascade that amplifies a lag up to a thousandfold, of which its multipliers say nothing. */
export const nonNormal: Family = {
  name: 'non-normal',
  draw(random) {
    const [gain, decay] = [random.logBetween(5, 100), random.between(0.3, 2)]
    return {
      parameters: { gain, decay },
      slow: { y: 0 },
      fast: { a: random.between(0, 1), b: 0, c: 0 },
      equations: [
        "a' = (y - decay*a + sin(theta)) / period",
        "b' = (gain*(a - y/decay) - decay*b) / period",
        "c' = (gain*b/10 - decay*c) / period",
        "y' = pace * (1 + 0.5*tanh(c/10))",
      ],
      integrand: '1 + c^2',
      field(at, x, dx) {
        dx[0] = 1 + 0.5 * tanh(x[3] / 10)
        dx[1] = x[0] - decay * x[1] + sin(TURN * at.phase)
        dx[2] = gain * (x[1] - x[0] / decay) - decay * x[2]
        dx[3] = (gain * x[2]) / 10 - decay * x[3]
        dx[4] = 1 + x[3] * x[3]
      },
    }
  },
}
