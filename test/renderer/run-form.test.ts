import { expect, test } from 'vitest'
import { formProblem, toForm } from '../../src/renderer/lib/run-form.ts'

test.each([
  [{ macroStep: '-1' }, 'First macro step K: Must be a positive number, not -1.'],
  [{ periodicTol: '2' }, 'Periodicity tolerance: Must be a number between 0 and 1, not 2.'],
  [{ rtol: '0' }, expect.stringMatching(/^Relative target: .* relative target or absolute target\.$/)],
  [{ weights: 'patch', degree: '2' }, expect.stringMatching(/^Degree: Patch weights/)],
  [{ rtol: '0', atol: '1e-3' }, null],
])('the fields %j are judged in the words of the form', (fields, problem) => {
  expect(formProblem({ ...toForm(), ...fields })).toEqual(problem)
})
