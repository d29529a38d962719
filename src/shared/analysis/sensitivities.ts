import type { Run } from '../../solver/types.ts'
import { isNumber } from '../format.ts'

export type SensitiveRun = Pick<Run, 'parameters' | 'result' | 'errorBar' | 'sensitivities' | 'sensitivityMethod'>

export interface Sensitivity {
  name: string
  value: number
  derivative: number
  /** (p / J) dJ/dp: percent of the goal for one percent of the parameter. Null where the goal may be zero. */
  relative: number | null
}

/** The largest relative change first. */
export function rankSensitivities({ parameters, result, errorBar, sensitivities = {} }: SensitiveRun): Sensitivity[] {
  const goal = result !== null && Math.abs(result) > (errorBar ?? 0) ? result : null
  const weight = ({ value, derivative }: Sensitivity): number => Math.abs(value * derivative) || 0
  return Object.entries(sensitivities)
    .map(([name, derivative]) => {
      const value = parameters[name]
      const relative = goal !== null && isNumber(derivative) ? (value * derivative) / goal : null
      return { name, value, derivative, relative }
    })
    .sort((a, b) => weight(b) - weight(a))
}

const SOURCES = {
  adjoint: 'those of the averaged problem, from its adjoint',
  'finite-differences': 'finite differences of resolved solves',
}

/** What the derivatives of these runs are derivatives of. */
export function sensitivityNote(...runs: Pick<Run, 'sensitivityMethod'>[]): string {
  const sources = new Set(runs.map(({ sensitivityMethod = 'adjoint' }) => SOURCES[sensitivityMethod]))
  return `Derivatives are ${[...sources].join(', or ')}; the error bar does not cover them. What a parameter defines moves with it, so one that sets the period or the horizon also changes those.`
}
