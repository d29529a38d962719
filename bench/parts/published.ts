/** The headline: the published models at five digits, as they are and with ten times the periods. */
import type { Example } from '../examples.ts'
import { table } from '../markdown.ts'
import { bestOf, type Choice, CONTENDERS, RIVALS, search, usableLadders } from '../peers/search.ts'
import type { Peer } from '../peers/trials.ts'
import { PUBLISHED, TENFOLD } from '../published.ts'
import { race, RACE_HEADER, rowsOf, speedOver } from '../race.ts'
import { chosen, type Settings } from '../settings.ts'
import type { Section, Target } from '../verdicts.ts'

const RTOL = 1e-5
/** A method is tried on the long horizon if it was within this factor of the fastest on the short one. */
const PROMISING = 1.5
/** It starts this many rungs below its setting there, and goes further down for as long as that is accurate enough. */
const RUNGS_BACK = 2
/** A run on the long horizon may take this many times the fastest on the short one. */
const LONGER = 30

const peersOf = ({ name }: Example): Peer[] => (name === 'ventricle' ? [...RIVALS, 'myokit'] : RIVALS)

function geometricMean(targets: Target[]): number | null {
  if (targets.some(({ measured }) => measured === null)) return null
  return targets.reduce((product, { measured }) => product * measured!, 1) ** (1 / targets.length)
}

export function published(settings: Settings): Section {
  const races = chosen(PUBLISHED, settings).map((example) =>
    race(example, RTOL, bestOf(peersOf(example), example, RTOL, CONTENDERS)),
  )
  const targets = races.map((each): Target => {
    const title = `\`${each.example.name}\`, against the faster peer`
    return { title, ...speedOver(each, RIVALS), bound: { atLeast: 1 }, beyond: 10 }
  })
  if (races.length === PUBLISHED.length)
    targets.push({ title: 'Their geometric mean', measured: geometricMean(targets), from: '', bound: { atLeast: 3 } })
  const note =
    'A peer that is not listed is missing, or could not reach the accuracy in the time that the search allows.'
  return { blocks: ['## Published models at `rtol` 1e-5', table(RACE_HEADER, races.flatMap(rowsOf)), note], targets }
}

function choicesFor(long: Example): Choice[] {
  const short = PUBLISHED.find(({ name }) => name === long.name)!
  const ladders = usableLadders(RIVALS, short)
  const hints = search(short, ladders, RTOL, { slack: PROMISING })
  if (hints.length === 0) return []
  for (let back = RUNGS_BACK; ; back += RUNGS_BACK) {
    const whole = hints.map(({ trial }) => ladders.find((ladder) => ladder.includes(trial))!)
    const parts = whole.map((ladder, i) => ladder.slice(Math.max(0, ladder.indexOf(hints[i].trial) - back)))
    const choices = search(long, parts, RTOL, { limit: LONGER * hints[0].cost })
    const mayGoLower = parts.some(([first], i) => first !== whole[i][0] && first === choices[0]?.trial)
    if (!mayGoLower) return choices.slice(0, 1)
  }
}

export function tenfold(settings: Settings): Section {
  const races = chosen(TENFOLD, settings).map((example) => race(example, RTOL, choicesFor(example)))
  const targets = races.map((each): Target => {
    const title = `\`${each.example.name}\`, ten times the periods`
    return { title, ...speedOver(each, RIVALS), bound: { atLeast: 10 }, beyond: 100 }
  })
  return { blocks: ['## Ten times the periods', table(RACE_HEADER, races.flatMap(rowsOf))], targets }
}
