import { Hono } from 'hono'
import * as v from 'valibot'
import { refuse } from '../../jobs/errors.ts'
import { parseAxis, planOfStudy, planSweep } from '../../jobs/sweep.ts'
import { readReproduction, startReproduction } from '../../reports/reproduction.ts'
import { readOrders } from '../../reports/studies.ts'
import { checked } from '../bodies.ts'
import { caption, flag, line, sweepRequest } from '../schemas.ts'
import type { ApiEnv } from '../services.ts'

export const studies = new Hono<ApiEnv>()
  .get('/', (c) => c.json(c.env.archive.listStudies()))
  .get('/bin', (c) => c.json(c.env.archive.listStudies({ bin: true })))
  .post('/', checked('json', sweepRequest), (c) => {
    const { axes, ...request } = c.req.valid('json')
    const plan = planSweep({ ...request, axes: axes.map(({ kind, text }) => parseAxis(kind, text)) })
    return c.json({ id: c.env.jobs.startStudy(plan).id })
  })
  .post('/reproduction', checked('json', v.object({ resolved: flag, id: v.optional(line) })), (c) => {
    const { resolved, id } = c.req.valid('json')
    const stored = id === undefined ? undefined : c.env.archive.getStudy(id)
    if (stored?.kind === 'sweep') refuse(`"${stored.name}" is a sweep, not a reproduction of the paper.`)
    return c.json({ id: startReproduction(c.env.jobs, { resolved, id: stored?.id }).id })
  })
  .get('/:id', (c) => c.json(c.env.archive.getStudy(c.req.param('id'))))
  .get('/:id/orders', (c) => c.json({ orders: readOrders(c.env.archive, c.req.param('id')) }))
  .get('/:id/reproduction', (c) => c.json(readReproduction(c.env.archive, c.req.param('id'))))
  .patch('/:id', checked('json', caption), (c) => {
    c.env.archive.editStudy(c.req.param('id'), c.req.valid('json'))
    return c.json({})
  })
  .delete('/:id', (c) => {
    const { id } = c.env.archive.getStudy(c.req.param('id'))
    c.env.jobs.cancel(id)
    c.env.archive.deleteStudy(id)
    return c.json({})
  })
  .post('/:id/restore', (c) => {
    c.env.archive.restoreStudy(c.req.param('id'))
    return c.json({})
  })
  .post('/:id/resume', (c) => {
    const { archive, jobs } = c.env
    const study = archive.getStudy(c.req.param('id'))
    const { id } =
      study.kind === 'sweep' ? jobs.startStudy(planOfStudy(study)) : startReproduction(jobs, { id: study.id })
    return c.json({ id })
  })
  .post('/:id/cancel', (c) => c.json({ cancelled: c.env.jobs.cancel(c.req.param('id')) }))
