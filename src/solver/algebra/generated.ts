import { ELEMENTARY } from './elementary.ts'
import { SPECIAL } from './special.ts'

const FUNCTIONS = { ...ELEMENTARY, ...SPECIAL }
const MAX_CACHED_CHARACTERS = 8_000_000

const cache = new Map<string, unknown>()
let cachedCharacters = 0

/**
 * Compiles a function from source that holds only operators, numbers and numbered slots, never a user's text.
 * The functions are pure and are kept by their source, so the runs of a sweep share their machine code. They may call
 * the `ELEMENTARY` and `SPECIAL` functions by name.
 */
export function generated<T>(parameters: string, body: string): T {
  const key = `${parameters}\n${body}`
  if (!cache.has(key)) {
    if (cachedCharacters > MAX_CACHED_CHARACTERS) {
      cache.clear()
      cachedCharacters = 0
    }
    const source = `'use strict'\nconst {${Object.keys(FUNCTIONS)}}=elementary\nreturn (function(${parameters}){${body}\n})`
    cache.set(key, new Function('elementary', source)(FUNCTIONS))
    cachedCharacters += key.length
  }
  return cache.get(key) as T
}
