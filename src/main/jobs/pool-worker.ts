import { check } from '../../solver/index.ts'
import type { CheckReport, Overrides } from '../../solver/types.ts'

export { runTask } from './task.ts'

export function runCheck({ modelText, overrides }: { modelText: string; overrides?: Overrides }): CheckReport {
  return check(modelText, overrides)
}
