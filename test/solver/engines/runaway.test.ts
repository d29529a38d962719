import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { expectCovered, model } from '../support.ts'

const damage = (rate, power, threshold) =>
  model(`slow D = 0; D' = ${rate}*(1 + wave)/(1 - D)^${power}; goal time(D >= ${threshold})`, 1 / rate)

/** The root of (1 − (1 − D)^(m + 1))/(m + 1) = rate·∫(1 + sin 2πt), which rises with t. */
function life(rate, power, threshold) {
  const dose = (1 - (1 - threshold) ** (power + 1)) / (power + 1) / rate
  const whole = Math.floor(dose) - 1
  let [early, late] = [0, 3]
  for (let i = 0; i < 60; i++) {
    const t = (early + late) / 2
    if (t + (1 - Math.cos(2 * Math.PI * t)) / (2 * Math.PI) < dose - whole) early = t
    else late = t
  }
  return whole + late
}

describe('damage that runs away before its threshold', () => {
  test.each([
    [1.3e-7, 5, 0.99, 1e-5],
    [1.7e-7, 2, 1, 1e-5],
    [1.1e-7, 3, 1, 1e-5],
    [1.2e-8, 0.5, 1, 1e-5],
    [1.3e-10, 3.5, 0.999, 1e-8],
  ])('at the rate %d and the power %d skips all but its last periods', (rate, power, threshold, rtol) => {
    const run = expectCovered(damage(rate, power, threshold), { rtol }, life(rate, power, threshold))
    expect([run.method, run.diagnostics]).toEqual(['envelope', []])
    expect(run.work.periods).toBeLessThan(5000)
  })

  test('with fast states and a second slow one agrees with resolving every period', () => {
    const text = model(
      "slow D = 0, H = 0; fast u = 0; u' = 2*(1 + wave - u*(1 - D/2)); H' = 1e-5*u^2/(1.01 - D);" +
        "D' = 1e-5*u^2*exp(H)/(1 - D)^3; goal time(D >= 0.995)",
    )
    const truth = solve(text, { method: 'resolved', rtol: 1e-6 })
    const run = expectCovered(text, { rtol: 1e-3, resolveLimit: 2e6 }, truth.result, truth.errorBar)
    expect(run.work.periods).toBeLessThan(0.1 * truth.work.periods)
  })

  test('is plotted up to its threshold', () => {
    let path
    const run = solve(damage(1.3e-7, 2, 0.999), {}, { onLevel: (_, detail) => (path = detail.path) })
    expect(path.at(-1).slow[0]).toBeCloseTo(0.999, 6)
    expect(path.at(-1).time).toBe(run.result)
    expect(path.filter(({ time }, i) => i > 0 && time <= path[i - 1].time)).toEqual([])
  })

  test('is placed to a part of a period, of a hundred million', () => {
    expectCovered(damage(1.3e-9, 5, 0.99), { atol: 0.1 }, life(1.3e-9, 5, 0.99), 1e-7)
  })

  test.each([0.5, 1, 2, 3, 5])('reaches a threshold on a pole of order %d when it is resolved', (power) => {
    expectCovered(damage(1.3e-3, power, 1), { method: 'resolved', rtol: 1e-6 }, life(1.3e-3, power, 1))
  })

  test.each([1.3e-3, 1.3e-7])('never reaches a threshold beyond the pole, at the rate %d', (rate) => {
    const run = solve(damage(rate, 5, 1.01))
    expect([run.status, run.result, run.diagnostics.at(-1).code]).toEqual(['failed', null, 'blow-up'])
  })
})

test('a resolved state that falls by twelve orders of magnitude keeps its relative accuracy', () => {
  const text = model("slow B = 1e9; B' = -0.1*(1 + wave)*B; goal final(log(B))", 276)
  expectCovered(text, { method: 'resolved', rtol: 1e-8 }, Math.log(1e9) - 27.6)
})
