import { setTimeout as pause } from 'node:timers/promises'
import { Hono } from 'hono'
import { openArchive } from '../archive/index.ts'
import { RETRY_MS } from '../archive/patience.ts'
import { createJobs } from '../jobs/index.ts'
import { packagePath } from '../package.ts'
import { LOCKED_STATUS, respondWithError, type ApiError } from './errors.ts'
import { Pages } from './events.ts'
import { api } from './index.ts'
import { pageHeaders, servePage } from './page.ts'
import type { ApiEnv, Services } from './services.ts'

/** After this long the user would rather be told of a lock than go on waiting. */
const REQUEST_WAIT_MS = 10_000

/** All that a door needs. */
export interface Backend {
  /** Answers for the page's files and for the API. */
  fetch: (request: Request) => Response | Promise<Response>
  pages: Pages
  /** Whether this process has runs under way. */
  busy: () => boolean
  /** Cancels the runs under way, which keep their finished levels, and closes the archive. */
  close: () => Promise<void>
}

export function openBackend(archivePath: string, door: Services['door']): Backend {
  const archive = openArchive(archivePath, { blocking: false })
  const services: Services = { archive, jobs: createJobs(archive), pages: new Pages(), door }
  const handler = new Hono<ApiEnv>()
    .use(pageHeaders)
    .route('/', api)
    .get('*', servePage(packagePath('out', 'renderer')))
    .notFound((c) => c.json({ error: 'Twoscale has nothing at this address.' } satisfies ApiError, 404))
    .onError(respondWithError)

  /** A request that meets a lock has changed nothing, and is made again. */
  async function fetch(request: Request): Promise<Response> {
    const deadline = performance.now() + REQUEST_WAIT_MS
    for (;;) {
      const response = await handler.fetch(request.clone(), services)
      if (response.status !== LOCKED_STATUS || performance.now() > deadline) return response
      await pause(RETRY_MS)
    }
  }

  return {
    fetch,
    pages: services.pages,
    busy: () => services.jobs.busy(),
    async close() {
      await services.jobs.close()
      archive.close()
    },
  }
}
