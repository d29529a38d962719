import type { Context } from 'hono'
import { HTTPException } from 'hono/http-exception'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { Diagnostic } from '../../solver/types.ts'
import { ArchiveError, errorMessage, type ArchiveErrorCode } from '../archive/errors.ts'
import { RequestError } from '../jobs/errors.ts'

/** The body of every response whose status is 400 or more. `error` is meant for the user. */
export interface ApiError {
  error: string
  diagnostics?: Diagnostic[]
}

export const LOCKED_STATUS = 503

const ARCHIVE_STATUS: Record<ArchiveErrorCode, ContentfulStatusCode> = {
  foreign: 422,
  damaged: 422,
  newer: 422,
  'too-large': 413,
  'not-found': 404,
  ambiguous: 400,
  invalid: 400,
  'disk-full': 507,
  'read-only': 507,
  locked: LOCKED_STATUS,
  io: 507,
}

function describe(error: unknown): [ApiError, ContentfulStatusCode] {
  if (error instanceof RequestError) return [{ error: error.message, diagnostics: error.diagnostics }, 400]
  if (error instanceof ArchiveError) return [{ error: error.message }, ARCHIVE_STATUS[error.code]]
  if (error instanceof HTTPException) return [{ error: error.message }, error.status]
  return [{ error: `Twoscale met an error of its own: ${errorMessage(error)}. Please report it.` }, 500]
}

export function respondWithError(error: unknown, c: Context): Response {
  return c.json(...describe(error))
}
