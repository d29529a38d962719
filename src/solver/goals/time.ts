import { zeros } from '../algebra/vector.ts'
import { brief, Trouble } from '../trouble.ts'
import type { GoalDefinition } from './goal.ts'

/** The time of the event at which a condition first holds. All of its adjoint comes from that event's timing. */
export const time: GoalDefinition = {
  request: ({ text, expression }) => ({ name: text, expression: () => expression, at: 'threshold', window: null }),
  answer({ time, side, reading }) {
    const adjoint = {
      weights: zeros(reading.byState.length),
      gradient: reading.byConstant && zeros(reading.byConstant.length),
      atLastEvent: side === 'between' ? undefined : { timing: 1, before: null },
    }
    return { value: time, adjoint, rate: 0 }
  },
}

export function notReached(goal: string, gap: number): Trouble {
  const distance = Number.isFinite(gap) ? `: at their closest, its two sides are at most ${brief(gap)} apart` : ''
  return new Trouble(
    'goal-not-reached',
    `The horizon ends before ${goal} is reached${distance}. Lengthen the horizon or move the threshold.`,
  )
}
