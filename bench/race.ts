/** Twoscale against the peers on one model, at one accuracy. */
import { errorOf, type Example, textOf } from './examples.ts'
import { count, duration, figure } from './markdown.ts'
import { type Choice, CLOSE, type Timed, timed } from './peers/search.ts'
import { labelOf, type Peer, TITLES, type Trial } from './peers/trials.ts'
import { inTurns, solved } from './timing.ts'
import type { Target } from './verdicts.ts'

export interface Race {
  example: Example
  ours: ReturnType<typeof solved>
  seconds: number
  /** The best of each, fastest first. */
  peers: Timed[]
}

export const RACE_HEADER = ['model', 'solver', 'setting', 'error', 'evaluations', 'steps', 'time', 'over Twoscale’s']

const firstOfEach = <T extends { trial: Trial }>(all: T[]): T[] =>
  all.filter((each) => each === all.find(({ trial }) => trial.peer === each.trial.peer))

/** The choices that may be the fastest are timed in turns with us, and the other peers once. Every answer is checked. */
export function race(example: Example, rtol: number, choices: Choice[], shortening = 1): Race {
  const text = textOf(example)
  const least = Math.min(...choices.map(({ cost }) => cost))
  const close = choices.filter(({ cost }) => cost <= CLOSE * least)
  let ours!: Race['ours']
  const { ours: seconds, theirs } = inTurns(
    () => (ours = solved(text, { rtol, set: example.set })),
    () => close.map((choice) => timed(example, choice, shortening)),
  )
  if (!(Math.abs(ours.result - example.truth) <= (ours.errorBar ?? NaN) + example.within))
    throw new Error(`${example.name} gave ${ours.result} ± ${ours.errorBar}, but its reference is ${example.truth}.`)
  const untimed = firstOfEach([...close, ...choices]).filter((choice) => !close.includes(choice))
  const others = untimed.map((choice) => timed(example, choice, shortening))
  const peers = firstOfEach([...theirs, ...others].sort((a, b) => a.seconds - b.seconds))
  for (const { trial, error } of peers)
    if (example.shortening === 1 && !(error <= rtol))
      throw new Error(`${labelOf(trial)} is now off by ${figure(error)} on ${example.name}. Delete .cache/bench.`)
  return { example, ours, seconds, peers }
}

export function peerRow({ example, seconds }: Race, peer: Timed): string[] {
  const { trial, error, evaluations, steps } = peer
  const work = [count(evaluations), count(steps), duration(peer.seconds), figure(peer.seconds / seconds)]
  return [example.name, TITLES[trial.peer], labelOf(trial), figure(error), ...work]
}

export function rowsOf(race: Race): string[][] {
  const { example, ours, seconds, peers } = race
  const { evaluations, microSteps, periods } = ours.work
  const setting = `bar ${figure((ours.errorBar ?? NaN) / ours.result)}, ${count(periods ?? NaN)} periods marched`
  const work = [count(evaluations), count(microSteps), duration(seconds), '1']
  return [
    [example.name, 'Twoscale', setting, figure(errorOf(example, ours.result)), ...work],
    ...peers.map((peer) => peerRow(race, peer)),
  ]
}

/** Our speed over that of the fastest of some peers. */
export function speedOver({ seconds, peers }: Race, among: Peer[]): Pick<Target, 'measured' | 'from'> {
  const peer = peers.find(({ trial }) => among.includes(trial.peer))
  if (!peer) return { measured: null, from: '' }
  const from = `${TITLES[peer.trial.peer]} ${duration(peer.seconds)} / ${duration(seconds)}`
  return { measured: peer.seconds / seconds, from }
}
