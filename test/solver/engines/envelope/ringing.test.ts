import { describe, expect, test } from 'vitest'
import { Rotation } from '../../../../src/solver/engines/envelope/rotation.ts'
import { DenseSlope } from '../../../../src/solver/engines/envelope/slope.ts'
import { solve } from '../../../../src/solver/index.ts'
import { expectClose, model } from '../../support.ts'

const { hypot, PI } = Math
const DAMPING = 1e-5
const ringing = (rest, periods, force = '0') =>
  model(`state x = 0, x' = 0; x'' = wave - ${DAMPING}*x' - 20*x + ${force}; ${rest}`, periods)
/** The square of the forced amplitude, and of the free one from a start at rest. */
const FORCED = 1 / hypot(20 - 4 * PI ** 2, 2 * PI * DAMPING) ** 2
const FREE = (FORCED * 4 * PI ** 2) / 20
const options = { rtol: 1e-5, resolveLimit: 0 }

test('a rotation splits its own part off a change', () => {
  // The first two states turn by themselves, and drive the third.
  const slope = new DenseSlope(Float64Array.of(-0.4, -0.8, 0, 0.8, -0.4, 0, 1, 2, -1e-3))
  const rotation = new Rotation(slope, { re: -0.4, im: 0.8 }, Float64Array.of(1, 1, 1))
  const part = rotation.changeAt(rotation.coordinateOf(Float64Array.of(3, 5, 7)))
  expectClose(part[0], 3, 1e-12)
  expectClose(part[1], 5, 1e-12)
  expect(rotation.damping).toBeCloseTo(0, 14)
})

describe('a ringing that is too long to march', () => {
  test('is left behind, with all that it would have added in the bar', () => {
    let envelope
    const hooks = { onLevel: (_, detail) => (envelope = detail.envelope) }
    const run = solve(ringing('goal integral(x^2)', 1e9), options, hooks)
    const added = FREE / (2 * DAMPING)
    expect(Math.abs(run.result - (1e9 * FORCED) / 2 - added)).toBeLessThan(run.errorBar)
    expect(run.errorBar).toBeLessThan(7 * added)
    // That is more than the target, and marching enough of it is past the limit.
    expect(run).toMatchObject({ status: 'unconverged', diagnostics: [{ message: expect.stringContaining('rings') }] })
    // Where the states are drawn without it, their errors hold it.
    const { errors } = envelope.links.find(({ block }) => block)
    expect(errors.reduce((sum, [x]) => sum + Math.abs(x), 0)).toBeGreaterThan(0.9 * Math.sqrt(FREE))
  })

  test.each([
    [
      'drives a state to a threshold',
      "state y = 0, on = 0; y' = x^2 - 1e-5*y; on' = 0; jump on to 1 when y > 150; goal final(on)",
      '0',
    ],
    ['is kept up by a term that is not linear', 'goal final(x)', "4e-3*x'*(x' - 2*pi*cos(2*pi*t)/(20 - 4*pi^2))^2"],
  ])('is not left behind if it %s', (_, rest, force) => {
    expect(solve(ringing(rest, 1e12, force), options)).toMatchObject({ status: 'failed', result: null })
  })
})
