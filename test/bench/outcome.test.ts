import { describe, expect, test } from 'vitest'
import { isMiss, passes, summarise } from '../../bench/study/outcome.ts'
import { report } from '../../bench/study/report.ts'

const outcome = (changes = {}, seed = 1) => ({
  seed,
  family: 'ripple',
  goal: 'final',
  periods: 1000,
  rtol: 1e-3,
  truth: { value: 1, uncertainty: 1e-12 },
  run: {
    status: 'converged',
    method: 'adaptive',
    result: 1.00001,
    errorBar: 1e-4,
    levels: [{ value: 1.00005 }],
    work: { periods: 100 },
    diagnostics: [],
    seconds: 0.01,
    ...changes,
  },
})
const good = (count) => Array.from({ length: count }, () => outcome())

describe('the verdict of the study', () => {
  test.each([
    ['a result outside its bar', { errorBar: 0.99e-5 }],
    ['an unconverged result outside its bar', { errorBar: 0.99e-5, status: 'unconverged' }],
    ['a result that is not a number', { result: NaN }],
    ['a converged run without a bar', { errorBar: null }],
    ['a converged run whose bar is above the target', { errorBar: 2e-3 }],
  ])('fails on %s', (_, changes) => {
    expect(passes(good(100))).toBe(true)
    expect(passes([...good(99), outcome(changes)])).toBe(false)
  })

  test('asks that 99% converge', () => {
    const failed = outcome({ status: 'failed', result: null, errorBar: null })
    expect(isMiss(failed)).toBe(false)
    expect(passes([...good(99), failed])).toBe(true)
    expect(passes([...good(98), failed])).toBe(false)
  })

  test('gives percentiles of bar over error for the result and the uncorrected value', () => {
    const summary = summarise(Array.from({ length: 10 }, (_, i) => outcome({ errorBar: (i + 1) * 1e-4 })))
    expect(summary.result.map(Math.round)).toEqual([50, 90])
    expect(summary.value.map(Math.round)).toEqual([10, 18])
  })

  test('judges every goal, and allows for the uncertainty of its truth', () => {
    const second = (result, uncertainty) => ({
      ...outcome({ goals: [{}, { result, errorBar: 1e-4 }] }),
      otherTruths: [{ value: 2, uncertainty }],
    })
    expect(isMiss(second(2.00009, 0))).toBe(false)
    expect(isMiss(second(2.00011, 0))).toBe(true)
    expect(isMiss(second(2.00011, 2e-5))).toBe(false)
  })

  test('fails on a diagnostic that the family knows to be false', () => {
    const tipped = outcome({ diagnostics: [{ code: 'tipping' }] })
    expect(passes([tipped, { ...tipped, mayReport: ['tipping'] }])).toBe(true)
    expect(passes([{ ...tipped, mayReport: [] }])).toBe(false)
  })

  test('gives the share of periods marched in long runs with an end', () => {
    const runs = [10, 1000, 2000, 7000, Infinity].map((periods) => ({ ...outcome(), periods }))
    expect(summarise(runs).marched).toEqual([0.05, 0.03])
  })

  test('lists the seed of a miss', () => {
    expect(report([outcome(), outcome({ errorBar: 1e-6 }, 4711)])).toMatch(/outside the bar \(1\)[^#]*\| 4711 /)
  })
})
