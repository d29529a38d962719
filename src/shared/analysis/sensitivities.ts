import type { Run } from '../../solver/types.ts'
import { isNumber } from '../format.ts'
import { predatesEnvelope } from './methods.ts'

export type SensitiveRun = Pick<
  Run,
  'parameters' | 'result' | 'errorBar' | 'goals' | 'sensitivities' | 'sensitivityMethod'
>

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

type Derived = Pick<Run, 'goals' | 'sensitivityMethod'>

function sourceOf(run: Derived): string {
  if (run.sensitivityMethod === 'finite-differences') return 'finite differences of resolved solves'
  return `those of the ${predatesEnvelope(run) ? 'averaged problem' : 'equations as written'}, from the adjoint`
}

/** What the derivatives of these runs are derivatives of. */
export function sensitivityNote(...runs: Derived[]): string {
  const sources = new Set(runs.map(sourceOf))
  return `Derivatives are ${[...sources].join(', or ')}; the error bar does not cover them. What a parameter defines moves with it, so one that sets the period or the horizon also changes those.`
}
