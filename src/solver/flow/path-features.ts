import { hull, type Interval } from '../compile/interval.ts'

/** A term hides a feature if it leaves the range that the nodes see by this share of that range. */
const HIDDEN = 0.3
/** Nor is it a feature that changes a term by less than this share of its size. */
const FLAT = 0.02
const MAX_BISECTIONS = 150
/** A term is a step if it makes this share of its whole change in what so many bisections leave of the gap between two nodes. */
const STEP = { share: 0.6, bisections: 3 }

/** The range of each term, from its bounds at each node. */
export function rangesOf(atNodes: Interval[][]): Interval[] {
  return atNodes[0].map((_, i) => hull(atNodes.flatMap((bounds) => bounds[i])))
}

/**
 * Finds narrow features along a slow path, such as exp(−((y − c)/w)²) with a small w, which could lie between all the
 * nodes of a step. `between` bounds some terms over a stretch of the path, by interval arithmetic. That says where one
 * may be; bisection then finds it or rules it out. `ranges` are what the nodes see of them. Returns a place with
 * something that the nodes miss, or null.
 */
export function findHiddenFeature(
  nodes: number[],
  between: (from: number, to: number) => Interval[],
  ranges = rangesOf(nodes.map((node) => between(node, node))),
): number | null {
  const limits = ranges.map(([lowest, highest]): Interval => {
    const slack = HIDDEN * (highest - lowest) + FLAT * Math.max(-lowest, highest) + 1e-300
    return [lowest - slack, highest + slack]
  })
  const exceeds = (from: number, to: number): boolean =>
    between(from, to).some(([low, high], i) => low < limits[i][0] || high > limits[i][1])
  const cells = nodes.slice(1).map((to, j) => [nodes[j], to])
  for (let bisections = 0; cells.length > 0 && bisections < MAX_BISECTIONS; bisections++) {
    const [from, to] = cells.shift()!
    if (!exceeds(from, to)) continue
    const middle = (from + to) / 2
    if (exceeds(middle, middle)) return middle
    cells.push([from, middle], [middle, to])
  }
  return null
}

/**
 * Finds a term that steps from one level to another between two nodes. The nodes see both levels, but two such steps can
 * make a window that they do not see, as tanh(a) − tanh(b) does. `ranges` are as above.
 */
export function findStep(nodes: number[], at: (place: number) => number[], ranges: Interval[]): number | null {
  const leasts = ranges.map(([lowest, highest]) =>
    Math.max(STEP.share * (highest - lowest), FLAT * Math.max(-lowest, highest), 1e-300),
  )
  const seen = nodes.map(at)
  for (let j = 1; j < nodes.length; j++)
    for (const [i, least] of leasts.entries()) {
      let [from, to, first, last] = [nodes[j - 1], nodes[j], seen[j - 1][i], seen[j][i]]
      let bisections = 0
      for (; Math.abs(last - first) > least && bisections < MAX_BISECTIONS / 3; bisections++) {
        const middle = (from + to) / 2
        const value = at(middle)[i]
        if (Math.abs(value - first) > Math.abs(last - value)) [to, last] = [middle, value]
        else [from, first] = [middle, value]
      }
      if (bisections > STEP.bisections) return (from + to) / 2
    }
  return null
}
