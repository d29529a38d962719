import { spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Example } from '../examples.ts'
import { cachePath, sourceOf } from './cache.ts'
import { emitCpp } from './emit-cpp.ts'
import { sundialsFlags } from './sundials.ts'

export type CompiledPeer = 'odeint' | 'cvode' | 'averaging'

const BOOST = { header: 'boost/version.hpp', debian: 'libboost-dev', flags: (): string[] => [] }
const NEEDS: Record<CompiledPeer, typeof BOOST> = {
  odeint: BOOST,
  cvode: { header: 'cvode/cvode.h', debian: 'libsundials-dev', flags: sundialsFlags },
  averaging: BOOST,
}

/** The drivers tell a failed run by its infinities, so those are kept. */
const FLAGS = ['-std=c++17', '-O3', '-march=native', '-ffast-math', '-fno-finite-math-only', '-DNDEBUG']

/** All that a peer's program is made from, but for an emitted model. */
export const recipeOf = (peer: CompiledPeer): string[] => [
  ...FLAGS,
  ...NEEDS[peer].flags(),
  ...[`${peer}.cpp`, 'driver.hpp', 'models.hpp', ...(peer === 'odeint' ? ['roots.hpp'] : [])].map(sourceOf),
]

/** What has to be installed before a peer can be built, or null. */
export function lackOf(peer: CompiledPeer): string | null {
  const { header, debian, flags } = NEEDS[peer]
  const { status } = spawnSync('g++', ['-x', 'c++', '-fsyntax-only', '-', ...flags()], {
    input: `#include <${header}>\n`,
  })
  return status === 0 ? null : `g++ and ${debian}`
}

/** The path of a peer's program for an example, compiled if its sources have changed. */
export function program(peer: CompiledPeer, example: Example): string {
  const emitted = example.breaks ? emitCpp(example) : null
  const path = cachePath(emitted ? `${peer}-${example.name}` : peer, [recipeOf(peer), emitted])
  if (existsSync(path)) return path

  if (emitted) writeFileSync(`${path}.hpp`, emitted)
  const sources = [...(emitted ? [`-DEMITTED="${path}.hpp"`] : []), join(import.meta.dirname, `${peer}.cpp`)]
  const { status, stderr } = spawnSync('g++', [...FLAGS, ...sources, '-o', path, ...NEEDS[peer].flags()])
  if (status !== 0) throw new Error(`${peer}.cpp does not compile. ${/.*(error|cannot find).*/.exec(`${stderr}`)?.[0]}`)
  return path
}
