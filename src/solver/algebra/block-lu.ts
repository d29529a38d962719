import { generated } from './generated.ts'
import type { Elimination } from './pattern.ts'
import { SMALLEST_PIVOT } from './sparse-lu.ts'
import { range, type Vector } from './vector.ts'

type Kernel<T> = (
  factors: Vector,
  b: Vector | Int32Array,
  state: Int32Array,
  begin: Int32Array,
  diagonal: Int32Array,
  column: Int32Array,
  rank: Int32Array,
) => T

const PARAMETERS = 'f,b,S,B,D,C,R'

/**
 * LU factors of a sparse matrix of dense blocks, one block for each pair of coupled states and one row of it for each
 * stage. The loops run over blocks, and the arithmetic within a block is written out. Vectors hold one stage after another.
 */
export class BlockLu {
  readonly blockCount: number
  /** By row, in the order of elimination: its state, where its blocks begin, and where its diagonal one is. */
  private readonly state: Int32Array
  private readonly begin: Int32Array
  readonly diagonal: Int32Array
  /** By block, the state that it multiplies; by state, its row; and room for a row's blocks by state. */
  private readonly column: Int32Array
  private readonly rank: Int32Array
  private readonly places: Int32Array
  private readonly eliminate: Kernel<boolean>
  private readonly substitute: Kernel<void>
  private readonly substituteTransposed: Kernel<void>

  constructor({ order, coupled }: Elimination, stages: number) {
    const size = order.length
    const columns: number[] = []
    this.state = Int32Array.from(order)
    ;[this.diagonal, this.rank, this.places] = [0, 1, 2].map(() => new Int32Array(size))
    this.begin = new Int32Array(size + 1)
    order.forEach((state, row) => (this.rank[state] = row))
    order.forEach((state, row) => {
      const blocks = [...new Set([...coupled[state], state])].sort((a, b) => this.rank[a] - this.rank[b])
      this.diagonal[row] = columns.length + blocks.indexOf(state)
      for (const block of blocks) columns.push(block)
      this.begin[row + 1] = columns.length
    })
    this.column = Int32Array.from(columns)
    this.blockCount = columns.length
    this.eliminate = generated(PARAMETERS, elimination(stages))
    this.substitute = generated(PARAMETERS, substitution(stages, size))
    this.substituteTransposed = generated(PARAMETERS, transposedSubstitution(stages, size))
  }

  /** The block in which one state's equations read another. */
  blockOf(row: number, column: number): number {
    return this.column.indexOf(column, this.begin[this.rank[row]])
  }

  /** Overwrites the blocks with the factors, the diagonal ones inverted. False if the matrix is singular. */
  factor(entries: Vector): boolean {
    return this.eliminate(entries, this.places, this.state, this.begin, this.diagonal, this.column, this.rank)
  }

  /** b ← A⁻¹·b */
  readonly solve = (factors: Vector, b: Vector): void =>
    this.substitute(factors, b, this.state, this.begin, this.diagonal, this.column, this.rank)

  /** b ← A⁻ᵀ·b */
  solveTransposed(factors: Vector, b: Vector): void {
    this.substituteTransposed(factors, b, this.state, this.begin, this.diagonal, this.column, this.rank)
  }
}

const each = (count: number, statement: (i: number) => string): string => range(count).map(statement).join('')
const sum = (count: number, term: (i: number) => string): string => range(count).map(term).join('+')

function elimination(s: number): string {
  const pairs = (statement: (i: number, j: number) => string): string => each(s, (i) => each(s, (j) => statement(i, j)))
  const load = (name: string, at: string): string => pairs((i, j) => `let ${name}${i}_${j}=f[${at}+${i * s + j}];`)
  // Gauss–Jordan elimination in place.
  const invert = each(
    s,
    (k) =>
      `{if(!(Math.abs(a${k}_${k})>${SMALLEST_PIVOT}))return false;const v=1/a${k}_${k};a${k}_${k}=1;${each(s, (j) => `a${k}_${j}*=v;`)}` +
      `${each(s, (i) => (i === k ? '' : `{const m=a${i}_${k};a${i}_${k}=0;${each(s, (j) => `a${i}_${j}-=m*a${k}_${j};`)}}`))}}\n`,
  )
  return `for(let r=0;r<S.length;r++){
for(let p=B[r];p<B[r+1];p++)b[C[p]]=p
for(let p=B[r];p<D[r];p++){const k=R[C[p]],o=p*${s * s},d=D[k]*${s * s}
${load('a', 'o')}${load('e', 'd')}
${pairs((i, j) => `const l${i}_${j}=f[o+${i * s + j}]=${sum(s, (k) => `a${i}_${k}*e${k}_${j}`)};`)}
for(let q=D[k]+1;q<B[k+1];q++){const t=b[C[q]]*${s * s},w=q*${s * s}
${load('u', 'w')}${pairs((i, j) => `f[t+${i * s + j}]-=${sum(s, (k) => `l${i}_${k}*u${k}_${j}`)};`)}}}
const d=D[r]*${s * s}
${load('a', 'd')}${invert}${pairs((i, j) => `f[d+${i * s + j}]=a${i}_${j};`)}}
return true`
}

function substitution(s: number, size: number): string {
  const own = each(s, (i) => `let x${i}=b[n+${i * size}];`)
  const subtract = `{const o=p*${s * s},c=C[p];${each(s, (j) => `const y${j}=b[c+${j * size}];`)}${each(s, (i) => `x${i}-=${sum(s, (j) => `f[o+${i * s + j}]*y${j}`)};`)}}`
  return `for(let r=0;r<S.length;r++){const n=S[r];${own}
for(let p=B[r],e=D[r];p<e;p++)${subtract}
${each(s, (i) => `b[n+${i * size}]=x${i};`)}}
for(let r=S.length-1;r>=0;r--){const n=S[r],d=D[r]*${s * s};${own}
for(let p=D[r]+1,e=B[r+1];p<e;p++)${subtract}
${each(s, (i) => `b[n+${i * size}]=${sum(s, (j) => `f[d+${i * s + j}]*x${j}`)};`)}}`
}

function transposedSubstitution(s: number, size: number): string {
  const spread = `{const o=p*${s * s},c=C[p];${each(s, (j) => `b[c+${j * size}]-=${sum(s, (i) => `f[o+${i * s + j}]*x${i}`)};`)}}`
  return `for(let r=0;r<S.length;r++){const n=S[r],d=D[r]*${s * s};${each(s, (i) => `const y${i}=b[n+${i * size}];`)}
${each(s, (j) => `const x${j}=b[n+${j * size}]=${sum(s, (i) => `f[d+${i * s + j}]*y${i}`)};`)}
for(let p=D[r]+1,e=B[r+1];p<e;p++)${spread}}
for(let r=S.length-1;r>0;r--){const n=S[r];${each(s, (i) => `const x${i}=b[n+${i * size}];`)}
for(let p=B[r],e=D[r];p<e;p++)${spread}}`
}
