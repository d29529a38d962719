import type { Context, MiddlewareHandler } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { HTTPException } from 'hono/http-exception'
import { validator } from 'hono/validator'
import * as v from 'valibot'
import type { ApiEnv } from './services.ts'

const MB = 2 ** 20

const USUAL_LIMIT = { megabytes: 8, remedy: 'Send less at a time.' }
const LIMITS = new Map([
  ['/api/figure', { megabytes: 64, remedy: 'Export the data as CSV instead.' }],
  ['/api/import', { megabytes: 512, remedy: 'Use `twoscale import` for a file of this size.' }],
])

export const limitSize: MiddlewareHandler = (c, next) => {
  const { megabytes, remedy } = LIMITS.get(c.req.path) ?? USUAL_LIMIT
  const onError = (): never => {
    throw new HTTPException(413, { message: `This request is larger than the limit of ${megabytes} MB. ${remedy}` })
  }
  return bodyLimit({ maxSize: megabytes * MB, onError })(c, next)
}

type Checked<Target extends string, Schema extends v.GenericSchema> = MiddlewareHandler<
  ApiEnv,
  string,
  { in: Record<Target, v.InferInput<Schema>>; out: Record<Target, v.InferOutput<Schema>> }
>

/** Checks one part of a request, and gives the typed client its shape. */
export function checked<Target extends 'json' | 'query' | 'param', Schema extends v.GenericSchema>(
  target: Target,
  schema: Schema,
): Checked<Target, Schema> {
  return validator(target, (value, c) => {
    // Hono reads any other body as {}, which some routes would take for "all".
    if (target === 'json' && !c.req.header('content-type')?.startsWith('application/json'))
      throw new HTTPException(415, { message: 'Send the body as application/json.' })
    const result = v.safeParse(schema, value, { abortEarly: true })
    if (result.success) return result.output
    const [issue] = result.issues
    const message = `The request's ${v.getDotPath(issue) ?? 'body'} cannot be used. ${issue.message.slice(0, 300)}`
    throw new HTTPException(400, { message })
  }) as MiddlewareHandler
}

interface FileToSave {
  content: Uint8Array | string
  fileName: string
  mediaType: string
}

export function download(c: Context, { content, fileName, mediaType }: FileToSave): Response {
  const encoded = encodeURIComponent(fileName.toWellFormed()).replace(/['()*]/g, '_')
  return c.body(content as Uint8Array<ArrayBuffer> | string, 200, {
    'Content-Type': mediaType,
    'Content-Disposition': `attachment; filename*=UTF-8''${encoded}`,
  })
}
