import { TURN } from '../families/family.ts'
import { rounded } from '../random.ts'
import { monomial, product, response, sine, valueAt } from '../reference/signal.ts'
import { root } from '../reference/survey.ts'
import { drawPeriods, exact, type HardFamily } from './family.ts'

const { sin, cos, exp, expm1, floor } = Math

/** The integral of 1 + swing·sin(theta) over `n` periods. */
const elapsed = (n: number, swing: number): number => n + (swing * (1 - cos(TURN * (n % 1)))) / TURN

/** A goal that falls by up to a hundred orders of magnitude. */
export const decay: HardFamily = {
  name: 'decay',
  draw(random) {
    const [periods, swing, fall] = [drawPeriods(random, 10, 1e12), random.between(0.3, 2), random.logBetween(5, 230)]
    const eps = rounded(fall / periods)
    const value = exp(-eps * elapsed(periods, swing))
    return {
      parameters: { eps, swing },
      states: { y: [1, '-eps*(1 + swing*sin(theta))*y'] },
      periods,
      goals: ['final(y)'],
      truths: () => [exact(value, fall * value)],
    }
  },
}

/**
 * A rippling state drifts through a band, sharp or smooth, that is down to a ten-thousandth of its path.
 * It may be seen only in the second half of each period.
 */
export const band: HardFamily = {
  name: 'band',
  draw(random) {
    const periods = Math.ceil(random.logBetween(1e5, 1e12))
    const [k, ripple, centre] = [random.between(1, 8), random.logBetween(1e-5, 0.1), random.between(0.2, 0.8)]
    // Whatever the phase, the state is in a band of whole periods' drift at that phase in just so many periods.
    const inside = Math.ceil(random.logBetween(1e-4, 2e-2) * periods)
    const [shape, area] = random.pick([
      ['(v > centre and v < centre + width)', 1],
      ['(abs(v - centre) < width/2)', 1],
      ['max(1 - abs(v - centre)/width, 0)', 1],
      ['(tanh(300*(v - centre)/width) - tanh(300*(v - centre - width)/width))/2', 1],
      ['exp(-((v - centre)/width)^2)', Math.sqrt(Math.PI)],
    ] as const)
    const [seen, share] = random.pick([
      ['u', 1],
      ['u', 1],
      ['if(phase < 0.5, -1, u)', 0.5],
    ] as const)
    return {
      parameters: { k, ripple, centre, inside },
      states: { s: [0, 'period/horizon'], u: [0, 'k*(s - u) + ripple*sin(theta)'] },
      lines: ['width = inside*period/horizon', `v = ${seen}`],
      periods,
      goals: [`mean(0.01 + ${shape})`],
      truths: () => [exact(0.01 + (share * area * inside) / periods, 1)],
    }
  },
}

/** A channel's three states sum to 1, and it slowly inactivates. */
export const channel: HardFamily = {
  name: 'channel',
  draw(random) {
    const [periods, a, b] = [drawPeriods(random, 10, 1e12), random.logBetween(0.3, 30), random.logBetween(0.3, 30)]
    const eps = rounded((random.between(0.3, 3) * (a + b)) / a / periods)
    const sum = a + b + eps
    const quick = (sum + Math.sqrt(sum * sum - 4 * a * eps)) / 2
    const slow = (a * eps) / quick
    const time = elapsed(periods, 0.9)
    const [goal, value] = random.pick([
      ['final(O)', (a * (exp(-slow * time) - exp(-quick * time))) / (quick - slow)],
      ['final(I)', (slow * expm1(-quick * time) - quick * expm1(-slow * time)) / (quick - slow)],
      ['final(C + O + I)', 1],
    ] as const)
    return {
      parameters: { a, b, eps },
      states: { C: [1, 'g*(b*O - a*C)'], O: [0, 'g*(a*C - b*O - eps*O)'], I: [0, 'g*eps*O'] },
      lines: ['g = 1 + 0.9*sin(theta)'],
      periods,
      goals: [goal],
      truths: () => [exact(value)],
    }
  },
}

/** A small rotation beside a forced state hardly decays. It may turn almost a whole number of times a period. */
export const ringing: HardFamily = {
  name: 'ringing',
  draw(random) {
    const [periods, size] = [drawPeriods(random, 30, 2e4), random.logBetween(1e-6, 0.5)]
    const damping = rounded(random.logBetween(0.1, 40) / periods)
    const spin = random.chance(0.6) ? random.between(0.2, 9) : rounded(TURN + random.between(-30, 30) / periods, 9)
    const value = 1 + size * exp(-damping * periods) * cos(spin * periods) + valueAt(response(sine(), 1, 0), periods)
    return {
      parameters: { damping, spin },
      states: {
        a: [1 + size, '-damping*(a - 1) - spin*(b - 1)'],
        b: [1, '-damping*(b - 1) + spin*(a - 1)'],
        u: [0, 'sin(theta) - u'],
      },
      periods,
      goals: ['final(a + u)'],
      truths: () => [exact(value, 1 + periods / 10)],
    }
  },
}

/** A bucket fills in pulses and tips when it is full, a few times in up to 1e12 periods. */
export const bucket: HardFamily = {
  name: 'bucket',
  draw(random) {
    const [periods, swing] = [drawPeriods(random, 10, 1e12), random.between(0.2, 0.95)]
    const eps = rounded((random.whole(1, 6) + random.between(0.2, 0.8)) / periods)
    const poured = eps * elapsed(periods, swing)
    const tips = floor(poured)
    const when = root((n) => eps * elapsed(n, swing) - tips, 0, periods, 0)
    const [goal, truth] = random.pick([
      ['final(level)', exact(poured - tips, poured)],
      [`time(count > ${tips - 0.5})`, exact(when, 20 * when)],
    ] as const)
    return {
      parameters: { eps, swing },
      states: { level: [0, 'eps*(1 + swing*sin(theta))'], count: [0, '0'] },
      lines: [`jump level ${random.pick(['to 0', 'by -1'])} when level >= 1`, 'jump count by 1 when level >= 1'],
      periods,
      goals: [goal],
      truths: () => [truth],
    }
  },
}

/** The swing of a state swells and fades, so that its highest crest lies somewhere in the middle of the run. */
export const crest: HardFamily = {
  name: 'crest',
  draw(random) {
    const [periods, k] = [drawPeriods(random, 300, 1e12), random.between(1, 10)]
    const eps = rounded(random.between(1.5, 30) / periods)
    const u = response(product(monomial(eps, 1, -eps), [...monomial(1), ...sine()]), k, 0)
    const highest = (): number => {
      const lag = Math.atan2(TURN, k) / TURN
      const crests = Array.from({ length: 9 }, (_, i) => floor(1 / eps) - 4 + i + 0.25 + lag)
      // At 1e12 periods a time has too few digits for its phase, so a sine is fitted to each crest.
      return Math.max(...crests.map((near) => topNear((n) => valueAt(u, n), near)))
    }
    return {
      parameters: { k, eps },
      states: { u: [0, 'eps*n*exp(-eps*n)*(1 + sin(theta)) - k*u'] },
      periods,
      goals: ['max(u)'],
      truths: () => [exact(highest(), 50)],
    }
  },
}

/** The top of a wave with the period 1, from three of its values close to it. */
function topNear(wave: (n: number) => number, near: number): number {
  const step = 2 ** -9
  let middle = Math.round(near / step) * step
  while (wave(middle + step) > wave(middle)) middle += step
  while (wave(middle - step) > wave(middle)) middle -= step
  const [before, at, after] = [wave(middle - step), wave(middle), wave(middle + step)]
  const even = (2 * at - before - after) / (4 * sin((TURN * step) / 2) ** 2)
  const odd = (after - before) / (2 * sin(TURN * step))
  return at + (odd * odd) / (Math.hypot(even, odd) + even)
}
