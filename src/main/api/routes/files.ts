import { Hono } from 'hono'
import * as v from 'valibot'
import { FIGURE_FORMATS, REPORT_FORMATS } from '../../../shared/report/types.ts'
import { checked, download } from '../bodies.ts'
import { figure } from '../figure-schema.ts'
import { ids, line, lines, notes, view } from '../schemas.ts'
import type { ApiEnv } from '../services.ts'

const reportRequest = v.object({
  /** Of runs, or of one study or saved comparison. */
  ids: v.pipe(ids, v.nonEmpty()),
  format: v.picklist(REPORT_FORMATS),
  title: v.optional(line),
  notes: v.optional(notes),
  sections: v.optional(lines),
  reference: v.optional(v.number()),
  referenceRun: v.optional(line),
  view: v.optional(view),
})

const figureRequest = v.object({
  figure,
  format: v.picklist(FIGURE_FORMATS),
  theme: v.optional(v.picklist(['light', 'dark'])),
})

/** Files travel as bytes in both directions: no route takes a path. The renderers are slow to load, hence `import()`. */
export const files = new Hono<ApiEnv>()
  .post('/report', checked('json', reportRequest), async (c) => {
    const { renderReport } = await import('../../reports/index.ts')
    return download(c, await renderReport(c.env.archive, c.req.valid('json')))
  })
  .post('/figure', checked('json', figureRequest), async (c) => {
    const { renderFigure } = await import('../../reports/index.ts')
    const { figure, format, theme } = c.req.valid('json')
    return download(c, await renderFigure(figure, format, { theme }))
  })
  .post('/export', checked('json', v.object({ ids: v.union([v.literal('all'), ids]) })), async (c) => {
    const content = await c.env.archive.exportBytes(c.req.valid('json').ids)
    return download(c, { content, fileName: 'runs.twoscale', mediaType: 'application/octet-stream' })
  })
  // The body is the file itself. `name` only appears in messages.
  .post('/import', checked('query', v.object({ name: line })), async (c) => {
    const bytes = new Uint8Array(await c.req.arrayBuffer())
    return c.json(await c.env.archive.importBytes(bytes, c.req.valid('query').name))
  })
