import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'

const FOLDER = join(import.meta.dirname, '../../.cache/bench')

export const sourceOf = (name: string): string => readFileSync(join(import.meta.dirname, name), 'utf8')

/** Where to keep what is made from `recipe` on this kind of processor. */
export function cachePath(name: string, recipe: unknown): string {
  const hash = createHash('sha256').update(JSON.stringify([cpus()[0]?.model, recipe]))
  mkdirSync(FOLDER, { recursive: true })
  return join(FOLDER, `${name}-${hash.digest('hex').slice(0, 12)}`)
}
