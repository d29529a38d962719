import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/solver/index.ts'
import { example, expectClose, model } from '../support.ts'

const TEXT = model(
  `param rate = 2, gain = 1.5*rate, first = 0.3, duty = 0.4, phase = 0.7, dose = 0.5, knee = 0.5, level = 0.6, length = 1, span = 1e7;
  period = length; horizon = span; wave = sin(2*pi*t/period); slow y = first; fast u = 0;
  jump u by dose*(1 + y) at phase*period; on = heav((duty + 0.2*y)*period - mod(t, period));
  u' = gain*on + wave - rate*u - 0.1*u^3; y' = 1e-7*(on*u^2 + if(y < knee, 0.3, 0.1)); goal final(level*y^2)`,
)

function differenced(options, name, value, step) {
  const [above, below] = [step, -step].map(
    (share) => solve(TEXT, { ...options, set: { ...options.set, [name]: value * (1 + share) } }).result,
  )
  return (above - below) / (2 * step * value)
}

describe.each(['final(level*y^2)', 'integral(level*u*y)', 'mean(level*u^2)', 'time(y >= level)'])(
  'for the goal %s',
  (goal) => {
    test('the adjoint gives what differences of whole solves do', () => {
      const run = solve(TEXT, { goal, sensitivities: true })
      expect(run.sensitivityMethod).toBe('adjoint')
      expect(Object.keys(run.sensitivities)).toEqual(Object.keys(run.parameters))
      for (const [name, value] of Object.entries(run.parameters)) {
        const expected = differenced({ goal, rtol: 1e-6 }, name, value, 3e-3)
        expect(Math.abs(run.sensitivities[name] - expected), name).toBeLessThan(
          1e-3 * Math.abs(expected) + (2e-5 * run.result) / value,
        )
      }
    })
  },
)

test.each(['auto', 'adaptive'])('%s gives the derivative of the first problem, which starts on its orbit', (method) => {
  const at = (damping) => solve(example('resonance'), { rtol: 1e-11, set: { damping } }).result
  const { damping } = solve(example('resonance'), { method, sensitivities: true }).sensitivities
  expectClose(damping, (at(0.6001) - at(0.5999)) / 2e-4, 1e-5)
})

test('the adjoint at t = 0 is the derivative by the start value', () => {
  let adjoint
  solve(TEXT, { rtol: 1e-6 }, { onLevel: (_, { path }) => (adjoint = path[0].adjoint[0]) })
  expectClose(adjoint, differenced({ rtol: 1e-6 }, 'first', 0.3, 3e-3), 1e-4)
})

test('a resolved run uses the adjoint too, and defined parameters follow', () => {
  const run = solve(model("param a = 0.1, b = 2*a; slow y = 1; y' = -b*y*(1 + wave); goal final(y)", 5), {
    method: 'resolved',
    sensitivities: true,
  })
  expect(run.sensitivityMethod).toBe('adjoint')
  expectClose(run.sensitivities.a, -10 / Math.E, 1e-6)
  expectClose(run.sensitivities.b, -5 / Math.E, 1e-6)
})

describe.each(['envelope', 'resolved'])('the derivatives of %s over many periods follow the trend', (method) => {
  const derivatives = (text, options) => solve(text, { method, sensitivities: true, ...options }).sensitivities
  const growth = model(
    "param rate = 1.3e-3, span = 1500.3, length = 1; period = length; horizon = span; wave = sin(2*pi*t/period); slow y = 1; y' = rate*(1 + wave)*y; goal final(y)",
  )

  test('where a parameter sets the horizon or the period', () => {
    const { rate, span, length } = derivatives(growth)
    const y = Math.exp(1.3e-3 * 1500.3)
    expectClose(rate, 1500.3 * y, 1e-3)
    expectClose(span, 1.3e-3 * y, 1e-3)
    expect(Math.abs(length)).toBeLessThan(1e-3 * y)
  })

  test.each([3, 3.001, 3.002])('for the time at which y reaches %d', (level) => {
    const { rate, span, length } = derivatives(growth, { goal: `time(y >= ${level})` })
    expectClose(rate, -Math.log(level) / 1.3e-3 ** 2, 1e-3)
    expect(span).toBe(0)
    expect(Math.abs(length)).toBeLessThan(1)
  })

  test('but not across a peak in the parameter', () => {
    const text = model(
      "param a = 1.002; slow y = 1; y' = 1e-3*max(y, 0)*(1 + wave)/(1 + 1e4*(a - 1)^2); goal final(log(y))",
      200,
    )
    expectClose(derivatives(text).a, (-0.2 * 40) / 1.04 ** 2, 2e-2)
  })

  test('and roughly for the time of a runaway', () => {
    const text = model("param c = 1.3e-4; slow D = 0; D' = c*(1 + wave)/(1 - D)^3; goal time(D >= 0.99)", 1e4)
    expectClose(derivatives(text).c, -0.25 / 1.3e-4 ** 2, 2e-2)
  })
})

test('the derivative through a switch on a slow state is that of the mean rates', () => {
  const text = model(
    "param knee = 0.4; slow y = 0; y' = 1.3e-3*(1 + wave)*if(y < knee, 1, 0.5) + 1e-4; goal final(y)",
    1500,
  )
  expectClose(solve(text, { sensitivities: true }).sensitivities.knee, 1 - 0.75 / 1.4, 1e-4)
})
