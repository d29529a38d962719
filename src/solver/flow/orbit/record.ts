import { zeros } from '../../algebra/vector.ts'
import { interpolateStep } from '../stepping/implicit.ts'
import type { OrbitRecord } from '../../types.ts'
import type { Orbit } from './orbit.ts'

const ORBITS_PER_PATH = 16
const POINTS_PER_PERIOD = 72
/** Past this many values, an orbit is thinned, so that large systems do not swell the archive. */
const MAX_VALUES = 12_000

/** Samples an orbit for plotting: its nodes, both sides of each jump, and enough between to look smooth. */
export function recordOrbit({ chain, start }: Orbit, time: number): OrbitRecord {
  const { size, problem } = chain.system
  const record: OrbitRecord = { time, phases: [], fast: Array.from({ length: size }, () => []) }
  const add = (phase: number, states: ArrayLike<number>): void => {
    record.phases.push(phase)
    for (let k = 0; k < size; k++) record.fast[k].push(states[k])
  }
  const points = Math.max(24, Math.min(POINTS_PER_PERIOD, MAX_VALUES / Math.max(1, size)))
  const between = zeros(size)
  const stride = Math.ceil(chain.stepCount / (4 * points))
  for (let n = 0, e = 0; n < chain.stepCount; n++) {
    const { step } = chain.steps[n]
    const { t, h } = step
    let atEvent = false
    for (; e < chain.events.length && chain.events[e].position === n; e++) {
      atEvent = true
      if (chain.events[e].happening.event.kind === 'kick') add(t, chain.events[e].happening.states)
    }
    if (n % stride !== 0 && !atEvent) continue
    add(t, step.start)
    const inner = Math.round((points * h) / problem.period)
    for (let i = 1; i < inner; i++) {
      interpolateStep(chain.tableau, step, i / inner, between, 0)
      add(t + (h * i) / inner, between)
    }
  }
  add(problem.period, start)
  return record
}

/** Keeps orbits spread over a path, from those that it is shown in order of time. */
export class OrbitAlbum {
  readonly orbits: OrbitRecord[] = []
  private readonly end: number

  constructor(end: number) {
    this.end = end
  }

  wants(time: number): boolean {
    const last = this.orbits.at(-1)?.time ?? -Infinity
    return time > last && (time >= this.end || time >= last + this.end / ORBITS_PER_PATH)
  }

  offer(orbit: Orbit, time: number): OrbitRecord | null {
    if (!this.wants(time)) return null
    this.orbits.push(recordOrbit(orbit, time))
    return this.orbits.at(-1)!
  }
}
