import { join } from 'node:path'
import { solve } from '../../src/solver/index.ts'
import { errorOf, type Example, EXAMPLES, textOf } from '../examples.ts'
import { duration, figure, table } from '../markdown.ts'
import { type Peer, PEERS } from '../peers/build.ts'
import { peerSamples } from '../peers/measure.ts'
import { drawPanels, type Panel } from '../plot.ts'
import { fastestWithin, type Sample } from '../samples.ts'
import { sideBySide } from '../timing.ts'
import type { Section } from '../verdicts.ts'
import { SHORTENING_NOTE } from './peers.ts'

const IMAGE = 'docs/images/work-precision.png'
const TARGETS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8]
const TABULATED = [1e-4, 1e-8]
const TIME_LIMIT = 15

/** Every target up to the first that is not met. */
function ourSamples(example: Example): Sample[] {
  const text = textOf(example)
  const samples: Sample[] = []
  sideBySide([() => solve(text, { rtol: TARGETS[0] })], 1)
  for (const rtol of TARGETS) {
    const run = solve(text, { rtol, timeLimit: TIME_LIMIT })
    if (run.result === null || run.status !== 'converged') break
    const seconds = run.seconds > 0.4 ? run.seconds : sideBySide([() => solve(text, { rtol })], 0.4)[0]
    samples.push({ setting: String(rtol), value: run.result, error: errorOf(example, run.result), seconds })
  }
  return samples
}

function measure(example: Example): Panel {
  const theirs = (Object.keys(PEERS) as Peer[]).map((peer) => ({
    solver: PEERS[peer].title,
    samples: peerSamples(peer, example),
  }))
  return { example, curves: [{ solver: 'Twoscale', samples: ourSamples(example) }, ...theirs] }
}

function row({ example, curves }: Panel, error: number): string[] {
  const times = curves.map(({ samples }) => fastestWithin(samples ?? [], error)?.seconds ?? Infinity)
  const cells = curves.map(({ samples }, i) => {
    if (times[i] === Infinity) return samples ? 'not reached' : 'missing'
    return times[i] === Math.min(...times) ? `**${duration(times[i])}**` : duration(times[i])
  })
  const certified = curves[0].samples?.find(({ setting }) => setting === String(error))
  const withBar = certified ? duration(certified.seconds) : 'not reached'
  return [example.name, figure(error), withBar, ...cells, String(example.shortening)]
}

/** Time against achieved error, for every bundled example and every solver. */
export async function precision(): Promise<Section> {
  const panels = EXAMPLES.map(measure)
  await drawPanels(panels, join(import.meta.dirname, '../..', IMAGE))
  const header = ['model', 'error', 'Twoscale, bar that small', ...panels[0].curves.map(({ solver }) => solver), 'N']
  const rows = panels.flatMap((panel) => TABULATED.map((error) => row(panel, error)))
  const note = `First the time at that rtol, then each solver’s fastest run that achieves the relative error; ${IMAGE} has the curves. Twoscale has ${TIME_LIMIT} s for each target.`
  return {
    blocks: ['## Time against error', table(header, rows), `${note} Odeint and CVODE are scaled. ${SHORTENING_NOTE}`],
  }
}
