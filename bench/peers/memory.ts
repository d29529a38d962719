/** What each setting of a peer gave when it was first tried. It guides the search, and no time from it is reported. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { type Example, textOf } from '../examples.ts'
import { recipeOf } from './build.ts'
import { cachePath, sourceOf } from './cache.ts'
import { call, type Outcome } from './call.ts'
import { SUNDIALS_PREFIX } from './sundials.ts'
import type { Trial } from './trials.ts'

/** An outcome, or the seconds after which the run was cut off. */
type Entry = Outcome | number

function fileOf(example: Example, { peer }: Trial, shortening: number): string {
  const driver =
    peer === 'myokit' ? [SUNDIALS_PREFIX, sourceOf('myokit.ts'), sourceOf('myokit_driver.py')] : recipeOf(peer)
  const emitter = example.breaks ? ['equations.ts', 'formulas.ts', 'emit-cpp.ts'].map(sourceOf) : []
  const recipe = [driver, emitter, textOf(example), example.set, example.breaks, shortening]
  return `${cachePath(`tried-${peer}-${example.name}`, recipe)}.json`
}

/** As `call`, but each setting is run only once, unless it is given longer than it had. */
export function recall(example: Example, trial: Trial, shortening: number, limit = 0): Outcome | null {
  const file = fileOf(example, trial, shortening)
  const entries: Record<string, Entry> = existsSync(file)
    ? JSON.parse(readFileSync(file, 'utf8'), (_, value) => value ?? NaN)
    : {}
  const key = [trial.method, trial.setting, trial.floor, trial.located].join(' ')
  let entry = entries[key]
  if (entry === undefined || (typeof entry === 'number' && entry < (limit || Infinity))) {
    entry = entries[key] = call(example, trial, shortening, limit) ?? limit
    writeFileSync(file, JSON.stringify(entries))
  }
  return typeof entry === 'number' ? null : entry
}
