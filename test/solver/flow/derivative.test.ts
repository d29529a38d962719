import { describe, expect, test } from 'vitest'
import { dot } from '../../../src/solver/algebra/vector.ts'
import { Derivative } from '../../../src/solver/flow/derivative.ts'
import { Flow } from '../../../src/solver/flow/flow.ts'
import { solve } from '../../../src/solver/index.ts'
import { Meter } from '../../../src/solver/meter.ts'
import { example, expectCovered, model, problemOf } from '../support.ts'

const PLACE = { index: 1, drift: 0, left: Infinity }

/** A ring with a hub, so that elimination fills in; and a switch that the states cross. */
const ring = (size) =>
  model(
    `state hub = 0.2, u[1..${size}] = 0.1; hub' = sum(u[i]^2 for i in 1..${size})/${size} - hub + max(u[1], 0.12);` +
      `u[1]' = 3*wave + u[${size}] - 2*u[1]*exp(hub); u[i]' = u[i-1] - tanh(u[i])*(1 + hub) for i in 2..${size}; goal final(hub)`,
  )

describe.each([
  ['explicit', 3, false],
  ['stiff, of 2 stages', 1, true],
  ['stiff, of 3 stages', 2, true],
  ['stiff, of 4 stages', 3, true],
  ['stiff, of 9 stages', 8, true],
])('a march in steps that are %s', (_, degree, stiff) => {
  test.each([2, 30])('has the derivative that differences give, and its transpose, with %i states', (size) => {
    const flow = new Flow(problemOf(ring(size)), new Meter(), degree, stiff)
    const derivative = new Derivative(flow)
    const start = new Float64Array(size + 1).fill(0.1)
    const options = { tolerance: degree === 1 ? 1e-8 : 1e-11, scale: start, checked: true, guide: null }
    const tape = flow.march(start, PLACE, options)
    expect(tape.legs.length).toBeGreaterThan(1)
    expect(tape.legs[0].steps[0].stages !== null).toBe(stiff)
    const directions = [1, 2, 3].map((n) => start.map((_, k) => Math.sin(n + k * k)))
    const tangents = directions.map((direction) => ({ change: direction.slice() }))
    derivative.forward(tape, tangents)
    const weights = start.map((_, k) => Math.cos(k))
    const adjoint = { weights: weights.slice(), gradient: null }
    derivative.backward(tape, [adjoint])
    directions.forEach((direction, n) => {
      const [above, below] = [1e-5, -1e-5].map((by) =>
        dot(
          weights,
          flow.march(
            start.map((value, k) => value + by * direction[k]),
            PLACE,
            options,
          ).end,
        ),
      )
      expect(dot(weights, tangents[n].change)).toBeCloseTo((above - below) / 2e-5, 5)
      expect(dot(adjoint.weights, direction)).toBeCloseTo(dot(weights, tangents[n].change), 12)
    })
  })
})

test('a run is not disturbed by another that its hook starts', () => {
  const shouldStop = () => solve(example('rifampicin'), { rtol: 1e-2 }).status !== 'converged'
  const [alone, disturbed] = [{}, { shouldStop }].map((hooks) => solve(example('stiff'), { rtol: 1e-4 }, hooks))
  expect(disturbed.result).toBe(alone.result)
})

describe('a guard on a removable singularity', () => {
  test.each([
    'if(1 - exp(-u) == 0, 1, u/(1 - exp(-u))) - u/2',
    'if(u != 0, u/(exp(u) - 1), 1) + u/2',
    'u*if(exp(u) == 1, 0, (1 + exp(u))/(exp(u) - 1))/2',
  ])('is no event in %s', (rate) => {
    const text = model(`state u = 1, y = 0; u' = -2*pi*wave; y' = ${rate}; goal final(y)`, 100)
    expect(problemOf(text).switches).toEqual([])
    // Each is (u/2)·coth(u/2), with u = cos(2πt), and the midpoint rule is exact to rounding for its mean.
    const halves = Array.from({ length: 32 }, (_, n) => Math.cos((Math.PI * (n + 0.5)) / 16) / 2)
    expectCovered(text, { rtol: 1e-9 }, (100 / 32) * halves.reduce((sum, half) => sum + half / Math.tanh(half), 0))
  })

  test('still counts for a state that rests there', () => {
    const text = model(`state u = 0, y = 0; u' = u*wave; y' = if(u == 0, 7, u/(exp(u) - 1)); goal final(y)`, 10)
    expectCovered(text, { rtol: 1e-9 }, 70)
  })
})
