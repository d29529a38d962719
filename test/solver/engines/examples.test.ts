import { expect, test } from 'vitest'
import { example, expectClose, expectCovered } from '../support.ts'

/**
 * Truths are from integrating every period with Boost.Odeint, and good to within `within`. The counted work is
 * bounded at about a quarter above what it takes, so that lost efficiency fails here without any timing.
 */
const CASES = [
  { name: 'resonance', rtol: 1e-8, truth: 1.0870416436, within: 1e-10, method: 'envelope', evaluations: 300_000 },
  { name: 'sigmoid', rtol: 1e-8, truth: 0.5922365521466, within: 1e-11, method: 'envelope', evaluations: 1_500_000 },
  { name: 'fatigue', rtol: 1e-5, truth: 14874.054533891, within: 2e-9, method: 'envelope', evaluations: 110_000 },
  { name: 'buck', rtol: 1e-6, truth: 45.89603798927, within: 1e-9, method: 'envelope', evaluations: 105_000 },
  { name: 'stiff', rtol: 1e-6, truth: 0.1126141450833, within: 1e-12, method: 'envelope', evaluations: 60_000 },
  { name: 'spike', rtol: 1e-7, truth: 1.433912093093, within: 1e-11, method: 'envelope', evaluations: 22_000 },
  { name: 'rifampicin', rtol: 1e-7, truth: 1.625179487256, within: 1e-11, method: 'resolved', evaluations: 52_000 },
]

/** These truths are from CVODE and Odeint at tight settings. */
const PUBLISHED = [
  { name: 'ventricle', truth: 9.83659134, within: 2e-8, periods: 120, evaluations: 420_000 },
  { name: 'battery', truth: 1024.453163276, within: 1e-8, periods: 180, evaluations: 170_000 },
  { name: 'sea-ice', truth: 0.9604414134, within: 2e-10, periods: 560, evaluations: 530_000 },
  { name: 'plaque', truth: 0.19403940993, within: 2e-11, periods: 190, evaluations: 120_000 },
]

test.each(PUBLISHED)('$name meets rtol 1e-5 within its work', ({ name, truth, within, periods, evaluations }) => {
  const { work, diagnostics } = expectCovered(example(name), { rtol: 1e-5 }, truth, within)
  expect(diagnostics.map(({ code }) => code)).toEqual(name === 'sea-ice' ? ['tipping'] : [])
  expect(work.periods).toBeLessThan(periods)
  expect(work.evaluations).toBeLessThan(evaluations)
})

test.each(CASES)('$name meets rtol $rtol within its work', ({ name, rtol, truth, within, method, evaluations }) => {
  const run = expectCovered(example(name), { rtol }, truth, within)
  expect(run.method).toBe(method)
  expect(run.work.evaluations).toBeLessThan(evaluations)
  expectClose(run.result, run.levels.at(-1).value + run.levels.at(-1).estimate.total, 1e-15)
})

test('dosing meets rtol 1e-7 within its work', () => {
  const rates = ([enzyme, gut, conc]) => [
    0.002 * (1 + (1.5 * conc) / (3 + conc) - enzyme),
    -1.1 * gut,
    (1.1 * gut - 4 * enzyme * conc) / 40,
  ]
  // The classical Runge–Kutta method. The enzyme still rises, so the trough is at the very end.
  const h = 24 / 2000
  let x = [1, 0, 0]
  for (let step = 0; step < 180 * 2000; step++) {
    if (step % 2000 === 0) x[1] += 300
    const k = [rates(x)]
    for (const share of [0.5, 0.5, 1]) k.push(rates(x.map((value, i) => value + share * h * k.at(-1)[i])))
    x = x.map((value, i) => value + (h / 6) * (k[0][i] + 2 * k[1][i] + 2 * k[2][i] + k[3][i]))
  }
  expect(expectCovered(example('dosing'), { rtol: 1e-7 }, x[2], 1e-10).work.evaluations).toBeLessThan(120_000)
})

test.each(CASES)('$name has a true bar at loose targets too', ({ name, truth, within }) => {
  for (const rtol of [1e-1, 1e-2, 1e-3, 1e-4]) expectCovered(example(name), { rtol }, truth, within)
})

test('the work does not grow with the number of periods', () => {
  const [usual, longer] = [1e-6, 1e-12].map((eps) =>
    expectCovered(example('resonance'), { rtol: 1e-8, set: { eps } }, 1.087040440453 + 1.2032 * eps, 1e-10),
  )
  expect(longer.work.evaluations).toBeLessThan(1.1 * usual.work.evaluations)
})
