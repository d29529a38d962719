/** The worker's half of a solve. */
import type { MessagePort } from 'node:worker_threads'
import { solve, validate } from '../../solver/index.ts'
import type { Level, Progress, Run, SolveOptions } from '../../solver/types.ts'
import { type DetailRows, toRows } from '../archive/detail-rows.ts'
import type { Outline } from '../archive/recording.ts'

export interface SolveTask {
  modelText: string
  options: SolveOptions
  /** All of a run's messages use this one port, which keeps them in order. */
  port: MessagePort
  /** Set to 1 to cancel. It is shared memory, because a busy worker reads no messages. */
  stop: Int32Array
}

export type Report =
  | { type: 'started'; outline: Outline }
  | { type: 'progress'; progress: Progress }
  | { type: 'level'; level: Level; detail: DetailRows }
  | { type: 'partial'; detail: DetailRows }

export type TaskMessage = Report | { type: 'done'; run: Run }

export function runTask({ modelText, options, port, stop }: SolveTask): void {
  const send = (message: TaskMessage): void => port.postMessage(message)
  const { model, parameters, diagnostics } = validate(modelText, options)
  if (diagnostics.every(({ severity }) => severity !== 'error'))
    send({ type: 'started', outline: { model, parameters } })
  const run = solve(modelText, options, {
    onProgress: (progress) => send({ type: 'progress', progress }),
    onLevel: (level, detail) => send({ type: 'level', level, detail: toRows(detail) }),
    onPartial: (detail) => send({ type: 'partial', detail: toRows(detail) }),
    shouldStop: () => Atomics.load(stop, 0) !== 0,
  })
  send({ type: 'done', run })
}
