import type { Family } from './families/family.ts'
import * as kinks from './families/kinks.ts'
import * as orbits from './families/orbits.ts'
import * as sizes from './families/sizes.ts'
import * as smooth from './families/smooth.ts'
import * as stiff from './families/stiff.ts'
import * as switches from './families/switches.ts'
import * as bifurcations from './hard/bifurcations.ts'
import * as circuits from './hard/circuits.ts'
import * as clocks from './hard/clocks.ts'
import * as doses from './hard/doses.ts'
import * as organisms from './hard/organisms.ts'
import * as resets from './hard/resets.ts'
import * as spans from './hard/spans.ts'
import * as thresholds from './hard/thresholds.ts'
import type { HardFamily } from './hard/family.ts'
import * as events from './stress/events.ts'
import * as expansion from './stress/expansion.ts'
import * as paths from './stress/paths.ts'
import * as starts from './stress/starts.ts'

/** The suites whose families have slow and fast states, and leave the goal and the horizon to `drawCase`. */
export type SplitSuite = 'ordinary' | 'stress'
export type Suite = SplitSuite | 'hard'

const byName = <T extends { name: string }>(...groups: Record<string, T>[]): T[] =>
  groups.flatMap((group) => Object.values(group)).sort((a, b) => (a.name < b.name ? -1 : 1))

/**
 * `ordinary` has what users' models have. `stress` is built to break the assumptions of averaging's estimate.
 * `hard` has what freezing the slow states gets wrong, and every kind of jump and goal.
 */
export const SUITES: Record<SplitSuite, Family[]> & { hard: HardFamily[] } = {
  ordinary: byName(smooth, switches, kinks, stiff, sizes, orbits),
  stress: byName(expansion, paths, events, starts).map((family) => ({ smallestEps: 5e-5, ...family })),
  hard: byName(thresholds, bifurcations, circuits, resets, organisms, clocks, doses, spans),
}

/** Seeds take the families in turn, so one more family gives every seed of its suite a new model. */
export const familyOf = <S extends Suite>(seed: number, suite: S): (typeof SUITES)[S][number] =>
  SUITES[suite][seed % SUITES[suite].length]
