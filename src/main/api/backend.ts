import { Hono } from 'hono'
import { openArchive } from '../archive/index.ts'
import { createJobs } from '../jobs/index.ts'
import { packagePath } from '../package.ts'
import { respondWithError, type ApiError } from './errors.ts'
import { Pages } from './events.ts'
import { api } from './index.ts'
import { pageHeaders, servePage } from './page.ts'
import type { ApiEnv, Services } from './services.ts'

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
  const archive = openArchive(archivePath)
  const services: Services = { archive, jobs: createJobs(archive), pages: new Pages(), door }
  const handler = new Hono<ApiEnv>()
    .use(pageHeaders)
    .route('/', api)
    .get('*', servePage(packagePath('out', 'renderer')))
    .notFound((c) => c.json({ error: 'Twoscale has nothing at this address.' } satisfies ApiError, 404))
    .onError(respondWithError)

  return {
    fetch: (request) => handler.fetch(request, services),
    pages: services.pages,
    busy: () => services.jobs.busy(),
    async close() {
      await services.jobs.close()
      archive.close()
    },
  }
}
