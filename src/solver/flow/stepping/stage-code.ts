import { generated } from '../../algebra/generated.ts'
import type { Vector } from '../../algebra/vector.ts'
import type { Tableau } from './tableau.ts'

/** Up to this many states, the sums over stages are written out for each state. */
const MAX_UNROLLED_STATES = 6

/** The sums over a tableau's stages that every step and sweep makes, written out with the coefficients in place. */
export interface StageSums {
  /** X_i ← x */
  spread(x: Vector, stages: Vector): void
  /** out ← x + Σ d_i·(X_i − x), which may be x itself. Returns whether it is finite. */
  advance(x: Vector, stages: Vector, out: Vector): boolean
  /** out_i ← x + h·Σ a_ij·g_j − X_i */
  residual(h: number, x: Vector, stages: Vector, rates: Vector, out: Vector): void
  /** X_i ← X_i + h·Σ a_ij·g_j, for one state, with the g_j in a row. */
  addSources(h: number, state: number, sources: Vector, stages: Vector): void
}

/** Statements for each of `count` states, as a loop or written out. */
export function forEachState(count: number, statements: (state: string) => string): string {
  if (count > MAX_UNROLLED_STATES) return `for(let n=0;n<${count};n++){${statements('n')}}\n`
  return Array.from({ length: count }, (_, state) => `{${statements(String(state))}}\n`).join('')
}

/** Σ weights[j]·term(j), without the terms whose weight is zero. */
export function weightedSum(weights: ArrayLike<number>, term: (j: number) => string): string {
  return (
    Array.from(weights)
      .flatMap((weight, j) => (weight === 0 ? [] : [`${weight}*${term(j)}`]))
      .join('+') || '0'
  )
}

const known = new WeakMap<Tableau, Map<string, StageSums>>()

/** The rates of successive stages lie `stride` apart. */
export function stageSums(tableau: Tableau, size: number, stride: number): StageSums {
  const sums = known.get(tableau) ?? new Map<string, StageSums>()
  const key = `${size} ${stride}`
  if (!sums.has(key)) known.set(tableau, sums.set(key, writeOut(tableau, size, stride)))
  return sums.get(key)!
}

function writeOut({ nodes, matrix, update, stages }: Tableau, size: number, stride: number): StageSums {
  const eachStage = (statement: (i: number) => string): string => nodes.map((_, i) => statement(i)).join('')
  const row = (i: number): string => weightedSum(matrix.subarray(i * stages, (i + 1) * stages), (j) => `g${j}`)
  const stage = (i: number, n: string): string => `[${i * size}+${n}]`
  const advance = (n: string): string =>
    `const v=x[${n}];s+=o[${n}]=v+(${weightedSum(update, (i) => `(X${stage(i, n)}-v)`)})`
  const residual = (n: string): string =>
    eachStage((j) => `const g${j}=g[${j * stride}+${n}];`) +
    eachStage((i) => `o${stage(i, n)}=x[${n}]-X${stage(i, n)}+h*(${row(i)});`)
  return {
    spread: generated(
      'x,X',
      forEachState(size, (n) => `${eachStage((i) => `X${stage(i, n)}=`)}x[${n}]`),
    ),
    advance: generated('x,X,o', `let s=0\n${forEachState(size, advance)}return s-s===0`),
    residual: generated('h,x,X,g,o', forEachState(size, residual)),
    addSources: generated(
      'h,n,g,X',
      eachStage((j) => `const g${j}=g[${j}];`) + eachStage((i) => `X${stage(i, 'n')}+=h*(${row(i)});`),
    ),
  }
}
