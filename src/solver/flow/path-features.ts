import { hull, type Interval } from '../compile/interval.ts'

/** A term hides a feature if it leaves the range that the nodes see by this share of that range. */
const HIDDEN = 0.3
/** Nor is it a feature that changes a term by less than this share of its size. */
const FLAT = 0.02
const MAX_BISECTIONS = 150
/** A term is a step if it makes this share of its whole change in what so many bisections leave of the gap between two nodes. */
const STEP = { share: 0.6, bisections: 3 }

/**
 * Finds narrow features along a slow path, such as exp(−((y − c)/w)²) with a small w, which could lie between all the
 * nodes of a step. `between` bounds some terms over a stretch of the path, by interval arithmetic. That says where one
 * may be; bisection then finds it or rules it out. `around` bounds them within each node's own error. Returns a place with
 * something that the nodes miss, or null.
 */
export function findHiddenFeature(
  nodes: number[],
  between: (from: number, to: number) => Interval[],
  around = nodes.map((node) => between(node, node)),
): number | null {
  const limits = around[0].map((_, i): Interval => {
    const [lowest, highest] = hull(around.flatMap((bounds) => bounds[i]))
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
 * make a window that they do not see, as tanh(a) − tanh(b) does. `around` is as above.
 */
export function findStep(nodes: number[], at: (place: number) => number[], around: Interval[][]): number | null {
  const seen = nodes.map(at)
  for (let j = 1; j < nodes.length; j++)
    for (let i = 0; i < seen[0].length; i++) {
      const [lowest, highest] = hull(around.flatMap((bounds) => bounds[i]))
      const least = Math.max(STEP.share * (highest - lowest), FLAT * Math.max(-lowest, highest), 1e-300)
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
