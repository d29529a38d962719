export interface Attempt {
  error: number
  cost: number
}

/** A coarse setting can be slow for being wild, so a ladder is given up only after this many slow rungs in a row. */
const PATIENCE = 2

/**
 * The first rung of each ladder that meets the accuracy, of those that cost at most `slack` times the cheapest; the
 * cheapest first. The ladder whose last rung was cheapest goes next, so that a poor method is soon given up.
 * `attempt` answers null where a rung costs more than the limit that it is given.
 */
export function climb<Rung, A extends Attempt>(
  ladders: Rung[][],
  attempt: (rung: Rung, limit: number) => A | null,
  { accuracy, limit, slack }: { accuracy: number; limit: number; slack: number },
): A[] {
  let open = ladders.map((rungs) => ({ rungs: [...rungs], cost: 0, slow: 0 }))
  const found: A[] = []
  while ((open = open.filter(({ rungs, slow }) => rungs.length > 0 && slow < PATIENCE)).length > 0) {
    const next = open.reduce((cheapest, each) => (each.cost < cheapest.cost ? each : cheapest))
    const result = attempt(next.rungs.shift()!, limit)
    next.cost = result ? result.cost || 0 : limit
    next.slow = !result || result.cost > limit ? next.slow + 1 : 0
    if (!result || !(result.error <= accuracy)) continue
    found.push(result)
    next.rungs = []
    limit = Math.min(limit, slack * result.cost)
  }
  return found.filter(({ cost }) => cost <= limit).sort((a, b) => a.cost - b.cost)
}
