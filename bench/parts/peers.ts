import { errorOf, type Example, RESONANCE, SIGMOID, textOf } from '../examples.ts'
import { duration, figure, table } from '../markdown.ts'
import { type Peer, PEERS } from '../peers/build.ts'
import { type PeerSample, peerSamples, repeat } from '../peers/measure.ts'
import { fastestWithin, frontier } from '../samples.ts'
import { inTurns, solved } from '../timing.ts'
import type { Section, Target } from '../verdicts.ts'

export const ACCURACY = 1e-8
/** Settings are searched for on a much shorter model; the best is then timed on this one. */
export const TIMING_SHORTENING = 100

/** `averaged` is the value of the averaged problem alone, which is all that plain averaging can reach. */
const HEADLINES = [
  { example: RESONANCE, atLeast: 100, averaged: 1.087040440453 },
  { example: SIGMOID, atLeast: 500, averaged: 0.592236516483 },
]

export const SHORTENING_NOTE =
  'A scaled time is from the same slow path in N times fewer periods, with slow rates N times larger, multiplied by N. ' +
  'Errors are those of a shortened model too.'

/** The fastest setting that meets the accuracy, or else the most accurate one. */
function bestSetting(peer: Peer, example: Example, averaged: number): PeerSample | undefined {
  const samples = peerSamples(peer, example) ?? []
  if (peer !== 'averaging') return fastestWithin(samples, ACCURACY) ?? frontier(samples).at(-1)
  const converged = samples.filter(({ value }) => errorOf(example, value, averaged) <= ACCURACY)
  return frontier(converged.length > 0 ? converged : samples)[0]
}

function compare({ example, atLeast, averaged }: (typeof HEADLINES)[number], whole: boolean): [string[][], Target] {
  const text = textOf(example)
  const shortening = whole ? 1 : TIMING_SHORTENING
  const { result, errorBar } = solved(text, { rtol: ACCURACY })
  const odeint = bestSetting('odeint', example, averaged)
  // Over the whole horizon a single run is long enough, and is made below.
  const { ours: seconds, theirs } = inTurns(
    () => solved(text, { rtol: ACCURACY }),
    () => (odeint && !whole ? repeat('odeint', example, odeint, shortening).seconds : 1),
  )
  const ours = ['Twoscale', `rtol 1e-8, bar ${figure((errorBar ?? NaN) / result)}`, figure(errorOf(example, result))]
  const rows = [[example.name, ...ours, duration(seconds), '1']]
  const title = `\`${example.name}\`, against Odeint`
  const target: Target = { title, measured: null, from: '', bound: { atLeast }, beyond: 1000 }

  for (const peer of Object.keys(PEERS) as Peer[]) {
    const best = bestSetting(peer, example, averaged)
    if (!best) {
      rows.push([example.name, PEERS[peer].title, 'missing', '–', '–', '–'])
      continue
    }
    const timed = peer === 'odeint' && !whole ? { ...best, seconds: theirs } : null
    const sample = timed ?? (peer === 'averaging' ? best : repeat(peer, example, best, shortening))
    const time = duration(sample.seconds) + (whole || peer === 'averaging' ? '' : ` (scaled, N = ${shortening})`)
    const ratio = sample.seconds / seconds
    rows.push([example.name, PEERS[peer].title, sample.setting, figure(sample.error), time, figure(ratio)])
    if (peer === 'odeint') Object.assign(target, { measured: ratio, from: `${time} / ${duration(seconds)}` })
  }
  return [rows, target]
}

/** Eight digits on the paper's two problems, by every solver at its best. */
export function peers(whole: boolean): Section {
  const compared = HEADLINES.map((headline) => compare(headline, whole))
  const header = ['model', 'solver', 'best setting', 'relative error', 'time', 'over Twoscale’s']
  const rows = compared.flatMap(([lines]) => lines)
  const averagingNote = 'Averaging in C++ solves the averaged problem to 1e-8 on a mesh known beforehand, with no bar.'
  return {
    blocks: ['## Eight digits', table(header, rows), whole ? averagingNote : `${SHORTENING_NOTE} ${averagingNote}`],
    targets: compared.map(([, target]) => target),
  }
}
