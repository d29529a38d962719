import type { Family } from './family.ts'
import * as kinks from './kinks.ts'
import * as orbits from './orbits.ts'
import * as sizes from './sizes.ts'
import * as smooth from './smooth.ts'
import * as stiff from './stiff.ts'
import * as switches from './switches.ts'

/** Seeds take the families in turn, so one more family gives every seed a new model. */
export const FAMILIES: Family[] = [smooth, switches, kinks, stiff, sizes, orbits]
  .flatMap((group) => Object.values<Family>(group))
  .sort((a, b) => (a.name < b.name ? -1 : 1))

export const familyOf = (seed: number): Family => FAMILIES[seed % FAMILIES.length]
