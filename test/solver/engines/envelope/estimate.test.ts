import { describe, expect, test } from 'vitest'
import { smoothnessFloor } from '../../../../src/solver/engines/envelope/errors.ts'
import { Levels } from '../../../../src/solver/engines/envelope/levels.ts'
import { BlockScheme } from '../../../../src/solver/engines/envelope/scheme.ts'
import { lagrange } from '../../../../src/solver/flow/stepping/polynomials.ts'
import { Meter } from '../../../../src/solver/meter.ts'
import { withDefaults } from '../../../../src/solver/options.ts'
import { expectClose, model, problemOf } from '../../support.ts'

/** One level, with the tolerances of blocks and of steps set apart. */
function level(text, aim) {
  const levels = new Levels(problemOf(text), new Meter(), withDefaults({ rtol: 1e-3 }))
  Object.assign(levels.aim, aim)
  const { pass, goals, trusted } = levels.next(false)
  const blocks = pass.links.filter(({ kind }) => kind === 'block')
  return { ...goals[0], pass, trusted, blocks }
}

describe('a block', () => {
  test.each([20, 1e3, 1e12])('of %d steps sums a polynomial of degree 2q − 2 exactly', (count) => {
    const { nodes, quadrature } = new BlockScheme(count, 3)
    const mean = nodes.reduce((sum, node, j) => sum + quadrature[j] * node ** 4, 0)
    // Faulhaber's formula.
    expectClose(mean, 1 / 5 - 1 / (2 * count) + 1 / (3 * count ** 2) - 1 / (30 * count ** 4), 1e-12)
    expectClose(nodes[2], 1 - 1 / count, 1e-14)
  })
})

describe('the signed estimates', () => {
  const growing = (periods) => model(`state y = 1; y' = y*exp(3*wave)/${periods}; goal final(y)`, periods)
  // e to the power I₀(3).
  const GROWN = Math.exp(4.880792585865024)

  test('give the error of the blocks where the steps have none', () => {
    const aim = { degree: 3, macro: 1e-5, newton: 1e-13, micro: 1e-13 }
    const { result, macro, micro, budget } = level(growing(1e6), aim)
    expect(Math.abs(micro)).toBeLessThan(1e-3 * Math.abs(macro))
    expectClose(macro, GROWN - (result - macro), 0.02)
    expect(budget.macro).toBeGreaterThanOrEqual(2 * Math.abs(macro))
  })

  test('give the error of the steps where there are no blocks', () => {
    const { result, macro, micro, budget } = level(growing(50), { degree: 0, micro: 1e-6 })
    expect(macro).toBe(0)
    expectClose(micro, GROWN - (result - micro), 0.05)
    expect(budget.micro).toBeGreaterThan(2 * Math.abs(micro))
  })

  test('give the error of the steps within blocks', () => {
    const { result, macro, micro, budget } = level(growing(1e6), { degree: 6, macro: 1e-4, newton: 1e-12, micro: 1e-6 })
    expectClose(macro + micro, GROWN - (result - macro - micro), 0.05)
    expect(budget.micro).toBeGreaterThan(10 * Math.abs(GROWN - result))
  })

  test('put nothing down to blocks that have nothing to follow', () => {
    const text = model("state y = 0; y' = 1e-6*exp(3*wave); goal final(y)", 1e6)
    const { result, macro, micro } = level(text, { macro: 1e-3, micro: 1e-6 })
    expectClose(micro, Math.log(GROWN) - (result - micro), 0.05)
    expect(Math.abs(macro)).toBeLessThan(0.1 * Math.abs(micro))
  })

  test('weigh an error by what is left of it at the end', () => {
    const { tracker } = level(model("state y = 1; y' = -3e-6*y*(1 + wave); goal final(y)", 1e6), {})
    expect(tracker.samples.length).toBeGreaterThan(3)
    for (const { index, weights } of tracker.samples.slice(1)) expectClose(weights[0], Math.exp(3e-6 * index - 3), 1e-4)
  })
})

describe('the smoothness floor', () => {
  test('continues the fall of the coefficients', () => {
    const floor = smoothnessFloor({ degree: 4, rough: false }, [1e-5, 1e-4, 1e-3, 1e-2], [])
    expectClose(floor, 4e-8, 1e-12)
  })

  test('is not fooled by a path whose every other coefficient vanishes', () => {
    expect(smoothnessFloor({ degree: 4, rough: false }, [0, 1e-4, 0, 1e-2], [])).toBeGreaterThan(1e-8)
  })

  test('takes no fall for granted across a kink', () => {
    expect(smoothnessFloor({ degree: 4, rough: true }, [1e-5, 1e-4, 1e-3, 1e-2], [])).toBeGreaterThan(1e-4)
  })

  test('nor where the polynomial misses the rates between its nodes by as much as its highest terms', () => {
    const floor = (defect) => smoothnessFloor({ degree: 4, rough: false }, [1e-5, 1e-4, 1e-3, 1e-2], [defect, -defect])
    expect(floor(1e-4)).toBeGreaterThan(1e-4)
    expectClose(floor(1e-6), 4e-8, 1e-12)
  })

  test('has defects that are what the finer polynomial misses of the rates at the coarser nodes', () => {
    const { blocks } = level(model("state y = 0; y' = 1e-6*cos(9e-6*t); goal final(y)", 1e6), { degree: 3 })
    const { from, block } = blocks[1]
    const { scheme, coarse, errors } = block
    const gainAt = (node) => 1e-6 * Math.cos(9e-6 * (from + node * scheme.count + 0.5))
    coarse.nodes.slice(0, -1).forEach((node, j) => {
      const fitted = lagrange(scheme.nodes, node).reduce((sum, share, i) => sum + share * gainAt(scheme.nodes[i]), 0)
      expectClose(errors.defects[j][0], scheme.count * coarse.quadrature[j] * (gainAt(node) - fitted), 1e-3)
    })
  })

  test('is in the bar', () => {
    const { tracker, blocks } = level(model("state y = 0; y' = 1e-6*cos(9e-6*t); goal final(y)", 1e6), {})
    for (const link of blocks) {
      const { macro, macroBound } = tracker.indicators.get(link)
      const { errors } = link.block
      const parts = errors.coefficients.map(([part]) => part)
      expect(macroBound).toBeGreaterThanOrEqual(0.99 * (2 * Math.abs(macro) + smoothnessFloor(errors, parts, [])))
    }
    expect(blocks.length).toBeGreaterThan(1)
  })
})

describe('the bar covers, in one level,', () => {
  const expectCovers = ({ result, budget }, truth) =>
    expect(Math.abs(result - truth)).toBeLessThanOrEqual(budget.macro + budget.micro + budget.rounding)

  test('a step in the rates before a block’s first node', () => {
    const text = model("state w = 0, s = 0; s' = 1e-9; w' = (1 + tanh((s - 0.613)/1e-5))*wave^2; goal final(w)", 1e9)
    expectCovers(level(text, {}), 3.87e8)
  })

  test('the square of a transient that a block damps', () => {
    const text = model("state u = 1, y = 1e3; u' = -0.002*u; y' = u^2 + 1e-3; goal final(y)", 1e9)
    expectCovers(level(text, {}), 1e3 + 250 + 1e6)
  })

  test('a faint ringing that a block damps and the equations do not', () => {
    const text = model("state u = 1 + 1e-7, u' = 2*pi/(4 - 4*pi^2); u'' = 4*(1 - u) + wave; goal final(u)", 1e4)
    const found = level(text, { micro: 1e-11 })
    expect(found.blocks.length).toBeGreaterThan(0)
    expectCovers(found, 1 + 1e-7 * Math.cos(2e4))
  })

  test('a faint ringing that only the error of the steps damps', () => {
    const text = model("state u = 1 + 1e-6, u' = 2*pi/(20 - 4*pi^2); u'' = 20*(1 - u) + wave; goal final(u)")
    const { result, budget } = level(text, { micro: 1e-7 })
    // Its phase at the end could be any.
    for (const truth of [1 - 1e-6, 1 + 1e-6]) expectCovers({ result, budget }, truth)
  })

  test('a goal that is flat at the answer', () => {
    const text = model("state y = 1; y' = 8e-7*y^2*(1 + wave); goal final((y - 5)^2)", 1e6)
    const { budget, pass } = level(text, { degree: 3, macro: 1e-3 })
    expect(budget.macro).toBeGreaterThanOrEqual(pass.error[0] ** 2)
  })

  test('the rounding of a jump that takes nearly all of a state', () => {
    const text = model("state x = 1e8/3; x' = 0; jump x by -(1 - 2^-33)*x at 0.5; goal final(x)", 1)
    expectCovers(level(text, {}), 1e8 / 3 / 2 ** 33)
  })

  test('rounding, where nothing else is left', () => {
    const text = model("state y = 1e12; y' = 0.1; goal final(y - 1e12)", 10)
    const found = level(text, {})
    expect(found.budget.rounding).toBeGreaterThan(1e-4)
    expectCovers(found, 1)
  })
})

test('errors as large as the states leave a level with no bar', () => {
  expect(level(model("state x = 0.3; x' = 0; jump x to 3.9*x*(1 - x) at 0.5; goal final(x)", 300), {}).trusted).toBe(
    false,
  )
})
