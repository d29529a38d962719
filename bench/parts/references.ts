/** Computes the published models' reference values again, by peers far tighter than any that is timed. */
import type { Example } from '../examples.ts'
import { figure, table } from '../markdown.ts'
import { call, isInstalled } from '../peers/call.ts'
import { labelOf, type Trial } from '../peers/trials.ts'
import { PUBLISHED, TENFOLD } from '../published.ts'
import { chosen, type Settings } from '../settings.ts'
import type { Section, Target } from '../verdicts.ts'

const tight = (peer: Trial['peer'], method: string, settings: number[], floor = 1): Trial[] =>
  settings.map((setting) => ({ peer, method, setting, floor, located: true }))

/** By model: a tight setting and a tighter one, whose difference bounds the error of the second. */
const TRIALS: Record<string, Trial[]> = {
  ventricle: tight('cvode', 'bdf', [1e-8, 1e-9], 1e-3),
  battery: tight('odeint', 'rk4-fixed', [1100, 1400]),
  ratchet: tight('odeint', 'cash-karp', [1e-10, 1e-12]),
  'sea-ice': tight('odeint', 'cash-karp', [1e-10, 1e-12]),
  plaque: tight('odeint', 'rk4-fixed', [48, 96]),
}

function recompute(example: Example): { rows: string[][]; target: Target } {
  const name = [example.name, ...Object.entries(example.set ?? {}).map(([key, value]) => `${key}=${value}`)].join(' ')
  const trials = TRIALS[example.name].filter(({ peer }) => isInstalled(peer))
  const values = trials.map((trial) => call(example, trial, 1)!.value)
  console.error(`(${name}: ${values.join(', ')})`)
  const uncertainty = example.within + Math.abs(values[1] - values[0])
  const target = {
    title: `${name}: the distance from its reference, over the uncertainty of both`,
    measured: values.length > 0 ? Math.abs(values[1] - example.truth) / uncertainty : null,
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
