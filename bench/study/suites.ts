import type { Family } from './families/family.ts'
import * as kinks from './families/kinks.ts'
import * as orbits from './families/orbits.ts'
import * as sizes from './families/sizes.ts'
import * as smooth from './families/smooth.ts'
import * as stiff from './families/stiff.ts'
import * as switches from './families/switches.ts'
import * as events from './stress/events.ts'
import * as expansion from './stress/expansion.ts'
import * as paths from './stress/paths.ts'
import * as starts from './stress/starts.ts'

export type Suite = 'ordinary' | 'stress'

const byName = (...groups: Record<string, Family>[]): Family[] =>
  groups.flatMap((group) => Object.values(group)).sort((a, b) => (a.name < b.name ? -1 : 1))

/** `ordinary` has what users' models have. `stress` is built to break the estimate's assumptions. */
export const SUITES: Record<Suite, Family[]> = {
  ordinary: byName(smooth, switches, kinks, stiff, sizes, orbits),
  stress: byName(expansion, paths, events, starts).map((family) => ({ smallestEps: 5e-5, ...family })),
}

/** Seeds take the families in turn, so one more family gives every seed of its suite a new model. */
export const familyOf = (seed: number, suite: Suite): Family => SUITES[suite][seed % SUITES[suite].length]
