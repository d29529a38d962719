/** All that the page can ask. It imports `Api` as a type and calls it through `hc<Api>('/')`. */
import { Hono } from 'hono'
import { limitSize } from './bodies.ts'
import { comparisons } from './routes/comparisons.ts'
import { drafts } from './routes/drafts.ts'
import { files } from './routes/files.ts'
import { runs } from './routes/runs.ts'
import { studies } from './routes/studies.ts'
import { workbench } from './routes/workbench.ts'
import type { ApiEnv } from './services.ts'

export const api = new Hono<ApiEnv>()
  .basePath('/api')
  .use(limitSize, (c, next) => {
    c.header('Cache-Control', 'no-store')
    return next()
  })
  .route('/', workbench)
  .route('/', files)
  .route('/drafts', drafts)
  .route('/runs', runs)
  .route('/studies', studies)
  .route('/comparisons', comparisons)

export type Api = typeof api
export type { ApiError } from './errors.ts'
export type { AppEvent, MenuCommand } from './events.ts'
