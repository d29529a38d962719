import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Trial } from './trial.ts'
import { TOLERANCES, type Truth } from './truth.ts'

const REFERENCE = join(import.meta.dirname, 'reference')
const INTEGRATOR = readdirSync(REFERENCE)
  .sort()
  .map((name) => readFileSync(join(REFERENCE, name), 'utf8'))

/** Changes with the model's text, its plain functions, the integrator or the tolerances. */
function fingerprint({ text, source: plain }: Trial): string {
  const source = JSON.stringify([text, plain, INTEGRATOR, TOLERANCES], (_key, value: unknown) =>
    typeof value === 'function' ? String(value).replace(/\s/g, '') : value,
  )
  return createHash('sha256').update(source).digest('hex')
}

function read(file: string): { truths: Truth[]; fingerprint: string } | null {
  try {
    return JSON.parse(readFileSync(file, 'utf8'))
  } catch {
    return null
  }
}

/** The truths of a trial's goals, from `folder` if they are there. */
export function cachedTruths(drawn: Trial, folder: string): Truth[] {
  const file = join(folder, `${drawn.seed}.json`)
  const stored = read(file)
  if (stored?.fingerprint === fingerprint(drawn)) return stored.truths

  const truths = drawn.truths()
  mkdirSync(folder, { recursive: true })
  writeFileSync(`${file}.${process.pid}`, JSON.stringify({ truths, fingerprint: fingerprint(drawn) }))
  renameSync(`${file}.${process.pid}`, file)
  return truths
}
