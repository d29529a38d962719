import type { RouteLocationRaw } from 'vue-router'

/** More runs than this cannot be told apart in one chart. A sweep's own view suits them better. */
export const MOST_COMPARED = 32

export function compareAddress(ids: string[]): RouteLocationRaw {
  return { path: '/compare', query: { run: ids } }
}
