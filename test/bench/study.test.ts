import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { cachedTruths } from '../../bench/study/cache.ts'
import { drawCase } from '../../bench/study/draw.ts'
import { judge } from '../../bench/study/judge.ts'
import { answers, breaksTarget, errorOverBar } from '../../bench/study/outcome.ts'
import { SUITES } from '../../bench/study/suites.ts'
import { drawTrial } from '../../bench/study/trial.ts'

/** The first seed of the family whose ε is in the range. */
function firstCase(family, low, high) {
  for (let seed = family; ; seed += SUITES.ordinary.length) {
    const drawn = drawCase(seed)
    if (drawn.problem.eps >= low && drawn.problem.eps < high) return drawn
  }
}

// From each family, one model that averaging can suit and one where the scales barely separate.
const SLICE = SUITES.ordinary.flatMap((_, family) => [firstCase(family, 2e-4, 1e-3), firstCase(family, 3e-3, 1)])

describe('a slice of the random-model study', () => {
  test('has every goal, both kinds of start and both kinds of horizon', () => {
    expect(new Set(SLICE.map(({ goal }) => goal.kind)).size).toBe(4)
    expect(new Set(SLICE.map(({ problem }) => problem.onOrbit)).size).toBe(2)
    expect(new Set(SLICE.map(({ problem }) => Number.isInteger(problem.periods))).size).toBe(2)
  })

  test.each(SLICE)('$family $seed converges, with the truth inside its bar', ({ seed }) => {
    const drawn = drawTrial(seed, 'ordinary')
    const outcome = judge(drawn, drawn.truths())
    expect(outcome.truth.uncertainty).toBeLessThan(1e-9 * Math.abs(outcome.truth.value))
    expect(outcome.run.status).toBe('converged')
    expect(errorOverBar(outcome)).toBeLessThanOrEqual(1)
    expect(breaksTarget(outcome)).toBe(false)
  })
})

describe('a slice of the hard suite', () => {
  const slice = Array.from({ length: 2 * SUITES.hard.length }, (_, seed) => drawTrial(seed, 'hard'))

  test('has every kind of goal, settled cycles and very long horizons', () => {
    const kinds = slice.map(({ goal }) => goal).join()
    for (const kind of ['final', 'integral', 'mean', 'time', 'max', 'min', 'several', 'last period', 'stretch'])
      expect(kinds).toContain(kind)
    expect(slice.some(({ periods }) => periods === Infinity)).toBe(true)
    expect(slice.some(({ periods }) => periods > 1e10 && periods < Infinity)).toBe(true)
  })

  test.each(slice)('$family $seed has a narrow bar that holds the truth', (trial) => {
    const outcome = judge(trial, trial.truths())
    for (const { errorBar, truth } of answers(outcome)) {
      expect(truth.uncertainty).toBeLessThan(1e-7 * Math.abs(truth.value))
      expect(errorBar ?? Infinity).toBeLessThan(1e-2 * Math.abs(truth.value))
    }
    expect(errorOverBar(outcome)).toBeLessThanOrEqual(1)
    expect(breaksTarget(outcome)).toBe(false)
  })
})

test('a cached truth serves only the model that it was computed for', () => {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-study-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const drawn = drawTrial(SLICE[1].seed, 'ordinary')
  const truth = cachedTruths(drawn, folder)
  const file = join(folder, `${drawn.seed}.json`)
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), truths: [{ value: 42 }] }))
  expect(cachedTruths(drawn, folder)[0].value).toBe(42)
  expect(cachedTruths({ ...drawn, text: `${drawn.text}\n` }, folder)).toEqual(truth)
})
