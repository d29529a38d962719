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

/** An order of elimination, with the states that each one is coupled to once fill is counted, itself included. */
export interface Elimination {
  order: number[]
  /** By state; each list is sorted by the order of elimination. */
  coupled: number[][]
}

/** Eliminates the state with the fewest neighbours first, which keeps chains banded and hubs last. */
export function minimumDegree(size: number, { rows, columns }: Pattern): Elimination {
  const neighbours = Array.from({ length: size }, () => new Set<number>())
  for (let e = 0; e < rows.length; e++)
    if (rows[e] !== columns[e]) {
      neighbours[rows[e]].add(columns[e])
      neighbours[columns[e]].add(rows[e])
    }
  const order: number[] = []
  const rank = new Int32Array(size).fill(-1)
  const coupled = Array.from({ length: size }, (_, state) => [state])
  while (order.length < size) {
    let next = -1
    for (let state = 0; state < size; state++)
      if (rank[state] < 0 && (next < 0 || neighbours[state].size < neighbours[next].size)) next = state
    rank[next] = order.push(next) - 1
    for (const a of neighbours[next]) {
      coupled[next].push(a)
      coupled[a].push(next)
      neighbours[a].delete(next)
      for (const b of neighbours[next]) if (a !== b) neighbours[a].add(b)
    }
  }
  for (const list of coupled) list.sort((a, b) => rank[a] - rank[b])
  return { order, coupled }
}
