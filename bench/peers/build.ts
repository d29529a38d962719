import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'

export type Peer = 'odeint' | 'cvode' | 'averaging'

export const PEERS: Record<Peer, { title: string; needs: string; libraries: string[] }> = {
  odeint: { title: 'Boost.Odeint', needs: 'libboost-dev', libraries: [] },
  cvode: { title: 'CVODE', needs: 'libsundials-dev', libraries: ['-lsundials_cvode', '-lsundials_nvecserial'] },
  averaging: { title: 'Averaging in C++', needs: 'libboost-dev', libraries: [] },
}

const FLAGS = ['-std=c++17', '-O3', '-march=native', '-DNDEBUG']
const CACHE = join(import.meta.dirname, '../../.cache/bench')

const missing = new Set<Peer>()

/** The path of a peer's program, compiled if its sources have changed; null if it cannot be built here. */
export function program(peer: Peer): string | null {
  const sources = [`${peer}.cpp`, 'driver.hpp', 'models.hpp'].map((name) => join(import.meta.dirname, name))
  const recipe = JSON.stringify([FLAGS, cpus()[0]?.model, sources.map((source) => readFileSync(source, 'utf8'))])
  const path = join(CACHE, `${peer}-${createHash('sha256').update(recipe).digest('hex').slice(0, 12)}`)
  if (existsSync(path)) return path
  if (missing.has(peer)) return null

  mkdirSync(CACHE, { recursive: true })
  const { title, needs, libraries } = PEERS[peer]
  const { status, error, stderr } = spawnSync('g++', [...FLAGS, sources[0], '-o', path, ...libraries])
  if (status === 0) return path
  const cause = error?.message ?? /.*(error|cannot find).*/.exec(String(stderr))?.[0]
  console.error(`${title} is missing: it needs g++ and ${needs}. ${cause ?? ''}`)
  missing.add(peer)
  return null
}
