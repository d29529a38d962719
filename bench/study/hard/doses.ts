import { type Random, rounded } from '../random.ts'
import { drawPeriods, exact, type HardFamily, type Posed, type Written } from './family.ts'

const { exp, expm1, ceil } = Math

/** What is left at `end` of unit doses at the whole times from `first` up to, but not including, `stop`. */
const remains = (k: number, first: number, stop: number, end: number): number =>
  (exp(-k * (end - stop + 1)) * expm1(-k * (stop - first))) / expm1(-k)

/** For one compartment `x`, which starts empty: what was given and is not left has been cleared at the rate `k`. */
function balance(random: Random, model: Written, given: number, left: number): Posed {
  const { k } = model.parameters
  const [area, size] = [(given - left) / k, given / k]
  const [goal, truth] = random.pick([
    ['final(1 + x)', exact(1 + left, (1 + left) * (1 + k * Math.min(model.periods, 2e4)))],
    ['integral(x)', exact(area, size)],
    ['mean(x)', exact(area / model.periods, size / model.periods)],
  ] as const)
  return { ...model, goals: [goal], truths: () => [truth] }
}

const drawClearance = (random: Random, periods: number): number =>
  random.chance(0.6) ? random.logBetween(0.05, 5) : rounded(random.logBetween(0.5, 20) / periods)

/** The first doses are larger, which the jump's amount says by `t`. */
export const loadingDose: HardFamily = {
  name: 'loading-dose',
  draw(random) {
    const periods = drawPeriods(random, 8, 1e12)
    const [k, extra, first] = [drawClearance(random, periods), random.between(0.5, 9), random.whole(1, 7)]
    const lines = ['jump x by if(n < first - 0.5, 1 + extra, 1) at 0']
    const left = remains(k, 0, ceil(periods), periods) + extra * remains(k, 0, first, periods)
    const model: Written = { parameters: { k, extra, first }, states: { x: [0, '-k*x'] }, lines, periods }
    return balance(random, model, ceil(periods) + extra * first, left)
  },
}

/** The dose falls in proportion to `t`. */
export const taper: HardFamily = {
  name: 'taper',
  draw(random) {
    const periods = drawPeriods(random, 8, 1e12)
    const [k, fall, count] = [drawClearance(random, periods), random.between(0.3, 1), ceil(periods)]
    const slope = fall / periods
    const all = remains(k, 0, count, periods)
    const lines = ['jump x by 1 - fall*t/horizon at 0']
    const model: Written = { parameters: { k, fall }, states: { x: [0, '-k*x'] }, lines, periods }
    // The sum of j·exp(−k·(periods − j)) over the doses j.
    const moment = ((count - 1) * exp(-k * (periods - count + 1)) - remains(k, 0, count - 1, periods)) / -expm1(-k)
    return balance(random, model, count - (slope * count * (count - 1)) / 2, all - slope * moment)
  },
}

/** A daily infusion is changed once, for a stretch as short as a period, or runs only from a start to an end. */
export const course: HardFamily = {
  name: 'course',
  draw(random) {
    const periods = ceil(random.logBetween(20, 1e12))
    const [k, width, usual] = [drawClearance(random, periods), random.logBetween(0.01, 0.5), random.pick([0, 0.1, 2])]
    const begin = ceil(random.between(0.05, 0.8) * periods)
    const end = begin + ceil(random.logBetween(0.5, 0.15 * periods))
    const rate = 'if(t >= begin*period and t < end*period, 1, usual)*(0.25 <= phase < 0.25 + width) - k*x'
    const each = (exp(0.25 * k) * expm1(k * width)) / k
    const left = each * (usual * remains(k, 0, periods, periods) + (1 - usual) * remains(k, begin, end, periods))
    const model: Written = { parameters: { k, width, usual, begin, end }, states: { x: [0, rate] }, periods }
    return balance(random, model, width * (usual * periods + (1 - usual) * (end - begin)), left)
  },
}

/** Trough, peak and area of an oral drug once it has settled, which may take 1e10 doses. */
export const steadyState: HardFamily = {
  name: 'steady-state',
  draw(random) {
    const [ka, k] = [
      random.between(3, 30),
      random.chance(0.5) ? random.logBetween(0.02, 2) : random.logBetween(1e-9, 0.02),
    ]
    const [slow, quick] = [-1 / expm1(-k), -1 / expm1(-ka)]
    const level = (phase: number): number => (ka / (ka - k)) * (slow * exp(-k * phase) - quick * exp(-ka * phase))
    const all: [string, number][] = [
      ['max(c) over last period', level(Math.log((ka * quick) / (k * slow)) / (ka - k))],
      ['min(c) over last period', level(0)],
      ['integral(c) over last period', 1 / k],
      ['final(c)', level(0)],
    ]
    const chosen = random.chance(0.4) ? all : [random.pick(all)]
    return {
      parameters: { ka, k },
      states: { gut: [0, '-ka*gut'], c: [0, 'ka*gut - k*c'] },
      lines: ['jump gut by 1 at 0'],
      periods: Infinity,
      goals: chosen.map(([goal]) => goal),
      truths: () => chosen.map(([, value]) => exact(value)),
    }
  },
}
