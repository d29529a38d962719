import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runNode, weighNode } from '../child.ts'
import { duration, figure } from '../markdown.ts'
import { sideBySide } from '../timing.ts'
import type { Section } from '../verdicts.ts'

const LAUNCHER = join(import.meta.dirname, '../../bin/twoscale.js')

const HORIZONS: Record<string, string[]> = {
  '6e5 periods': [],
  '6e11 periods': ['--set', 'eps=1e-12'],
  '6e4 resolved': ['--set', 'eps=1e-5', '--method', 'resolved'],
}

/** The built command line as a whole process, with the run stored. */
export function command(): Section {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-bench-'))
  try {
    const args = [LAUNCHER, 'solve', 'resonance', '--archive', join(folder, 'runs.sqlite')]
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
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
