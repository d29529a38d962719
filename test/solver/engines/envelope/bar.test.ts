import { describe, expect, test } from 'vitest'
import { barOf } from '../../../../src/solver/engines/engine.ts'
import { Levels } from '../../../../src/solver/engines/envelope/levels.ts'
import { resultsOf } from '../../../../src/solver/engines/envelope/results.ts'
import { BlockScheme } from '../../../../src/solver/engines/envelope/scheme.ts'
import { DenseSlope } from '../../../../src/solver/engines/envelope/slope.ts'
import { DenseStages } from '../../../../src/solver/engines/envelope/stage-system.ts'
import { transientOf } from '../../../../src/solver/engines/envelope/transient.ts'
import { Meter } from '../../../../src/solver/meter.ts'
import { withDefaults } from '../../../../src/solver/options.ts'
import { expectClose, model, problemOf } from '../../support.ts'

const levelsOf = (text, rtol = 1e-9) => new Levels(problemOf(text), new Meter(), withDefaults({ rtol }))
const goalOf = (pass) => resultsOf(pass, false, false)[0]
const blockOf = (pass) => pass.links.find(({ kind }) => kind === 'block')
const stepsOf = ({ legs }) => legs[0].steps
const of = (value) => Float64Array.of(value)
const { EPSILON } = Number

/** Errors are planted in a pass that has next to none. Its goal is 3·y, and y only sums, so the adjoint is 3 throughout. */
describe('an error of 1 that is planted in', () => {
  const text = model("state y = 0; y' = 1e-6*(1 + wave); goal final(3*y + t)", 1e6 + 0.5)
  const inBlock = (errors) => (pass) => Object.assign(blockOf(pass).block.errors, errors)
  const falling = [1, 10, 100, 1000].map(of)
  const cancelling = (tape) => [1, -1].forEach((error, n) => (stepsOf(tape)[n].error[0] = error))

  // What it adds to a part of the bar, and to the signed estimate.
  test.each([
    ['a block', inBlock({ macro: of(-1) }), 'macro', 6, -3],
    ['a block’s steps', inBlock({ micro: of(-1) }), 'micro', 6, -3],
    ['a doubt', inBlock({ doubts: [of(1), of(-1)] }), 'macro', 12, 0],
    ['the highest coefficient', inBlock({ degree: 3, coefficients: falling }), 'macro', 3 * 0.04, 0],
    ['a rough block', inBlock({ rough: true, coefficients: falling }), 'macro', 3 * 44, 0],
    ['the defects', inBlock({ coefficients: falling, defects: [of(6), of(-6)] }), 'macro', 3 * 44, 0],
    ['a faint ringing', inBlock({ ringing: { amplitude: of(1), growth: 0, reach: 1 } }), 'macro', 6, 0],
    ['a ringing that is left out', (pass) => (blockOf(pass).leftOut = { effect: of(-1) }), 'macro', 6, 0],
    ['a step', (pass) => (stepsOf(pass.links[0].tapes[0])[0].error[0] = 1), 'micro', 6.15, 3],
    ['two steps that cancel', (pass) => cancelling(pass.links[0].tapes[0]), 'micro', 0.3, 0],
    ['the start', (pass) => (pass.workshop.start.error[0] = 1), 'micro', 6, 0],
    ['the horizon', (pass) => (pass.end.blur = 1), 'rounding', 1 + 3e-6, 0],
    ['a leap to a pole', (pass) => (pass.last.leap = 1), 'rounding', 1, 0],
  ])('%s is in the bar', (_, plant, part, added, signed) => {
    const pass = levelsOf(text).pass()
    plant(pass)
    const goal = goalOf(pass)
    expectClose(goal.budget[part], added, 1e-6)
    expect(goal.macro + goal.micro).toBeCloseTo(signed, 6)
  })

  test('two steps of a block’s node that cancel counts in each of its periods', () => {
    const pass = levelsOf(text).pass()
    const { block, from, to } = blockOf(pass)
    cancelling(block.passages[0].tapes[0])
    expectClose(goalOf(pass).budget.micro, 0.3 * (to - from), 1e-6)
  })
})

test('a faint ringing counts in a sum for as many periods as it takes to turn', () => {
  const pass = levelsOf(model("state y = 0; y' = 1e-6; goal integral(y)", 1e3)).pass()
  blockOf(pass).block.errors.ringing = { amplitude: Float64Array.of(0, 1), growth: 0, reach: 9 }
  expectClose(goalOf(pass).budget.macro, 20, 1e-6)
})

test('a goal that is flat at the answer counts the square of the error', () => {
  const pass = levelsOf(model("state y = 5; y' = 0; goal final((y - 5)^2)", 10)).pass()
  pass.error[0] = 0.1
  expectClose(goalOf(pass).budget.macro, 0.02, 1e-9)
})

describe('rounding is counted', () => {
  const indicatorsOf = (text) => {
    const pass = levelsOf(text).pass()
    const { indicators } = goalOf(pass).tracker
    return pass.links.map((link) => ({ ...link, ...indicators.get(link) }))
  }

  test('for the states at the end of every period and block', () => {
    for (const { kind, from, to, rounding } of indicatorsOf(model("state y = 1e9; y' = 1e-9; goal final(y)", 1e4)))
      expect(rounding).toBeGreaterThanOrEqual(0.49 * EPSILON * 1e9 * (kind === 'block' ? 1 : to - from))
  })

  test('at every step, where a threshold needs the states themselves', () => {
    const [{ stepCount, rounding }] = indicatorsOf(
      model("state y = 1e9; y' = 1e-9; jump y to 0 when y < 0; goal final(y)", 10),
    )
    expect(rounding).toBeGreaterThanOrEqual(0.49 * EPSILON * 1e9 * stepCount)
  })

  test('for the sums in a block’s polynomial', () => {
    const { from, to, rounding } = indicatorsOf(model("state y = 0; y' = 1; goal final(y)", 1e6))[1]
    expect(rounding).toBeGreaterThan(8 * EPSILON * (to - from))
  })

  test('for the rates of every period, marched or not', () => {
    for (const { from, to, rounding } of indicatorsOf(model("state y = 0; y' = 1e-9 + wave; goal final(y)", 1e4)))
      expect(rounding).toBeGreaterThan((EPSILON * (to - from)) / 2)
  })

  test.each([
    ['final(1e9 + y)', 1e9],
    ['time(t >= 1e9)', 1e9],
  ])('for the value of %s', (goal, value) => {
    const { budget } = goalOf(levelsOf(model(`state y = 0; y' = 0; goal ${goal}`)).pass())
    expect(budget.rounding).toBeGreaterThan(EPSILON * value)
  })
})

describe('a first crossing’s bar', () => {
  // The crests of s + 0.3·sin 2πt rise by 1e-3 a period. That of period 500 exceeds the threshold by about 1e-5.
  const crossing = (error) => {
    const pass = levelsOf(model("state s = 0; s' = 1e-3; goal time(s + 0.3*wave >= 0.80024)", 1e3)).pass()
    pass.workshop.start.error[0] = error
    return pass
  }

  test('stays within the period while the crest is sure to reach the threshold', () => {
    expect(barOf(goalOf(crossing(1e-6)).budget)).toBeLessThan(1e-3)
  })

  test('holds the next period where the crest could fall short', () => {
    expectClose(barOf(goalOf(crossing(1e-5)).budget), 1, 0.05)
  })

  test('follows the trend where the error is the drift of many periods', () => {
    expectClose(barOf(goalOf(crossing(1e-2)).budget), 21, 0.05)
  })

  test('reaches back to an earlier crest that the error could have taken there', () => {
    const levels = levelsOf(
      model("state y = 0, s = 0; y' = 0; s' = 1e-3; goal time(y + s*(1 - s)^2 >= 4/27 + 1e-5)", 2e3),
    )
    levels.workshop.start.error[0] = 1e-3
    const { result, budget } = goalOf(levels.pass())
    expect(result - barOf(budget)).toBeLessThan(1e3 / 3 + 10)
  })

  test('follows the trend where blocks passed the threshold, and holds their length', () => {
    const pass = levelsOf(model("state y = 0; y' = 1e-18; goal time(y >= 1)", 1e20)).pass()
    pass.workshop.start.error[0] = 1e-6
    pass.sightings.all[0].passedFrom -= 1e10
    const { micro, rounding } = goalOf(pass).budget
    expectClose(micro, 2e12, 1e-3)
    expectClose(rounding, 1e10, 1e-3)
  })
})

test('a crest within a block is as high as its polynomial says, to within its doubt', () => {
  const pass = levelsOf(model("state s = 0; s' = 1e-6; goal max(sin(3*s))", 1e6), 1e-3).pass()
  const { value, doubt } = pass.sightings.all[0].crests.reduce((a, b) => (b.value > a.value ? b : a))
  expect(Math.abs(value - 1)).toBeLessThan(doubt)
})

test('a peak’s bar holds a crest elsewhere that could be higher', () => {
  const pass = levelsOf(model("state s = 0; s' = 1e-6; goal max(s)", 1e6)).pass()
  // More than are marched.
  for (let n = 0; n < 8; n++)
    pass.sightings.all[0].crests.push({ link: blockOf(pass), index: 50, value: 5e-5, doubt: 1.1 })
  expectClose(goalOf(pass).budget.macro, 0.2, 1e-3)
})

test('an open horizon’s bar holds what is left of the approach', () => {
  const pass = levelsOf(model("horizon = inf; state y = 2; y' = 0.01*(1 - y); goal final(y)")).pass()
  pass.settling.change[0] = 1
  expectClose(goalOf(pass).budget.macro, 2, 0.05)
})

describe('a level is not believed by itself', () => {
  test('if its error could have decided a jump', () => {
    const text = model("state s = 1, n = 0; s' = 1e-3; n' = 0; jump n by 1 when s > 2.001; goal final(1 + n)", 1e3)
    const trusted = (error) => {
      const levels = levelsOf(text)
      levels.workshop.start.error[0] = error
      return levels.next(false).trusted
    }
    expect([trusted(0), trusted(1e-3)]).toEqual([true, false])
  })

  test('if its error is small beside the states, but as large as a mode that grows', () => {
    const levels = levelsOf(model("state y = 1 + 1e-6; y' = 0.01*(y - 1); goal final(y)", 500))
    levels.workshop.start.error[0] = 1e-6
    expect(levels.next(false).trusted).toBe(false)
  })

  test('and the distance to the level that confirms it counts', () => {
    const levels = levelsOf(model("state y = 1; y' = 1e-30*y; goal final(y)", 10))
    levels.workshop.start.error[0] = 1
    expect(levels.next(false).trusted).toBe(false)
    levels.workshop.start.error[0] = 0.1
    levels.workshop.start.states[0] = 1.25
    const { trusted, goals } = levels.next(false)
    expect(trusted).toBe(true)
    expectClose(goals[0].budget.macro, 0.5, 1e-9)
  })
})

describe('a block doubts', () => {
  const blocksOf = (text, rtol) =>
    levelsOf(text, rtol)
      .pass()
      .links.flatMap(({ block }) => block ?? [])

  test('Newton’s remainder where a switch grazes, and takes its path for rough', () => {
    const blocks = blocksOf(model("state y = 0; y' = 1e-9*(1 + max(y + wave - 1.5, 0)); goal final(y)", 1e9), 1e-4)
    expect(blocks.some(({ errors }) => errors.rough)).toBe(true)
    expect(blocks.some(({ errors }) => errors.doubts.length === 2)).toBe(true)
  })

  /** Of y, in a block of 1e6 periods along which it gains 1 at first. The other state has a lifetime of 1,000 periods. */
  function doubtAfter(gainBefore, transient, highestTerm) {
    const [scheme, sizes] = [new BlockScheme(1e6, 6), Float64Array.of(1, 1)]
    const slope = new DenseSlope(Float64Array.of(0, 0, 0, -1e-3))
    const stages = Float64Array.from(scheme.nodes.flatMap((node) => [1e6 * node + highestTerm * node ** 5, -transient]))
    const [start, gain] = [Float64Array.of(-gainBefore, transient), Float64Array.of(gainBefore, -1e-3 * transient)]
    const origin = { x: Float64Array.of(0, transient), slope, before: { start, gain, travel: sizes } }
    const system = new DenseStages(scheme, Array(6).fill(slope), sizes)
    const solution = { scheme, stages, system, rough: false, spectra: [slope] }
    return transientOf(origin, solution, { gauge: { allowed: sizes }, left: 1e6 }).doubts[0][0]
  }

  test('a change of the rates that may have come anywhere before its first node', () => {
    expectClose(doubtAfter(2, 0, 1e3), 1e6 * new BlockScheme(1e6, 6).nodes[0], 1e-6)
  })

  test('what a transient that it damps adds in its lifetime', () => {
    expectClose(doubtAfter(1 + 1e-4, 1e-2, 1e3), 1e-4 * 1e3, 1e-3)
  })
})
