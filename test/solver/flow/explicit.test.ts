import { expect, test } from 'vitest'
import { System } from '../../../src/solver/compile/system.ts'
import { Meter } from '../../../src/solver/meter.ts'
import { ExplicitStepper } from '../../../src/solver/flow/stepping/explicit.ts'
import { model, problemOf } from '../support.ts'

// The estimate of Dormand and Prince alone falls short by 1e7 or more, at some place, for each of these lengths.
test.each([2, 4, 7])('a step of length %d does not pass for accurate by luck, wherever a front lies in it', (h) => {
  const problem = problemOf(model("slow y = 0; fast u = 0; u' = 1; y' = tanh(u); goal final(y)"))
  const stepper = new ExplicitStepper(new System(problem, new Meter(), 'whole'))
  const [end, scale] = [new Float64Array(2), Float64Array.of(h, h)]
  let worst = 0
  for (let u = -h; u < 0; u += 1e-4) {
    stepper.attempt(0, h, Float64Array.of(0, u), end)
    const error = Math.abs(end[0] - Math.log(Math.cosh(u + h) / Math.cosh(u))) / h
    worst = Math.max(worst, error / stepper.error(h, scale))
  }
  expect(worst).toBeLessThan(1e3)
})
