import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { DenseLu } from '../../../src/solver/algebra/dense.ts'
import { eigenvalues } from '../../../src/solver/algebra/eigen.ts'
import { minimumDegree } from '../../../src/solver/algebra/pattern.ts'
import { stageMatrix } from '../../../src/solver/algebra/stage-matrix.ts'
import { schemeOf } from '../../../src/solver/flow/stepping/tableau.ts'

const SEEDED = { seed: 7, numRuns: 40 }
const numbers = (count) =>
  fc
    .array(fc.integer({ min: -1000, max: 1000 }), { minLength: count, maxLength: count })
    .map((values) => Float64Array.from(values, (v) => v / 1000))
const matrices = fc.integer({ min: 1, max: 12 }).chain((size) => fc.tuple(fc.constant(size), numbers(size * size)))

describe('eigenvalues', () => {
  test('their powers add up to the traces of the powers, whatever the units', () => {
    fc.assert(
      fc.property(matrices, ([size, a]) => {
        const unit = (i) => 10 ** (4 * (i % 6) - 10)
        const found = eigenvalues(
          a.map((entry, p) => (entry * unit(Math.floor(p / size))) / unit(p % size)),
          size,
        )
        let square = 0
        let trace = 0
        for (let i = 0; i < size; i++) {
          trace += a[i * size + i]
          for (let j = 0; j < size; j++) square += a[i * size + j] * a[j * size + i]
        }
        expect(found).toHaveLength(size)
        expect(found.reduce((sum, { re }) => sum + re, 0)).toBeCloseTo(trace, 8)
        expect(found.reduce((sum, { re, im }) => sum + re * re - im * im, 0)).toBeCloseTo(square, 8)
      }),
      SEEDED,
    )
  })

  test('a cyclic shift, on which plain shifts stall, has the roots of unity', () => {
    const shift = Float64Array.from({ length: 36 }, (_, p) => Number((Math.floor(p / 6) + 1) % 6 === p % 6))
    const angles = eigenvalues(shift, 6).map(({ re, im }) => (3 * Math.abs(Math.atan2(im, re))) / Math.PI)
    angles.sort().forEach((angle, i) => expect(angle).toBeCloseTo([0, 1, 1, 2, 2, 3][i], 7))
  })
})

test('the dense LU solves a system that needs pivoting, and its transpose, with states 20 orders apart', () => {
  const scale = Float64Array.of(1e-10, 1, 1e10)
  const plain = [0, 2, 1, 1, 1e-14, 3, 4, 1, 0]
  const lu = new DenseLu(
    Float64Array.from(plain, (entry, p) => (entry * scale[Math.floor(p / 3)]) / scale[p % 3]),
    3,
    scale,
  )
  const b = scale.map((size, i) => size * [7, 10, 6][i])
  lu.solve(b)
  b.forEach((value, i) => expect(value / scale[i]).toBeCloseTo(i + 1, 12))
  const c = scale.map((size, i) => [14, 5, 7][i] / size)
  lu.solveTransposed(c)
  c.forEach((value, i) => expect(value * scale[i]).toBeCloseTo(i + 1, 12))
})

test.each([19, 20, 23, 70])(
  'a dense matrix of size %i with zeros on its diagonal is solved, and its transpose',
  (size) => {
    const entry = (i, j) => (i === j || (i > 10 && j < 4) ? 0 : Math.sin(1 + i * i + 7 * j * j * (i + 1)))
    const x = Float64Array.from({ length: size }, (_, i) => Math.cos(i))
    const entries = Float64Array.from({ length: size * size }, (_, p) => entry(Math.floor(p / size), p % size))
    const lu = new DenseLu(entries, size, Float64Array.of(1))
    const b = x.map((_, i) => x.reduce((sum, value, j) => sum + entry(i, j) * value, 0))
    const c = x.map((_, i) => x.reduce((sum, value, j) => sum + entry(j, i) * value, 0))
    lu.solve(b)
    lu.solveTransposed(c)
    for (const solution of [b, c]) solution.forEach((value, i) => expect(value).toBeCloseTo(x[i], 10))
  },
)

describe.each([
  ['written out', 3, 3001],
  ['in loops', 60, 1],
])('the stage matrix, %s', (_, size, uses) => {
  const entries = Array.from({ length: size }, (_, i) => [
    [i, i],
    [i, (i + 1) % size],
    ...(i > 1 && i < size - 1 ? [[i, 0]] : []),
  ]).flat()
  const pattern = {
    offset: 0,
    rows: Int32Array.from(entries, ([row]) => row),
    columns: Int32Array.from(entries, ([, column]) => column),
  }
  const { stages, matrix: a } = schemeOf(2, true)
  const jacobians = Float64Array.from({ length: stages * entries.length }, (_, p) => Math.sin(p * p))
  const times = (x, transposed) => {
    const product = x.slice()
    entries.forEach(([row, column], e) => {
      for (let i = 0; i < stages; i++)
        for (let j = 0; j < stages; j++) {
          const [to, from] = [i * size + row, j * size + column]
          product[transposed ? from : to] -=
            0.7 * a[i * stages + j] * jacobians[j * entries.length + e] * x[transposed ? to : from]
        }
    })
    return product
  }

  test.each([false, true])('undoes the product (transposed: %s)', (transposed) => {
    const matrix = stageMatrix(pattern, minimumDegree(size, pattern), stages)
    const factors = new Float64Array(matrix.entryCount)
    for (let use = 0; use < uses; use++) matrix.factor(factors, 0.7, a, jacobians, entries.length)
    const x = Float64Array.from({ length: stages * size }, (_, p) => Math.cos(p))
    const b = times(x, transposed)
    if (transposed) matrix.lu.solveTransposed(factors, b)
    else matrix.lu.solve(factors, b)
    b.forEach((value, p) => expect(value).toBeCloseTo(x[p], 11))
  })
})

test('the stage matrix solves with any pattern, also one with no symmetry and gaps on its diagonal', () => {
  const { stages, matrix: a } = schemeOf(3, false)
  const patterns = fc
    .integer({ min: 1, max: 9 })
    .chain((size) => fc.tuple(fc.constant(size), fc.uniqueArray(fc.nat(size * size - 1), { maxLength: 3 * size })))
  fc.assert(
    fc.property(patterns, fc.boolean(), ([size, cells], transposed) => {
      const rows = Int32Array.from(cells, (cell) => cell / size)
      const pattern = { offset: 0, rows, columns: Int32Array.from(cells, (cell) => cell % size) }
      const jacobians = Float64Array.from({ length: stages * cells.length }, (_, p) => Math.sin(1 + p * p))
      const x = Float64Array.from({ length: stages * size }, (_, p) => Math.cos(p))
      const b = x.slice()
      rows.forEach((row, e) =>
        a.forEach((share, p) => {
          const [to, from] = [Math.floor(p / stages) * size + row, (p % stages) * size + pattern.columns[e]]
          b[transposed ? from : to] -=
            0.3 * share * jacobians[(p % stages) * cells.length + e] * x[transposed ? to : from]
        }),
      )
      const matrix = stageMatrix(pattern, minimumDegree(size, pattern), stages)
      const factors = new Float64Array(matrix.entryCount)
      expect(matrix.factor(factors, 0.3, a, jacobians, cells.length)).toBe(true)
      if (transposed) matrix.lu.solveTransposed(factors, b)
      else matrix.lu.solve(factors, b)
      b.forEach((value, p) => expect(value).toBeCloseTo(x[p], 11))
    }),
    { ...SEEDED, numRuns: 300 },
  )
})

test('an oscillator stores no block for its displacement, whichever state comes first', () => {
  for (const [u, v] of [
    [0, 1],
    [1, 0],
  ]) {
    const pattern = { offset: 0, rows: Int32Array.of(u, v, v), columns: Int32Array.of(v, u, v) }
    expect(stageMatrix(pattern, minimumDegree(2, pattern), 7).entryCount).toBe(3 * 49 + 7)
  }
})
