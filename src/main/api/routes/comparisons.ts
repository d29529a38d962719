import { Hono } from 'hono'
import { checked } from '../bodies.ts'
import { comparison } from '../schemas.ts'
import type { ApiEnv } from '../services.ts'

export const comparisons = new Hono<ApiEnv>()
  .get('/', (c) => c.json(c.env.archive.listComparisons()))
  .post('/', checked('json', comparison), (c) => c.json(c.env.archive.saveComparison(c.req.valid('json'))))
  .get('/:id', (c) => c.json(c.env.archive.getComparison(c.req.param('id'))))
  .delete('/:id', (c) => {
    c.env.archive.deleteComparison(c.req.param('id'))
    return c.json({})
  })
