import type { Request } from '../compile/problem.ts'
import type { Model } from '../model/index.ts'
import type { GoalKind } from '../types.ts'
import { max, min } from './extreme.ts'
import { final } from './final.ts'
import type { GoalDefinition } from './goal.ts'
import { integral } from './integral.ts'
import { mean } from './mean.ts'
import { time } from './time.ts'

export const GOALS: Record<GoalKind, GoalDefinition> = { final, integral, mean, time, max, min }

export function requestsOf(model: Model): Request[] {
  return model.goals.map((goal) => GOALS[goal.kind].request(goal, model))
}
