import type { Archive } from '../archive/types.ts'
import type { Jobs } from '../jobs/types.ts'
import type { Pages } from './events.ts'

/** What every route finds in `c.env`. */
export interface Services {
  archive: Archive
  jobs: Jobs
  pages: Pages
  door: 'desktop' | 'browser'
}

export interface ApiEnv {
  Bindings: Services
}
