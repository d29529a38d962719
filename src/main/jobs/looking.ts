/** Marches the periods of stored runs, in one thread that remembers them and never waits behind a solve. */
import { Piscina } from 'piscina'
import type { StoredRun } from '../../shared/records.ts'
import type { Look, Sight } from '../../solver/types.ts'
import type { Archive } from '../archive/types.ts'
import { refuse } from './errors.ts'
import type { LookTask } from './view-worker.ts'
import { describeCrash, workerFile, workerLimits } from './workers.ts'

/** Short enough that a new zoom, which waits for the slice under way, still feels immediate. */
const SLICE_MS = 60
const IDLE_MS = 10 * 60_000

/** It is started on first use. While idle it keeps no process alive, so nothing has to close it. */
let thread: Piscina<LookTask, Sight> | undefined

/** Marches for about so long. If the sight is not `complete` by then, the same call goes on with it. */
export async function lookAt(archive: Archive, run: StoredRun, look: Look, milliseconds = SLICE_MS): Promise<Sight> {
  const envelope =
    archive.getEnvelope(run.id) ??
    refuse('This run has stored no envelope to march from. Run it again with the envelope method.')
  const { set, goal, addGoals } = run.options
  thread ??= new Piscina<LookTask, Sight>({
    filename: workerFile('view-worker').href,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: workerLimits(),
  }).on('error', () => {})
  const task = { modelText: run.modelText, overrides: { set, goal, addGoals }, envelope, look, milliseconds }
  return thread.run(task).catch((error: unknown) => refuse(describeCrash(error).message, 'limit-reached'))
}
