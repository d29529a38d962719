import type { Interval } from '../compile/interval.ts'

/** A term hides a feature if it leaves the range that the nodes see by this share of that range. */
const HIDDEN = 0.3
/** Nor is it a feature that changes a term by less than this share of its size. */
const FLAT = 0.02
const MAX_BISECTIONS = 150

/**
 * Finds narrow features along a slow path, such as exp(−((y − c)/w)²) with a small w, which could lie between all the
 * nodes of a step. `between` bounds some terms over a stretch of the path, by interval arithmetic. That says where one
 * may be; bisection then finds it or rules it out. `around` bounds them within a node's own error. Returns a place with
 * something that the nodes miss, or null.
 */
export function findHiddenFeature(
  nodes: number[],
  between: (from: number, to: number) => Interval[],
  around = (node: number): Interval[] => between(node, node),
): number | null {
  const seen = nodes.map(around)
  const limits = seen[0].map((_, i): Interval => {
    const values = seen.flatMap((bounds) => bounds[i])
    const [lowest, highest] = [Math.min(...values), Math.max(...values)]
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
