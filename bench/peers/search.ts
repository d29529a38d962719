/** Finds the settings at which the peers are fastest. */
import { type Attempt, climb } from '../climb.ts'
import { errorOf, type Example } from '../examples.ts'
import { call, isInstalled, type Outcome } from './call.ts'
import { recall } from './memory.ts'
import { laddersOf, type Peer, type Trial } from './trials.ts'

/** `cost` is the processor's time when the setting was first tried. */
export interface Choice extends Attempt {
  trial: Trial
}

export interface Timed extends Outcome {
  trial: Trial
  error: number
}

/** Those that go through every period in C++. */
export const RIVALS: Peer[] = ['odeint', 'cvode']
/** The seconds that one run of the search may take, on the whole model and on a shortened one. */
export const LIMITS = { whole: 6, shortened: 1 }
/** Settings whose times were this close in the search are told apart by timing them again. */
export const CLOSE = 1.25
/** How many of those there may be for one peer. */
export const CONTENDERS = 2

/** The goal of the shortened model, from Odeint with steps to spare. */
export function shortenedTruth(example: Example): number {
  if (example.shortening === 1) return example.truth
  const trial: Trial = {
    peer: 'odeint',
    method: 'fehlberg-fixed',
    setting: example.steps![1],
    floor: 1,
    located: false,
  }
  return recall(example, trial, example.shortening)!.value
}

/** The ladders of those peers that can be used here. */
export const usableLadders = (peers: Peer[], example: Example): Trial[][] =>
  example.shortening > 1 && !isInstalled('odeint')
    ? []
    : peers.filter(isInstalled).flatMap((peer) => laddersOf(peer, example))

/** Each ladder's loosest setting that meets the accuracy, where that is the fastest or close to it; fastest first. */
export function search(
  example: Example,
  ladders: Trial[][],
  accuracy: number,
  { limit = example.shortening > 1 ? LIMITS.shortened : LIMITS.whole, slack = CLOSE } = {},
): Choice[] {
  if (ladders.length === 0) return []
  const truth = shortenedTruth(example)
  const attempt = (trial: Trial, seconds: number): Choice | null => {
    // Quick runs are repeated, which needs time too.
    const outcome = recall(example, trial, example.shortening, Math.max(seconds, 0.25))
    return outcome && { trial, error: errorOf(example, outcome.value, truth), cost: outcome.processorSeconds }
  }
  return climb(ladders, attempt, { accuracy, limit, slack })
}

/** The fastest setting of each peer that has one, and as many as `most` in all where others are close to it. */
export const bestOf = (peers: Peer[], example: Example, accuracy: number, most = 1): Choice[] =>
  peers.flatMap((peer) => search(example, usableLadders([peer], example), accuracy).slice(0, most))

/** Runs a chosen setting afresh, and scales its time and work to the whole horizon. There, its error is measured again too. */
export function timed(example: Example, { trial, error }: Omit<Choice, 'cost'>, shortening: number): Timed {
  const outcome = call(example, trial, shortening)!
  return {
    ...outcome,
    trial,
    error: shortening === 1 ? errorOf(example, outcome.value) : error,
    seconds: outcome.seconds * shortening,
    evaluations: outcome.evaluations * shortening,
    steps: outcome.steps * shortening,
  }
}
