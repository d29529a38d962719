import { Hono } from 'hono'
import * as v from 'valibot'
import { checked } from '../bodies.ts'
import { line } from '../schemas.ts'
import type { ApiEnv } from '../services.ts'

const named = checked('param', v.object({ id: v.pipe(line, v.startsWith('draft')) }))
const draft = v.object({ fileName: line, modelText: v.string(), savedText: v.string(), form: v.unknown() })

export const drafts = new Hono<ApiEnv>()
  .get('/', (c) => c.json(c.env.archive.listDrafts()))
  .get('/:id', named, (c) => c.json(c.env.archive.getDraft(c.req.param('id'))))
  .put('/:id', named, checked('json', draft), (c) => {
    c.env.archive.keepDraft(c.req.param('id'), c.req.valid('json'))
    return c.json({})
  })
  .delete('/:id', named, (c) => {
    c.env.archive.setSetting(c.req.param('id'), null)
    return c.json({})
  })
