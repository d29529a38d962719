import { Hono } from 'hono'
import * as v from 'valibot'
import { rerunRequest } from '../../../shared/records.ts'
import { lookAt } from '../../jobs/looking.ts'
import { checked } from '../bodies.ts'
import { ids, look, runEdit, runFilter, runQuery, runRequest } from '../schemas.ts'
import type { ApiEnv } from '../services.ts'

const selection = checked('json', v.object({ ids }))
const someOrAll = checked('json', v.strictObject({ ids: v.optional(ids) }))

export const runs = new Hono<ApiEnv>()
  .post('/', checked('json', runRequest), async (c) => {
    const { id } = await c.env.jobs.submit(c.req.valid('json'))
    return c.json({ id })
  })
  .patch('/', checked('json', v.object({ ids, edit: runEdit })), (c) => {
    const { ids, edit } = c.req.valid('json')
    c.env.archive.editRuns(ids, edit)
    return c.json({})
  })
  .post('/query', checked('json', runQuery), (c) => c.json(c.env.archive.queryRuns(c.req.valid('json'))))
  .post('/ids', checked('json', runFilter), (c) => c.json(c.env.archive.runIds(c.req.valid('json'))))
  .get('/facets', (c) => c.json(c.env.archive.facets()))
  .get('/bin/facets', (c) => c.json(c.env.archive.facets({ bin: true })))
  .post('/bin', selection, (c) => {
    c.env.archive.deleteRuns(c.req.valid('json').ids)
    return c.json({})
  })
  .post('/restore', selection, (c) => {
    c.env.archive.restoreRuns(c.req.valid('json').ids)
    return c.json({})
  })
  // Without ids, these two are of the whole bin.
  .post('/dependents', someOrAll, (c) => c.json(c.env.archive.dependents(c.req.valid('json').ids)))
  .post('/purge', someOrAll, (c) => c.json({ runs: c.env.archive.emptyBin(c.req.valid('json').ids) }))
  .get('/:id', (c) => c.json(c.env.archive.getRun(c.req.param('id'))))
  // Levels count from 0.
  .get('/:id/levels/:level', (c) => {
    const { id, level } = c.req.param()
    return c.json(c.env.archive.getDetail(id, level === 'partial' ? level : Number(level)))
  })
  .post('/:id/look', checked('json', look), async (c) => {
    const { archive } = c.env
    return c.json(await lookAt(archive, archive.getRun(c.req.param('id')), c.req.valid('json')))
  })
  .post('/:id/rerun', async (c) => {
    const { id } = await c.env.jobs.submit(rerunRequest(c.env.archive.getRun(c.req.param('id'))))
    return c.json({ id })
  })
  .post('/:id/cancel', (c) => c.json({ cancelled: c.env.jobs.cancel(c.req.param('id')) }))
