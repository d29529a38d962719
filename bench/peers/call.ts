/** Runs a peer once. */
import { spawnSync } from 'node:child_process'
import type { Example } from '../examples.ts'
import { lackOf, program } from './build.ts'
import { lackOfMyokit, myokitCommand } from './myokit.ts'
import { type Peer, TITLES, type Trial } from './trials.ts'

/** Its numbers are NaN where the method fails. */
export interface Outcome {
  value: number
  seconds: number
  processorSeconds: number
  evaluations: number
  jacobians: number
  steps: number
  /** The states at the horizon. */
  end: number[]
}

const present = new Map<Peer, boolean>()

/** Says once what a missing peer needs. */
export function isInstalled(peer: Peer): boolean {
  if (!present.has(peer)) {
    const lack = peer === 'myokit' ? lackOfMyokit() : lackOf(peer)
    if (lack) console.log(`${TITLES[peer]} is skipped: it needs ${lack}.\n`)
    present.set(peer, lack === null)
  }
  return present.get(peer)!
}

/** Null if it takes the processor longer than `limit` seconds; 0 is no limit. Times are not scaled. */
export function call(example: Example, trial: Trial, shortening: number, limit = 0): Outcome | null {
  const { peer, method, setting, floor, located } = trial
  const model = example.breaks ? (located ? 'located' : 'plain') : example.name
  const [command, ...args] =
    peer === 'myokit'
      ? [...myokitCommand(example), setting, floor, limit].map(String)
      : [program(peer, example), model, method, setting, floor, shortening, limit].map(String)
  const { stdout, stderr, status, signal } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity })
  if (signal === 'SIGVTALRM') return null
  // Odeint aborts where it finds no step.
  if (status !== 0 && signal !== 'SIGABRT') throw new Error(`${TITLES[peer]} ended with ${signal ?? status}. ${stderr}`)
  const line = stdout.trim().split('\n').at(-1)!
  const numbers = status === 0 ? line.split(' ').map(Number) : new Array<number>(6).fill(NaN)
  const [value, seconds, processorSeconds, evaluations, jacobians, steps, ...end] = numbers
  return { value, seconds, processorSeconds, evaluations, jacobians, steps, end }
}
