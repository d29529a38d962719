import { describe, expect, test } from 'vitest'
import { solve, validate } from '../../src/solver/index.ts'
import { example, expectClose, model } from './support.ts'

describe('options', () => {
  test.each([
    [{ rtol: -1 }, 'rtol'],
    [{ rtol: 0 }, 'target of zero'],
    [{ method: 'euler' }, 'auto, envelope, adaptive'],
    [{ degree: 2.5 }, 'whole number'],
    [{ macroStep: NaN }, 'positive'],
    [{ weights: 'patch', degree: 3 }, 'degree 1'],
  ])('%o is refused', (options, word) => {
    const expected = [{ severity: 'error', code: 'invalid-option', message: expect.stringContaining(word) }]
    expect(solve(example('resonance'), options)).toMatchObject({ status: 'invalid', diagnostics: expected })
    expect(validate(example('resonance'), options).diagnostics).toMatchObject(expected)
  })

  test('a misspelt one is pointed out', () => {
    expect(solve(example('resonance'), { rTol: 1e-3 }).diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('rTol') },
    ])
  })

  test('a mesh past the limits is refused before any work', () => {
    const run = solve(example('resonance'), { method: 'uniform', macroStep: 1e-3 })
    expect(run).toMatchObject({ status: 'failed', diagnostics: [{ code: 'limit-reached' }], work: { evaluations: 0 } })
  })

  test('the error of a loose periodicity tolerance is in the bar', () => {
    const run = solve(example('fatigue'), { periodicTol: 1e-3, levels: 2 })
    expect(run.method).toBe('adaptive')
    expect(Math.abs(run.result - 14874.054533891)).toBeLessThan(run.errorBar)
  })

  test.each(['macroStep', 'microStep', 'degree', 'beta', 'periodicTol'])('%s makes auto average', (name) => {
    const value = { macroStep: 5e4, microStep: 0.1, degree: 3, beta: 1.1, periodicTol: 1e-10 }[name]
    expect(solve(example('resonance'), { [name]: value })).toMatchObject({ status: 'converged', method: 'adaptive' })
  })

  test('the examples need no resolve limit to start up', () => {
    expect(solve(example('buck'), { resolveLimit: 0 }).status).toBe('converged')
  })
})

test('what is not a model is an invalid run, not an exception', () => {
  for (const text of [undefined, 42, '', 'y = ']) expect(solve(text).status).toBe('invalid')
})

test('too many switches in a period end the run', () => {
  const run = solve(model("fast u = 0; u' = mod(1e6*t, 1) - u; goal mean(u)"))
  expect(run).toMatchObject({ status: 'failed', diagnostics: [{ code: 'limit-reached', line: 2 }] })
})

test('a cancelled run keeps its finished levels', () => {
  let finished = 0
  const hooks = { onLevel: () => finished++, shouldStop: () => finished === 2 }
  const run = solve(example('sigmoid'), { method: 'uniform', levels: 9 }, hooks)
  expect(run).toMatchObject({ status: 'cancelled', levels: { length: 2 }, diagnostics: [] })
})

test('the time limit ends a run that would take hours', () => {
  const run = solve(example('resonance'), { method: 'resolved', set: { eps: 1e-9 }, timeLimit: 0.05 })
  expect(run).toMatchObject({ status: 'failed', diagnostics: [{ code: 'limit-reached' }] })
})

describe.each(['fatigue', 'rifampicin'])('the details of %s', (name) => {
  const details = []
  const run = solve(example(name), {}, { onLevel: (_, detail) => details.push(detail) })

  test('leave the result as it is', () => {
    expect({ ...run, seconds: 0 }).toEqual({ ...solve(example(name)), seconds: 0 })
  })

  test('cover the run, and survive JSON', () => {
    expect(details).toHaveLength(run.levels.length)
    for (const { path, orbits } of details) {
      expect(path.map(({ time }) => time)).toEqual(path.map(({ time }) => time).sort((a, b) => a - b))
      expectClose(path.at(-1).time, run.model.goal.kind === 'time' ? run.result : run.model.horizon, 1e-3)
      expect(orbits.length).toBeGreaterThan(2)
      for (const { phases } of orbits) expectClose(phases.at(-1), run.model.period, 1e-12)
    }
    expect(JSON.stringify(details)).not.toMatch(/\[null|,null/)
  })

  test('add up to the estimate', () => {
    for (const part of ['macro', 'micro', 'averaging'])
      expectClose(
        details[0].steps.reduce((sum, step) => sum + step[part], 0),
        run.levels[0].estimate[part],
        1e-9,
      )
  })
})
