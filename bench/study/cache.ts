import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Case } from './draw.ts'
import { computeTruth, TOLERANCES, type Truth } from './truth.ts'

const REFERENCE = join(import.meta.dirname, 'reference')
const INTEGRATOR = readdirSync(REFERENCE)
  .sort()
  .map((name) => readFileSync(join(REFERENCE, name), 'utf8'))

/** Changes with the model's text, its plain functions, the integrator or the tolerances. */
function fingerprint({ text, problem }: Case): string {
  const source = JSON.stringify([text, problem, INTEGRATOR, TOLERANCES], (_key, value: unknown) =>
    typeof value === 'function' ? String(value).replace(/\s/g, '') : value,
  )
  return createHash('sha256').update(source).digest('hex')
}

function read(file: string): (Truth & { fingerprint: string }) | null {
  try {
    return JSON.parse(readFileSync(file, 'utf8'))
  } catch {
    return null
  }
}

/** The truth of a case, from `folder` if it is there. */
export function cachedTruth(drawn: Case, folder: string): Truth {
  const file = join(folder, `${drawn.seed}.json`)
  const stored = read(file)
  if (stored?.fingerprint === fingerprint(drawn)) return { value: stored.value, uncertainty: stored.uncertainty }

  const truth = computeTruth(drawn)
  mkdirSync(folder, { recursive: true })
  writeFileSync(`${file}.${process.pid}`, JSON.stringify({ ...truth, fingerprint: fingerprint(drawn) }))
  renameSync(`${file}.${process.pid}`, file)
  return truth
}
