import { describe, expect, test } from 'vitest'
import { Levels } from '../../../../src/solver/engines/envelope/levels.ts'
import { Passage } from '../../../../src/solver/engines/envelope/passage.ts'
import { Ringing } from '../../../../src/solver/engines/envelope/ringing.ts'
import { Rotation } from '../../../../src/solver/engines/envelope/rotation.ts'
import { DenseSlope } from '../../../../src/solver/engines/envelope/slope.ts'
import { solve } from '../../../../src/solver/index.ts'
import { Meter } from '../../../../src/solver/meter.ts'
import { withDefaults } from '../../../../src/solver/options.ts'
import { expectClose, model, problemOf } from '../../support.ts'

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
  const free = (rest) => model(`state x = 1, x' = 0; x'' = -2e-6*x' - 1.7^2*x; ${rest}`, 1e9)

  test('is refused where its heat would trip a switch, however small that is beside the temperature', () => {
    const run = solve(free("state T = 300; T' = 1e-5*(x^2 + 300 - T + 50*(T > 300.3)); goal final(T)"), options)
    expect(run).toMatchObject({ status: 'failed', result: null })
  })

  test('counts in a window that is nothing on the path itself', () => {
    const text = free("state y = 0; y' = 1 + x^2*exp(-((t - 5e5)/3e4)^2) + wave; goal final(y)")
    const { result, errorBar } = solve(text, { rtol: 1e-2, resolveLimit: 0 })
    expect(Math.abs(result - 1e9 - (Math.exp(-1) * 3e4 * Math.sqrt(PI)) / 2)).toBeLessThan(errorBar)
  })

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

  test('counts the move to its centre as an error', () => {
    const levels = new Levels(
      problemOf(ringing("state y = 0; y' = 1e-9; goal final(y)", 1e9)),
      new Meter(),
      withDefaults(options),
    )
    const { links, workshop, sizes, x } = levels.pass()
    expectClose(x[2], 1, 1e-12)
    const { block, error } = links.find(({ leftOut }) => leftOut)
    const moved = Ringing.of(workshop, sizes, new Passage([links[0].tapes[0]], workshop.watch), 20, 1e12)
    moved.offset[2] = 1
    expectClose(moved.through(block, error).effect[2], 1, 1e-6)
  })

  test.each([
    ['reaches a threshold', 'goal time(x > 0.07 + exp(-t/2e4))'],
    ['drives a state past a kink', "state y = 0, z = 1; y' = x^2 - 2e-5*y; z' = max(y - 100, 0); goal final(z)"],
  ])('is not left behind if it %s', (_, rest) => {
    expect(solve(ringing(rest, 1e12), options)).toMatchObject({
      levels: [],
      diagnostics: [{ code: 'no-periodic-orbit' }],
    })
  })

  test('is never taken to die by the error of the steps alone', () => {
    const text = model("state u = 1 + 2e-5, u' = 2*pi/(2000 - 4*pi^2); u'' = 2000*(1 - u) + wave; goal final(u)", 20)
    const { workshop, sizes, last } = new Levels(problemOf(text), new Meter(), withDefaults(options)).pass()
    expect(Ringing.of(workshop, sizes, new Passage([last], workshop.watch), 20, Infinity)).toBeNull()
  })

  test('is marched for as long as a term that is not linear could keep it up', () => {
    const [linear, cubic] = ['0', '-x^3'].map((force) => {
      const problem = problemOf(ringing('goal final(x)', 20, force))
      const { workshop, sizes, last } = new Levels(problem, new Meter(), withDefaults(options)).pass()
      return Ringing.of(workshop, sizes, new Passage([last], workshop.watch), 20, 1e12)
    })
    expect(linear.wait).toBe(0)
    // What the steps' error could add to the damping is not believed, so the lifetime errs on the long side.
    expect(linear.lifetime * DAMPING).toBeGreaterThan(2)
    expect(linear.lifetime * DAMPING).toBeLessThan(2.001)
    expect(cubic.wait).toBeGreaterThan(cubic.lifetime)
  })
})
