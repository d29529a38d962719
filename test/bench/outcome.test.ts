import { describe, expect, test } from 'vitest'
import { isMiss, passes, summarise } from '../../bench/study/outcome.ts'
import { report } from '../../bench/study/report.ts'

const outcome = (changes = {}, seed = 1) => ({
  seed,
  family: 'ripple',
  goal: 'final',
  eps: 1e-3,
  rtol: 1e-3,
  truth: { value: 1, uncertainty: 1e-12 },
  run: {
    status: 'converged',
    method: 'adaptive',
    result: 1.00001,
    errorBar: 1e-4,
    levels: [{ value: 1.00005 }],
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

  test('asks that 95% converge', () => {
    const failed = outcome({ status: 'failed', result: null, errorBar: null })
    expect(isMiss(failed)).toBe(false)
    expect(passes([...good(19), failed])).toBe(true)
    expect(passes([...good(18), failed])).toBe(false)
  })

  test('gives percentiles of bar over error for the result and the uncorrected value', () => {
    const summary = summarise(Array.from({ length: 10 }, (_, i) => outcome({ errorBar: (i + 1) * 1e-4 })))
    expect(summary.result.map(Math.round)).toEqual([50, 90])
    expect(summary.value.map(Math.round)).toEqual([10, 18])
  })

  test('lists the seed of a miss', () => {
    expect(report([outcome(), outcome({ errorBar: 1e-6 }, 4711)])).toMatch(/outside the bar \(1\)[^#]*\| 4711 /)
  })
})
