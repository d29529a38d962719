import { generated } from '../algebra/generated.ts'
import type { Pattern } from '../algebra/pattern.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Kernel, Stages } from '../compile/kernel.ts'
import type { System } from '../compile/system.ts'
import { MATRIX, NODES, WEIGHTS } from './stepping/dormand-prince.ts'
import type { RadauStepper } from './stepping/radau.ts'
import { forEachState, weightedSum } from './stepping/stage-code.ts'
import type { TapeStep } from './tape.ts'

/** Up to this many entries, products with g_x are written out. */
const MAX_UNROLLED_ENTRIES = 24

/** A step's stages, g and g_x at each, and the factors of its matrix if it has one. */
export interface Linearised extends Stages {
  values: Vector
  factors: Vector
}

/** The derivative of one kind of step. Both products give what the vector gains, which keeps a minute change's digits. */
export interface LinearScheme {
  readonly nodes: number[]
  /** After `backward`: the weight that a source added to g would have, one stage after another. */
  readonly sourceWeights: Vector
  allocate(): Linearised
  linearise(step: TapeStep, into: Linearised): boolean
  forward(step: Linearised, change: Vector, gain: Vector): void
  backward(step: Linearised, adjoint: Vector, gain: Vector): void
}

/** Statements for out[to…] += g_x·v[from…], or its transpose, with g_x in L[at…] and the pattern in R and C. */
function product({ offset, rows, columns }: Pattern, at: number, out: string, v: string, transpose: boolean): string {
  const term = (row: string, column: string, entry: string): string =>
    `${out}${transpose ? column : row}]+=L[${entry}]*${v}${transpose ? row : column}]\n`
  if (rows.length > MAX_UNROLLED_ENTRIES)
    return `for(let e=0;e<${rows.length};e++)${term('R[e]', 'C[e]', `${at + offset}+e`)}`
  return Array.from(rows, (row, e) => term(String(row), String(columns[e]), String(at + offset + e))).join('')
}

type Product = (
  h: number,
  L: Vector,
  v: Vector,
  gain: Vector,
  K: Vector,
  V: Vector,
  R: Int32Array,
  C: Int32Array,
) => void
const PARAMETERS = 'h,L,v,o,K,V,R,C'

/** δX_i = δx + h·Σ a_ij·g_x·δX_j, and its transpose ω_i = h·(b_i·λ + Σ a_ji·g_xᵀ·ω_j). */
export function explicitScheme(system: System): LinearScheme {
  const { size, jacobian, linearised: kernel } = system
  const count = NODES.length
  const rows = [[], ...MATRIX]
  const each = (statement: (n: string) => string): string => forEachState(size, statement)
  const slope = (j: number, n: string): string => `K[${j * size}+${n}]`
  const stages = generated<(r: Kernel, t: number, h: number, x: Vector, X: Vector, L: Vector) => boolean>(
    'r,t,h,x,X,L',
    rows
      .map(
        (row, i) =>
          each((n) => `X[${i * size}+${n}]=x[${n}]+h*(${weightedSum(row, (j) => `L[${j * kernel.size}+${n}]`)})`) +
          `if(!r.run(t+${NODES[i]}*h,X,${i * size},L,${i * kernel.size}))return false\n`,
      )
      .join('') + 'return true',
  )
  const forward = generated<Product>(
    PARAMETERS,
    rows
      .map(
        (row, i) =>
          each((n) => `V[${n}]=v[${n}]+h*(${weightedSum(row, (j) => slope(j, n))});${slope(i, n)}=0`) +
          product(jacobian, i * kernel.size, `K[${i * size}+`, 'V[', false),
      )
      .join('') + each((n) => `o[${n}]=h*(${weightedSum(WEIGHTS, (j) => slope(j, n))})`),
  )
  const backward = generated<Product>(
    PARAMETERS,
    rows
      .map((_, i) => {
        const column = rows.map((row) => row[i] ?? 0)
        return (
          each(
            (n) =>
              `V[${i * size}+${n}]=h*(${WEIGHTS[i]}*v[${n}]+${weightedSum(column, (j) => slope(j, n))});${slope(i, n)}=0`,
          ) + product(jacobian, i * kernel.size, `K[${i * size}+`, `V[${i * size}+`, true)
        )
      })
      .reverse()
      .join('') + each((n) => `o[${n}]=${rows.map((_, j) => slope(j, n)).join('+')}`),
  )
  const [slopes, sourceWeights] = [zeros(count * size), zeros(count * size)]
  return {
    nodes: NODES,
    sourceWeights,
    allocate: () => ({
      t: 0,
      h: 0,
      stages: zeros(count * size),
      values: zeros(count * kernel.size),
      factors: zeros(0),
    }),
    linearise: ({ t, h, start }, into) => stages(kernel, (into.t = t), (into.h = h), start, into.stages, into.values),
    forward: ({ h, values }, change, gain) =>
      forward(h, values, change, gain, slopes, sourceWeights, jacobian.rows, jacobian.columns),
    backward: ({ h, values }, adjoint, gain) =>
      backward(h, values, adjoint, gain, slopes, sourceWeights, jacobian.rows, jacobian.columns),
  }
}

/** (I − h·A⊗g_x)·δZ = h·(A⊗g_x)·δx, of which the step gains the last stage. */
export function stiffScheme(system: System, radau: RadauStepper): LinearScheme {
  const { size, jacobian, linearised: kernel } = system
  const { nodes, stages: count, matrix: a } = radau.tableau
  const { lu, entryCount } = radau.matrix
  const mixed = (target: string, source: string, weight: (i: number, j: number) => number): string =>
    forEachState(size, (n) =>
      nodes
        .map(
          (_, i) =>
            `${target}[${i * size}+${n}]=h*(${weightedSum(
              nodes.map((_, j) => weight(i, j)),
              (j) => `${source}[${j * size}+${n}]`,
            )});`,
        )
        .join(''),
    )
  const sources = generated<Product>(
    PARAMETERS,
    `K.fill(0)\n${nodes.map((_, j) => product(jacobian, j * kernel.size, `K[${j * size}+`, 'v[', false)).join('')}` +
      mixed('V', 'K', (i, j) => a[i * count + j]),
  )
  const weigh = generated<Product>(
    PARAMETERS,
    `${mixed('V', 'K', (i, j) => a[j * count + i])}o.fill(0)\n` +
      nodes.map((_, j) => product(jacobian, j * kernel.size, 'o[', `V[${j * size}+`, true)).join(''),
  )
  const [work, sourceWeights] = [zeros(count * size), zeros(count * size)]
  const last = (count - 1) * size
  return {
    nodes,
    sourceWeights,
    allocate: () => ({
      t: 0,
      h: 0,
      stages: zeros(count * size),
      values: zeros(count * kernel.size),
      factors: zeros(entryCount),
    }),
    linearise({ t, h, start, stages }, into) {
      into.stages.set(radau.place((into.t = t), (into.h = h), start, stages!).stages)
      return radau.linearise(t, h, start, stages!, into.values, into.factors)
    },
    forward({ h, values, factors }, change, gain) {
      sources(h, values, change, gain, work, sourceWeights, jacobian.rows, jacobian.columns)
      lu.solve(factors, sourceWeights)
      for (let k = 0; k < size; k++) gain[k] = sourceWeights[last + k]
    },
    backward({ h, values, factors }, adjoint, gain) {
      work.fill(0, 0, last).set(adjoint, last)
      lu.solveTransposed(factors, work)
      weigh(h, values, adjoint, gain, work, sourceWeights, jacobian.rows, jacobian.columns)
    },
  }
}
