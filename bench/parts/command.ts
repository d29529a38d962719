import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runNode, weighNode } from '../child.ts'
import { textOf } from '../examples.ts'
import { duration, figure } from '../markdown.ts'
import { VENTRICLE } from '../published.ts'
import { inTurns, secondsOf, sideBySide, solved } from '../timing.ts'
import type { Section } from '../verdicts.ts'

const LAUNCHER = join(import.meta.dirname, '../../bin/twoscale.js')

const HORIZONS: Record<string, string[]> = {
  '6e5 periods': [],
  '6e11 periods': ['--set', 'eps=1e-12'],
  '6e4 resolved': ['--set', 'eps=1e-5', '--method', 'resolved'],
}

/** Gives `measure` the arguments of a Node process that solves an example by the built command line and stores the run. */
function solving(example: string, measure: (args: string[]) => Section): Section {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-bench-'))
  try {
    return measure([LAUNCHER, 'solve', example, '--archive', join(folder, 'runs.sqlite')])
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** What starting, compiling and storing add to a solve. Both sides take the default accuracy. */
export function overhead(): Section {
  return solving(VENTRICLE.name, (args) => {
    const { ours: warm, theirs } = inTurns(
      () => solved(textOf(VENTRICLE), {}),
      () => [{ seconds: secondsOf(() => runNode(args)) }],
    )
    const [{ seconds }] = theirs
    const title = 'A whole `twoscale solve ventricle` over the warm solve'
    const from = `${duration(seconds)} / ${duration(warm)}`
    return { targets: [{ title, measured: seconds / warm, from, bound: { atMost: 2 } }] }
  })
}

export function command(): Section {
  return solving('resonance', (args) => {
    const [ours, empty] = sideBySide([() => runNode(args), () => runNode(['-e', ''])], 5)
    const peaks = Object.values(HORIZONS).map((more) => weighNode([...args, ...more]).megabytes)
    const peaksText = Object.keys(HORIZONS).map((horizon, i) => `${figure(peaks[i])} MB for ${horizon}`)
    const time = {
      title: '`twoscale solve resonance` over an empty Node process',
      measured: ours / empty,
      from: `${duration(ours)} / ${duration(empty)}`,
    }
    const memory = { title: 'Peak memory of that process', measured: Math.max(...peaks), from: peaksText.join(', ') }
    return {
      targets: [
        { ...time, bound: { atMost: 8 }, beyond: 3 },
        { ...memory, bound: { atMost: 200 }, unit: ' MB' },
      ],
    }
  })
}
