import type { JobEvent, RunOutcome } from '../../shared/activity.ts'
import type { RunRequest } from '../../shared/records.ts'
import { type ArchiveError, isMachineFault } from '../archive/errors.ts'
import type { Opened } from '../archive/open.ts'
import { runNameOf } from './blank-run.ts'
import type { Job } from './job.ts'
import { inOwnThread } from './own-thread.ts'
import { Solving } from './solving.ts'
import type { Report } from './task.ts'

export interface OnceOptions {
  /** Null stores nothing, and never loads SQLite. */
  archivePath: string | null
  /** Cancels the run, which keeps its finished levels. */
  signal?: AbortSignal
  onEvent?: (event: JobEvent) => void
}

/**
 * Solves one model without a pool. The solver has a thread of its own all the same, as only an idle main thread
 * hears Ctrl+C. The archive is loaded while that thread starts, and opened only once the model has been read.
 */
export async function solveOnce(request: RunRequest, options: OnceOptions): Promise<RunOutcome> {
  const { archivePath, signal, onEvent = () => {} } = options
  const solving = new Solving(inOwnThread, request)
  const cancel = (): void => solving.cancel()
  if (signal?.aborted) cancel()
  signal?.addEventListener('abort', cancel)
  const session: { opened?: Opened | ArchiveError | null; job?: Job } = {}
  try {
    const [{ Job }, open] = await Promise.all([import('./job.ts'), opener(archivePath)])
    const run = await solving.follow((report: Report) => {
      if (report.type === 'started') {
        const opened = (session.opened = open())
        const store = opened && 'connection' in opened ? opened.connection : opened
        session.job = new Job({ request, outline: report.outline }, store, onEvent)
        session.job.enqueue(cancel)
      }
      session.job?.receive(report)
    })
    return (
      (await session.job?.finish(run)) ?? { run: { ...run, name: runNameOf(request, run.model) }, storeError: null }
    )
  } catch (error) {
    solving.kill()
    throw error
  } finally {
    signal?.removeEventListener('abort', cancel)
    if (session.opened && 'connection' in session.opened) session.opened.close()
  }
}

/** A full or read-only disk does not stop the solve; a file that is refused does. */
async function opener(path: string | null): Promise<() => Opened | ArchiveError | null> {
  if (path === null) return () => null
  const { connect } = await import('../archive/open.ts')
  return () => {
    try {
      return connect(path)
    } catch (error) {
      if (isMachineFault(error)) return error
      throw error
    }
  }
}
