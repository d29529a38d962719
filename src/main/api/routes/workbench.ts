import { Hono } from 'hono'
import { streamSSE } from 'hono/streaming'
import * as v from 'valibot'
import { listExamples } from '../../examples.ts'
import { VERSION } from '../../package.ts'
import { checked } from '../bodies.ts'
import type { AppEvent } from '../events.ts'
import { line, model, overrides } from '../schemas.ts'
import type { ApiEnv } from '../services.ts'

/** What the page needs beside the archive's records. */
export const workbench = new Hono<ApiEnv>()
  .get('/about', (c) => c.json({ version: VERSION, archive: c.env.archive.path, door: c.env.door }))
  .get('/examples', (c) => c.json(listExamples()))
  .get('/queue', (c) => c.json(c.env.jobs.state()))
  .post('/check', checked('json', v.object({ ...model.entries, overrides: v.optional(overrides) })), async (c) => {
    const { modelText, overrides } = c.req.valid('json')
    return c.json(await c.env.jobs.preview(modelText, overrides, c.req.raw.signal))
  })
  // A browser's own storage belongs to a port, and the port changes from one start to the next.
  .get('/settings/:key', (c) => c.json({ value: c.env.archive.getSetting(c.req.param('key')) }))
  .put('/settings/:key', checked('json', v.object({ value: v.unknown() })), (c) => {
    c.env.archive.setSetting(c.req.param('key'), c.req.valid('json').value)
    return c.json({})
  })
  // How `twoscale MODEL` hands its file to a page that is open in a browser.
  .post('/open', checked('json', v.object({ modelText: v.string(), fileName: line })), (c) => {
    const opened = c.env.pages.count > 0
    c.env.pages.send({ type: 'open-model', ...c.req.valid('json') })
    return c.json({ opened })
  })
  .get('/events', (c) =>
    streamSSE(c, async (stream) => {
      const send = (event: AppEvent): void => void stream.writeSSE({ data: JSON.stringify(event) })
      send({ type: 'connected', queue: c.env.jobs.state() })
      const stops = [c.env.jobs.subscribe(send), c.env.pages.join(send)]
      // Cancelling the stream is the only sign of a closed page that both doors give.
      await new Promise<void>((resolve) => stream.onAbort(resolve))
      for (const stop of stops) stop()
    }),
  )
