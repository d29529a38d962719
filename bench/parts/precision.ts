/** Time against achieved error, for every model and every solver. */
import { join } from 'node:path'
import { solve, validate } from '../../src/solver/index.ts'
import type { Run } from '../../src/solver/types.ts'
import { errorOf, type Example, EXAMPLES, textOf } from '../examples.ts'
import { duration, figure, table } from '../markdown.ts'
import { averagingChoices } from '../peers/averaging.ts'
import { isInstalled } from '../peers/call.ts'
import { bestOf, type Choice, timed } from '../peers/search.ts'
import { labelOf, type Peer, TITLES } from '../peers/trials.ts'
import { drawPanels, type Panel } from '../plot.ts'
import { PUBLISHED } from '../published.ts'
import { fastestWithin, frontier, type Sample } from '../samples.ts'
import { secondsOf, sideBySide } from '../timing.ts'
import type { Section } from '../verdicts.ts'

const IMAGE = 'docs/images/work-precision.png'
const PEERS: Peer[] = ['odeint', 'cvode', 'averaging']
const ACCURACIES = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8]
const TABULATED = [1e-3, 1e-5, 1e-7]
/** Seconds: the most for one solve of ours, and what a quick one is repeated for. */
const [TIME_LIMIT, REPEATING] = [15, 0.2]

/** The published models' references are good to about 1e-9, which leaves no room to judge 1e-8. */
const accuraciesOf = (example: Example): number[] =>
  PUBLISHED.includes(example) ? ACCURACIES.slice(0, -1) : ACCURACIES

/** Every target up to the first that is not met. */
function ourSamples(example: Example): Sample[] {
  const text = textOf(example)
  const samples: Sample[] = []
  sideBySide([() => solve(text, { rtol: ACCURACIES[0] })], 0.7)
  for (const rtol of accuraciesOf(example)) {
    let run!: Run
    const action = (): Run => (run = solve(text, { rtol, timeLimit: TIME_LIMIT }))
    const first = secondsOf(action)
    if (run.result === null || run.status !== 'converged') break
    const error = errorOf(example, run.result)
    samples.push({ error, seconds: first > REPEATING ? first : sideBySide([action], REPEATING)[0] })
  }
  return samples
}

function choicesOf(peer: Peer, example: Example): Choice[] {
  if (peer !== 'averaging') {
    const choices = accuraciesOf(example).flatMap((accuracy) => bestOf([peer], example, accuracy))
    return [...new Map(choices.map((choice) => [labelOf(choice.trial), choice])).values()]
  }
  const choices = averagingChoices(example).filter(({ error }) => error <= ACCURACIES[0])
  return frontier(
    choices.map((choice) => ({ ...choice, seconds: choice.cost })),
    2,
  )
}

function peerSamples(peer: Peer, example: Example): Sample[] {
  const shortening = peer === 'averaging' ? 1 : example.shortening
  const choices = choicesOf(peer, example)
  return choices.map((choice) => ({ error: choice.error, seconds: timed(example, choice, shortening).seconds }))
}

function measure(example: Example): Panel {
  const published = PUBLISHED.includes(example)
  const peers = PEERS.filter((peer) => isInstalled(peer) && !(published && peer === 'averaging'))
  const theirs = peers.map((peer) => ({ solver: TITLES[peer], samples: peerSamples(peer, example) }))
  const { period, horizon, goal } = validate(textOf(example)).model!
  const curves = [{ solver: 'Twoscale', samples: ourSamples(example) }, ...theirs]
  const asked = curves[0].samples.map(({ seconds }, i) => ({ error: ACCURACIES[i], seconds }))
  const periods = Math.round((goal.kind === 'time' ? example.truth : horizon!) / period)
  return { example, published, periods, curves, asked }
}

function row({ example, curves, asked }: Panel, solvers: string[], error: number): string[] {
  const samplesOf = solvers.map((name) => curves.find(({ solver }) => solver === name)?.samples)
  const times = samplesOf.map((samples) => fastestWithin(samples ?? [], error)?.seconds ?? Infinity)
  const cells = times.map((seconds, i) => {
    if (seconds === Infinity) return samplesOf[i] ? 'not reached' : '–'
    return seconds === Math.min(...times) ? `**${duration(seconds)}**` : duration(seconds)
  })
  const certified = asked.find((sample) => sample.error === error)
  return [example.name, figure(error), certified ? duration(certified.seconds) : 'not reached', ...cells]
}

export async function precision(): Promise<Section> {
  const panels = [...PUBLISHED, ...EXAMPLES].map(measure)
  const solvers = ['Twoscale', ...PEERS.filter(isInstalled).map((peer) => TITLES[peer])]
  await drawPanels(panels, solvers, join(import.meta.dirname, '../..', IMAGE))
  const header = ['model', 'error', 'Twoscale, bar that small', ...solvers]
  const rows = panels.flatMap((panel) => TABULATED.map((error) => row(panel, solvers, error)))
  const note = `First the time at that rtol, then each solver’s fastest run that achieves the relative error. Twoscale has ${TIME_LIMIT} s for each target. ${IMAGE} has the curves, and says which times are scaled.`
  return { blocks: ['## Time against error', table(header, rows), note] }
}
