import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { solve } from '../../src/solver/index.ts'
import { FrozenFlow } from '../../src/solver/flow/orbit/frozen.ts'
import { Meter } from '../../src/solver/meter.ts'
import { prepare } from '../../src/solver/prepare.ts'

export const example = (name) => readFileSync(new URL(`../../examples/${name}.model`, import.meta.url), 'utf8')

/** A model from statements separated by semicolons. `wave` is sin(2πt), and the period is 1 unless given. */
export function model(statements, horizon = 1e12) {
  const defaults = { period: 'period = 1', horizon: `horizon = ${horizon}`, wave: 'wave = sin(2*pi*t)' }
  const missing = Object.entries(defaults).filter(([name]) => !statements.includes(`${name} =`))
  return [...statements.split(';'), ...missing.map(([, line]) => line)].join('\n')
}

export function problemOf(text) {
  const { job, diagnostics } = prepare(text, {})
  expect(diagnostics).toEqual([])
  return job.problem
}

export const averagedOf = (text) => new FrozenFlow(problemOf(text), new Meter())

/** Solves, and expects convergence to a result whose bar covers the truth. */
export function expectCovered(text, options, truth, uncertainty = 0) {
  const run = solve(text, options)
  expect(run.status, run.diagnostics[0]?.message).toBe('converged')
  expect(run.errorBar).toBeGreaterThan(0)
  expect(run.errorBar).toBeLessThanOrEqual((options.atol ?? 0) + (options.rtol ?? 0) * Math.abs(run.result))
  expect(Math.abs(run.result - truth)).toBeLessThanOrEqual(run.errorBar + uncertainty)
  return run
}

/** The order of convergence from the errors at a step and at half of it. */
export const observedOrder = (coarse, fine) => Math.log2(Math.abs(coarse / fine))

export function expectClose(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  )
}

/** Simpson's rule. */
export function integral(f, from, to, cells = 2000) {
  const h = (to - from) / cells
  let sum = 0
  for (let i = 0; i < cells; i++) sum += f(from + i * h) + 4 * f(from + (i + 0.5) * h) + f(from + (i + 1) * h)
  return (sum * h) / 6
}

/** ⟨u²⟩ on the orbit of u′ = sin(2πt) − rate·u. */
export const meanSquare = (rate) => 0.5 / (rate ** 2 + 4 * Math.PI ** 2)
