import { describe, expect, test } from 'vitest'
import { solve } from '../../src/solver/index.ts'
import type { Envelope, LevelDetail, Sight, SolveOptions } from '../../src/solver/types.ts'
import { Viewer } from '../../src/solver/view/viewer.ts'
import { model } from './support.ts'

const W = 2 * Math.PI
const columns = 600

/** From an envelope that has been through JSON, as a stored one has. */
function viewerOf(modelText: string, of: string[], options: SolveOptions = {}) {
  let envelope!: Envelope
  const keep = (detail: LevelDetail) => (envelope = JSON.parse(JSON.stringify(detail.envelope)))
  solve(modelText, options, { onLevel: (_, detail) => keep(detail), onPartial: keep })
  return new Viewer({ modelText, overrides: {}, envelope }, { of })
}

function expectCovered(
  { time, series }: Sight,
  s: number,
  truth: (t: number) => number,
  part: 'values' | 'highs' = 'values',
) {
  const { errors, [part]: values } = series[s]
  expect(time.length).toBeGreaterThan(20)
  expect(time.filter((t, i) => !(Math.abs(values![i]! - truth(t)) <= errors[i]! + 1e-14))).toEqual([])
}

const highest = (values?: (number | null)[]) => Math.max(...values!.filter((value) => value !== null))

describe.each([1e-3, 1e-7, 1e-11])('a run at ε = %s that is accurate for its goal alone', (eps) => {
  const horizon = Math.round(3 / eps)
  const text = model(
    `slow y = 0.01; fast u = -2*pi/(1 + 4*pi^2); y' = 3*${eps}*y*(1 - y); u' = wave - u; goal final(y)`,
    horizon,
  )
  const y = (t: number) => 1 / (1 + 99 * Math.exp(-3 * eps * t))
  const u = (phase: number) => (Math.sin(W * phase) - W * Math.cos(W * phase)) / (1 + W * W)

  test('says from afar how far the inside of its blocks is off', () => {
    const sight = viewerOf(text, ['y', 'u'], { rtol: 1e-3 }).see({ over: { from: 0, to: horizon }, columns })
    expect(sight).toMatchObject({ kind: 'periods', complete: true, problems: [] })
    const inBlocks = (t: number) => sight.marched.every(([from, to]) => t < from || t > to)
    const errors = sight.time.flatMap((t, i) =>
      inBlocks(t) ? [Math.abs(sight.series[0].highs![i]! - y(t + 0.5)) / sight.series[0].errors[i]!] : [],
    )
    expect(errors.length).toBeGreaterThan(20)
    expect(Math.max(...errors)).toBeLessThanOrEqual(1)
    expectCovered(sight, 1, () => 1 / Math.hypot(1, W), 'highs')
    expectCovered(sight, 1, () => 0)
  })

  test('gives the waveform of a period within a block', () => {
    const period = Math.round(0.437 * horizon)
    const sight = viewerOf(text, ['y', 'u'], { rtol: 1e-3 }).see({ over: { period }, columns })
    expect([sight.kind, sight.time[0], sight.time.at(-1)]).toEqual(['waveform', 0, 1])
    expectCovered(sight, 0, (phase) => y(period + phase))
    expectCovered(sight, 1, u)
  })
})

test('a spike that is a millionth of a period wide shows at every zoom', () => {
  const text = model(
    "state x = 0; x' = -x; spike = if(mod(t, 1) > 0.3 and mod(t, 1) < 0.300001, 7, 0); goal final(x)",
    1e6,
  )
  const viewer = viewerOf(text, ['spike'])
  const far = viewer.see({ over: { from: 0, to: 1e6 }, columns }).series[0]
  expect(new Set(far.highs)).toEqual(new Set([7]))
  expect(highest(far.values)).toBeCloseTo(7e-6, 12)
  const near = viewer.see({ over: { from: 5000, to: 5020 }, columns })
  const spiking = near.time.filter((_, i) => near.series[0].values[i] === 7)
  expect(new Set(spiking.map(Math.floor)).size).toBe(20)
})

test('what happens in one period of a million shows from afar, with a mark', () => {
  const text = model("state x = 0; x' = if(t > 612345.2 and t < 612345.7, 10, 0) - 4*x; goal integral(x)", 1e6)
  const sight = viewerOf(text, ['x']).see({ over: { from: 0, to: 1e6 }, columns })
  expect(highest(sight.series[0].highs)).toBeCloseTo(2.5 * -Math.expm1(-2), 4)
  expect(sight.events).toEqual([{ kind: 'change', time: expect.closeTo(612345, -3) }])
})

test('a swell that lies within one column, and within blocks, reaches its height', () => {
  const text = model("state x = 1, y = 0; x' = -1e-4*x; y' = 1e-4*(x - y); goal final(y)", 1e10)
  const sight = viewerOf(text, ['y'], { atol: 1e-4 }).see({ over: { from: 0, to: 1e10 }, columns })
  expect(sight.marched.some(([from, to]) => from < 1e4 && to > 1e4)).toBe(false)
  // To a pixel.
  expect(highest(sight.series[0].highs) * Math.E).toBeCloseTo(1, 2)
})

test('a motion that repeats every other period does not alias', () => {
  const pulses = model("state u = 0; u' = 50*(sin(pi*t) - u); goal mean(u^2)", 1e6)
  const band = viewerOf(pulses, ['u']).see({ over: { from: 1e5, to: 9e5 }, columns }).series[0]
  const amplitude = 50 / Math.hypot(50, Math.PI)
  for (const high of [...band.highs!, ...band.lows!.map((low) => -low!)]) expect(high).toBeCloseTo(amplitude, 4)
})

const DOSED = model("state a = 0; a' = -a; jump a by 1 at 0.25; goal late = max(a) over 40 to 60", 100)

test('a jump has both its sides and its mark, and a goal its window', () => {
  const sight = viewerOf(DOSED, ['a']).see({ over: { from: 70, to: 71 }, columns })
  const sides = sight.series[0].values.filter((_, i) => sight.time[i] === 70.25)
  expect(sides).toEqual([expect.closeTo(1 / Math.expm1(1), 5), expect.closeTo(-1 / Math.expm1(-1), 5)])
  expect(sight).toMatchObject({
    events: [{ kind: 'jump', time: 70.25 }],
    windows: [{ goal: 'late', from: 40, to: 60 }],
  })
})

test('of states that are declared alike, the envelope says which drift', () => {
  let drifting
  const text = model("state y = 0, u = 0; y' = 1e-6*u^2; u' = wave - u; goal final(y)", 1e6)
  solve(text, {}, { onLevel: (_, { envelope }) => (drifting = envelope!.drifting) })
  expect(drifting).toEqual(['y'])
})

test('over a few periods, the adjoint is given only where it is known', () => {
  let detail!: LevelDetail
  solve(model("state x = 1; x' = wave - x; goal final(x)", 3), {}, { onLevel: (_, latest) => (detail = latest) })
  const known = detail.path.flatMap(({ time, adjoint }) => (adjoint ? [[time, adjoint[0]]] : []))
  expect(known).toEqual([0, 1, 2].map((time) => [time, expect.closeTo(Math.exp(time - 3), 4)]))
})

test('slices of no time at all come to the same sight', () => {
  const look = { over: { from: 0, to: 100 }, columns }
  const viewer = viewerOf(DOSED, ['a'], { method: 'resolved' })
  let [sight, slices] = [viewer.see(look, 0), 1]
  expect(sight.series[0].values.slice(1)).toEqual(Array(99).fill(null))
  for (; !sight.complete; slices++) sight = viewer.see(look, 0)
  expect(slices).toBe(100)
  expect(sight).toEqual(viewerOf(DOSED, ['a'], { method: 'resolved' }).see(look))
})

test('a failed run is seen up to its trouble', () => {
  const sight = viewerOf("horizon = 2\nstate x = 1\nx' = x^2\ngoal final(x)", ['x']).see({
    over: { from: 0, to: 2 },
    columns,
  })
  expect(sight.problems).toEqual([expect.stringMatching(/^At t = 1/)])
  expect(sight.series[0].values.at(-1)).toBeNull()
  expect(highest(sight.series[0].values)).toBeGreaterThan(1000)
  expectCovered({ ...sight, time: sight.time.slice(0, -1) }, 0, (t) => 1 / (1 - t))
})

test('an expression that cannot be read, or has no value, is named as the problem', () => {
  const over = { from: 0, to: 3 }
  const misspelt = viewerOf(DOSED, ['b', 'a']).see({ over, columns })
  expect(misspelt.series.map(({ name }) => name)).toEqual(['a'])
  expect(misspelt.problems).toEqual([expect.stringContaining('b')])
  expect(viewerOf(DOSED, ['sqrt(0.5 - a)']).see({ over, columns }).problems).toEqual([
    expect.stringMatching(/sqrt|root/),
  ])
})
