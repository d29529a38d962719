import { type Family, TURN } from './family.ts'

const { sin, PI } = Math

const sites = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1)

/** Two slow and two fast states, each pair twenty orders of magnitude apart. The reference sees them scaled to one. */
export const magnitudes: Family = {
  name: 'magnitudes',
  draw(random) {
    const [slowPower, fastPower] = [random.whole(-14, -6), random.whole(-14, -6)]
    const [Y, Z] = [slowPower, slowPower + 20].map((power) => Number(`1e${power}`))
    const [U, V] = [fastPower, fastPower + 20].map((power) => Number(`1e${power}`))
    const [decay, coupling] = [random.between(1, 5), random.between(1, 5)]
    return {
      parameters: { Y, Z, U, V, decay, coupling },
      slow: { y: random.pick([0, 0.5]), z: 1 },
      fast: { u: random.pick([0, 0.7]), v: 0 },
      units: { y: 'Y', z: 'Z', u: 'U', v: 'V' },
      equations: [
        "u' = (4*U*sin(theta) - decay*u*z/Z - coupling*v*U/V - u^3/U^2) / period",
        "v' = (coupling*u*V/U - (1 + y/Y)*v) / period",
        "y' = pace * Y * (0.3 + (u/U)^2 * z/Z)",
        "z' = -pace * z * (0.2 + (v/V)^2 + 0.3*y/Y)",
      ],
      integrand: '(u/U)^2 + y*z/(Y*Z)',
      observable: random.chance(0.6) ? { text: 'y', value: (x) => Y * x[0] } : { text: 'z', value: (x) => Z * x[1] },
      field(at, x, dx) {
        dx[0] = 0.3 + x[2] * x[2] * x[1]
        dx[1] = -x[1] * (0.2 + x[3] * x[3] + 0.3 * x[0])
        dx[2] = 4 * sin(TURN * at.phase) - x[2] * (decay * x[1] + x[2] * x[2]) - coupling * x[3]
        dx[3] = coupling * x[2] - (1 + x[0]) * x[3]
        dx[4] = x[2] * x[2] + x[0] * x[1]
      },
    }
  },
}

/**
 * A stiff diffusion chain of 24 to 48 states, forced in two of its eigenvectors sin(mπi/(n + 1)) and damped by one
 * common nonlinear factor. It never leaves their plane, so the reference follows two amplitudes.
 */
export const diffusionModes: Family = {
  name: 'diffusion-modes',
  draw(random) {
    const count = random.whole(24, 48)
    const [probe, diffusivity] = [random.whole(4, count - 4), random.between(0.05, 0.2)]
    const shape = (mode: number): number => sin((mode * PI * probe) / (count + 1))
    const eigenvalue = (mode: number): number => (2 * (count + 1) * sin((mode * PI) / (2 * (count + 1)))) ** 2
    const [shape1, shape2, eigenvalue1, eigenvalue2] = [shape(1), shape(2), eigenvalue(1), eigenvalue(2)]
    const name = (i: number): string => (i < 1 || i > count ? '0' : `u${i}`)
    const spread = (i: number): string => `D*(${name(i - 1)} - 2*u${i} + ${name(i + 1)})`
    return {
      parameters: { diffusivity },
      slow: { y: 0 },
      fast: Object.fromEntries(sites(count).map((i) => [name(i), 0])),
      reducedFast: [0, 0],
      equations: [
        `D = diffusivity * (1 + y) * ${count + 1}^2`,
        `source(i) = (1 + 4*sin(theta))*sin(pi*i/${count + 1}) + 3*cos(theta)*sin(2*pi*i/${count + 1})`,
        ...sites(count).map((i) => `u${i}' = (${spread(i)} + source(${i}) - u${probe}^2*u${i}) / period`),
        `y' = pace * (0.4 + u${probe}^2)`,
      ],
      integrand: `u${probe}^2`,
      field(at, x, dx) {
        const square = (shape1 * x[1] + shape2 * x[2]) ** 2
        const spreading = diffusivity * (1 + x[0])
        dx[0] = 0.4 + square
        dx[1] = 1 + 4 * sin(TURN * at.phase) - (spreading * eigenvalue1 + square) * x[1]
        dx[2] = 3 * Math.cos(TURN * at.phase) - (spreading * eigenvalue2 + square) * x[2]
        dx[3] = square
      },
    }
  },
}

/** A chain of 24 to 36 tanks with a second-order reaction, fed at one end. */
export const reactionChain: Family = {
  name: 'reaction-chain',
  smallestEps: 2e-4,
  draw(random) {
    const [count, through, reaction] = [random.whole(24, 36), random.between(8, 20), random.between(0.1, 1)]
    const inflow = (i: number): string => (i === 1 ? '1 + sin(theta)' : `c${i - 1}`)
    return {
      parameters: { through, reaction },
      slow: { activity: 1 },
      fast: Object.fromEntries(sites(count).map((i) => [`c${i}`, 0])),
      equations: [
        ...sites(count).map((i) => `c${i}' = (through*(${inflow(i)} - c${i}) - reaction*activity*c${i}^2) / period`),
        `activity' = -pace * activity * (0.3*c3^2 + c${count})`,
      ],
      integrand: `c${count} + 0.1*c1^2`,
      field(at, x, dx) {
        dx[0] = -x[0] * (0.3 * x[3] * x[3] + x[count])
        for (let i = 1; i <= count; i++) {
          const upstream = i === 1 ? 1 + sin(TURN * at.phase) : x[i - 1]
          dx[i] = through * (upstream - x[i]) - reaction * x[0] * x[i] * x[i]
        }
        dx[count + 1] = x[count] + 0.1 * x[1] * x[1]
      },
    }
  },
}
