import { formatCount, formatDuration, formatNumber, MISSING } from '../../shared/format.ts'
import { forGoal, goalLabels } from '../../shared/analysis/goals.ts'
import { shortId } from '../../shared/analysis/labels.ts'
import { resultText, roundRun } from '../../shared/analysis/result.ts'
import type { RunRow, RunSortKey } from '../../shared/records.ts'
import { formatDate } from './dates.ts'

export interface RunColumn {
  key: string
  label: string
  /** In pixels. The name takes what is left. */
  width: number
  sort?: RunSortKey
  numeric?: boolean
  text: (run: RunRow) => string
}

const RESULT_WIDTH = 224

/** With room for the arrow of the order. */
function widthOfHead(label: string): number {
  return 8 * label.length + 44
}

function numeric(key: RunSortKey, label: string, width: number, text: RunColumn['text']): RunColumn {
  return { key, sort: key, label, width, numeric: true, text }
}

export const COLUMNS: RunColumn[] = [
  { key: 'status', sort: 'status', label: 'Status', width: 128, text: (run) => run.status },
  numeric('result', 'Result', RESULT_WIDTH, (run) => resultText(run)),
  numeric('errorBar', 'Error bar', 104, (run) => roundRun(run).bar ?? MISSING),
  { key: 'goal', label: 'Goal', width: 150, text: (run) => goalLabels([run]).join(', ') },
  { key: 'modelName', sort: 'modelName', label: 'Model', width: 180, text: (run) => run.modelName },
  { key: 'method', sort: 'method', label: 'Method', width: 92, text: (run) => run.method },
  numeric('levelCount', 'Levels', 84, (run) => formatCount(run.levelCount)),
  numeric('effort', 'Effort', 112, (run) => formatCount(run.effort)),
  { key: 'periods', label: 'Marched', width: 100, numeric: true, text: (run) => formatCount(run.work.periods) },
  numeric('seconds', 'Time', 80, (run) => formatDuration(run.finishedAt ? run.seconds : null)),
  { key: 'notes', label: 'Notes', width: 220, text: (run) => run.notes },
  { key: 'id', label: 'Id', width: 100, text: (run) => shortId(run.id) },
  { key: 'createdAt', sort: 'createdAt', label: 'Created', width: 120, text: (run) => formatDate(run.createdAt) },
]

export const DEFAULT_COLUMNS = ['status', 'result', 'modelName', 'method', 'seconds', 'createdAt']
/** For a window too narrow for those. */
export const NARROW_COLUMNS = ['status', 'result', 'createdAt']

export function parameterColumn(name: string): RunColumn {
  const width = Math.max(100, widthOfHead(name))
  return numeric(`parameter:${name}`, name, width, ({ parameters }) =>
    formatNumber(Object.hasOwn(parameters, name) ? parameters[name] : null),
  )
}

export function goalColumn(label: string): RunColumn {
  return numeric(`goal:${label}`, label, Math.max(RESULT_WIDTH, widthOfHead(label)), (run) =>
    resultText(forGoal(run, label)),
  )
}
