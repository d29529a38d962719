import { brief, Trouble } from '../trouble.ts'
import type { GoalDefinition } from './goal.ts'

/**
 * The time of the event at which a condition first holds. Its adjoint comes from that event's timing. Where a block has
 * passed the threshold there is no event, and the goal comes the sooner the further the condition's sides have gone.
 */
export const time: GoalDefinition = {
  request: ({ text, expression }) => ({ name: text, expression: () => expression, at: 'threshold', window: null }),
  answer({ time, side, reading }) {
    const adjoint = {
      weights: reading.byState.map((slope) => 0 - slope),
      gradient: reading.byConstant && reading.byConstant.map((slope) => 0 - slope),
      atLastEvent: side === 'between' ? undefined : { timing: 1, before: null },
    }
    return { value: time, adjoint, rate: 0 }
  },
}

/** The horizon has ended before the condition of the goal with this index held. */
export class NotReached extends Trouble {
  readonly goal: number

  constructor(goal: number, message: string) {
    super('goal-not-reached', message)
    this.goal = goal
  }
}

export function notReached(text: string, gap: number, goal = 0): Trouble {
  const distance = Number.isFinite(gap) ? `: at their closest, its two sides are at most ${brief(gap)} apart` : ''
  return new NotReached(
    goal,
    `The horizon ends before ${text} is reached${distance}. Lengthen the horizon or move the threshold.`,
  )
}
