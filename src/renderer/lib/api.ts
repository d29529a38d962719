import { hc } from 'hono/client'
import type { Api, ApiError } from '../../main/api/index.ts'

export const NO_SERVER =
  'Twoscale does not answer. If it was stopped, start it again and open the address that it prints.'

export class NotFound extends Error {}

/** A request stays open until its body is read, which a caller with no use for the answer would never do. */
async function fetchWhole(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(input, init)
  return new Response(await response.arrayBuffer(), response)
}

/** Rejects with a message for the user, so that no caller has to look at a status. */
async function fetchOrExplain(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const response = await fetchWhole(input, init).catch((error: unknown) => {
    throw init?.signal?.aborted ? error : new Error(NO_SERVER)
  })
  if (response.ok) return response
  const { error }: ApiError = await response.json().catch(() => ({ error: NO_SERVER }))
  throw response.status === 404 ? new NotFound(error) : new Error(error)
}

export const { api } = hc<Api>('/', { fetch: fetchOrExplain })

export async function read<T>(response: Promise<{ json: () => Promise<T> }>): Promise<T> {
  return (await response).json()
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
