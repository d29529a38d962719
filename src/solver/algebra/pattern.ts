import type { Vector } from './vector.ts'

/** Where the entries of a sparse matrix lie: entry e is at (rows[e], columns[e]) and is stored at offset + e. */
export interface Pattern {
  offset: number
  rows: Int32Array
  columns: Int32Array
}

/** target += factor · A · vector, with A's entries in `values` from `from` on. */
export function addSparseProduct(
  target: Vector,
  factor: number,
  { offset, rows, columns }: Pattern,
  values: Vector,
  vector: Vector,
  from = 0,
): void {
  for (let e = 0; e < rows.length; e++) target[rows[e]] += factor * values[from + offset + e] * vector[columns[e]]
}

export function transposed({ offset, rows, columns }: Pattern): Pattern {
  return { offset, rows: columns, columns: rows }
}

/** An order of elimination for I − J, with the entries that each row of J has once fill is counted. */
export interface Elimination {
  order: number[]
  /** By state; each list is sorted by the order of elimination. It lacks the state itself where the pivot stays 1. */
  coupled: number[][]
}

/** Eliminates the state with the fewest neighbours first, which keeps chains banded and hubs last. */
export function minimumDegree(size: number, { rows, columns }: Pattern): Elimination {
  const [neighbours, reads] = [0, 1].map(() => Array.from({ length: size }, () => new Set<number>()))
  rows.forEach((row, e) => {
    reads[row].add(columns[e])
    if (row === columns[e]) return
    neighbours[row].add(columns[e])
    neighbours[columns[e]].add(row)
  })
  // Of equals, one whose pivot is 1 goes first: the u of u′ = v costs next to nothing to eliminate.
  const cost = (state: number): number => 2 * neighbours[state].size + Number(reads[state].has(state))
  const order: number[] = []
  const rank = new Int32Array(size).fill(-1)
  while (order.length < size) {
    let [next, least] = [-1, Infinity]
    for (let state = 0; state < size; state++)
      if (rank[state] < 0 && 2 * neighbours[state].size < least && cost(state) < least) least = cost((next = state))
    rank[next] = order.push(next) - 1
    for (const a of neighbours[next]) {
      neighbours[a].delete(next)
      for (const b of neighbours[next]) {
        if (a !== b) neighbours[a].add(b)
        if (reads[a].has(next) && reads[next].has(b)) reads[a].add(b)
      }
    }
  }
  return { order, coupled: reads.map((states) => [...states].sort((a, b) => rank[a] - rank[b])) }
}
