/** Computes the published models' reference values again, by peers far tighter than any that is timed. */
import type { Example } from '../examples.ts'
import { figure, table } from '../markdown.ts'
import { call, isInstalled } from '../peers/call.ts'
import { labelOf, type Trial } from '../peers/trials.ts'
import { PUBLISHED, TENFOLD } from '../published.ts'
import { chosen, type Settings } from '../settings.ts'
import type { Section, Target } from '../verdicts.ts'

function tightTrials({ steps }: Example): Trial[] {
  return steps
    ? [1e-11, 1e-13].map((setting) => ({ peer: 'odeint', method: 'fehlberg', setting, floor: 1, located: true }))
    : [1e-10, 1e-11].map((setting) => ({ peer: 'cvode', method: 'bdf', setting, floor: 1e-3, located: true }))
}

function recompute(example: Example): { rows: string[][]; target: Target } {
  const name = [example.name, ...Object.entries(example.set ?? {}).map(([key, value]) => `${key}=${value}`)].join(' ')
  const trials = tightTrials(example).filter(({ peer }) => isInstalled(peer))
  const values = trials.map((trial) => call(example, trial, 1)!.value)
  const target = {
    title: `${name}: the distance from its reference, over what that is good to`,
    measured: values.length > 0 ? Math.abs(values.at(-1)! - example.truth) / example.within : null,
    from: `${example.truth} ± ${figure(example.within)}`,
    bound: { atMost: 1 },
  }
  return { rows: trials.map((trial, i) => [name, labelOf(trial), values[i].toPrecision(13)]), target }
}

export function references(settings: Settings): Section {
  const results = chosen([...PUBLISHED, ...TENFOLD], settings).map(recompute)
  const rows = results.flatMap(({ rows }) => rows)
  return {
    blocks: ['## Reference values', table(['model', 'setting', 'goal'], rows)],
    targets: results.map(({ target }) => target),
  }
}
