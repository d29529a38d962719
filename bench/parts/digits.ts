/** Eight digits on the paper's two problems and on two more with very many periods, by every solver at its best. */
import { BUCK, type Example, RESONANCE, SIGMOID, STIFF } from '../examples.ts'
import { table } from '../markdown.ts'
import { averagingChoices } from '../peers/averaging.ts'
import { bestOf, CONTENDERS, RIVALS, timed } from '../peers/search.ts'
import { type Peer, TITLES } from '../peers/trials.ts'
import { peerRow, type Race, race, RACE_HEADER, rowsOf, speedOver } from '../race.ts'
import { chosen, type Settings } from '../settings.ts'
import type { Section, Target } from '../verdicts.ts'

export const ACCURACY = 1e-8
/** Settings are searched for on a much shorter model; the best is then timed on this one. */
export const TIMING_SHORTENING = 100

const HEADLINES: (Example & { against: Peer[]; atLeast: number; beyond: number })[] = [
  { ...RESONANCE, against: ['odeint'], atLeast: 500, beyond: 2000 },
  { ...SIGMOID, against: ['odeint'], atLeast: 622, beyond: 2000 },
  { ...BUCK, against: RIVALS, atLeast: 10, beyond: 100 },
  { ...STIFF, against: RIVALS, atLeast: 10, beyond: 100 },
]

const SCALING_NOTE = `Odeint and CVODE take the same slow path in ${TIMING_SHORTENING} times fewer periods, and their times and counts are multiplied by that. Their errors are those of a shortened model too.`
const AVERAGING_NOTE = 'Averaging in C++ solves the averaged problem to 1e-8 on a mesh known beforehand, with no bar.'

function averagingRows(race: Race): string[][] {
  const converged = averagingChoices(race.example).filter(({ ownError }) => ownError <= ACCURACY)
  const fastest = converged.sort((a, b) => a.cost - b.cost).slice(0, 1)
  return fastest.map((choice) => peerRow(race, { ...timed(race.example, choice, 1), evaluations: NaN, steps: NaN }))
}

export function digits(settings: Settings): Section {
  const rows: string[][] = []
  const targets = chosen(HEADLINES, settings).map((example): Target => {
    const { name, against, atLeast, beyond } = example
    const result = race(
      example,
      ACCURACY,
      bestOf(RIVALS, example, ACCURACY, CONTENDERS),
      settings.whole ? 1 : TIMING_SHORTENING,
    )
    rows.push(...rowsOf(result), ...averagingRows(result))
    const title = `\`${name}\` at 1e-8, against ${against.length > 1 ? 'the faster peer' : TITLES[against[0]]}`
    return { title, ...speedOver(result, against), bound: { atLeast }, beyond }
  })
  const notes = [...(settings.whole ? [] : [SCALING_NOTE]), AVERAGING_NOTE].join(' ')
  return { blocks: ['## Eight digits', table(RACE_HEADER, rows), notes], targets }
}
