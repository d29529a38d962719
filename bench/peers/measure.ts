import { spawnSync } from 'node:child_process'
import { errorOf, type Example } from '../examples.ts'
import { ladder, type Sample } from '../samples.ts'
import { type Peer, program } from './build.ts'

interface Trial {
  method: string
  setting: number
  label: string
}

export interface PeerSample extends Sample {
  trial: Trial
}

const TOLERANCES = Array.from({ length: 21 }, (_, i) => Number((10 ** (-3 - i / 2)).toPrecision(1)))
/** A method's ladder ends once it has passed this error, or a run takes this long before scaling. */
const ENOUGH = { error: 3e-9, seconds: 0.5 }

const byTolerance = (method: string, title: string): Trial[] =>
  TOLERANCES.map((setting) => ({ method, setting, label: `${title}, tolerance ${setting.toExponential()}` }))

const bySteps = (method: string, title: string, steps: number[]): Trial[] =>
  steps.map((setting) => ({ method, setting, label: `${title}, ${setting} steps a period` }))

/** For each of a peer's methods, its settings from loose to tight. */
function ladders(peer: Peer, { name, steps: [fewest, plenty] }: Example): Trial[][] {
  if (peer === 'odeint')
    return [
      bySteps('fehlberg-fixed', 'Fehlberg 7(8)', ladder(fewest, plenty, 1.12)),
      bySteps('rk4-fixed', 'Runge–Kutta 4', ladder(2 * fewest, 4 * plenty, 1.25)),
      byTolerance('fehlberg', 'Fehlberg 7(8)'),
      name === 'stiff' ? byTolerance('rosenbrock', 'Rosenbrock 4') : [],
    ]
  if (peer === 'cvode')
    return [
      name === 'stiff' ? [] : byTolerance('adams', 'Adams, fixed point'),
      byTolerance('adams-newton', 'Adams, Newton'),
      byTolerance('bdf', 'BDF'),
    ]
  const microSteps = ladder(fewest, Math.max(fewest, plenty / 3), 1.25)
  const macroTolerances = name === 'stiff' ? ['1e-3'] : ['1e-3', '1e-5', '1e-7', '1e-9']
  return macroTolerances.map((tolerance) => bySteps(tolerance, `macro tolerance ${tolerance}`, microSteps))
}

/** NaN where the method fails or hangs at this setting. */
function call(
  path: string,
  example: Example,
  trial: Omit<Trial, 'label'>,
  shortening: number,
  timeout = 2000,
): [number, number] {
  const args = [example.name, trial.method, String(trial.setting), String(shortening)]
  const { stdout, status } = spawnSync(path, args, { encoding: 'utf8', timeout })
  const [value, seconds] = status === 0 ? stdout.split(' ').map(Number) : [NaN, NaN]
  return [value, seconds]
}

/** The goal of the shortened model, from Odeint with steps to spare; null without Odeint. */
export function shortenedTruth(example: Example): number | null {
  if (example.shortening === 1) return example.truth
  const path = program('odeint')
  return path
    ? call(path, example, { method: 'fehlberg-fixed', setting: example.steps[1] }, example.shortening)[0]
    : null
}

/** A coarse mesh can cancel the averaging error by luck, so its own error, against the finest run, is added instead. */
function withoutCancelling(example: Example, samples: PeerSample[]): PeerSample[] {
  const finest = samples.reduce((best, sample) => (sample.trial.setting >= best.trial.setting ? sample : best))
  return samples.map((sample) => ({ ...sample, error: finest.error + errorOf(example, sample.value, finest.value) }))
}

function measure(peer: Peer, example: Example): PeerSample[] | null {
  const path = program(peer)
  // The cost of averaging does not depend on the horizon.
  const shortening = peer === 'averaging' ? 1 : example.shortening
  const truth = shortening === 1 ? example.truth : shortenedTruth(example)
  if (path === null || truth === null) return null

  const samples: PeerSample[] = []
  for (const trials of ladders(peer, example))
    for (const trial of trials) {
      const [value, seconds] = call(path, example, trial, shortening)
      const error = errorOf(example, value, truth)
      if (error < 1) samples.push({ trial, setting: trial.label, value, error, seconds: seconds * shortening })
      if ((error < ENOUGH.error && peer !== 'averaging') || seconds > ENOUGH.seconds) break
    }
  return peer === 'averaging' ? withoutCancelling(example, samples) : samples
}

const measured = new Map<string, PeerSample[] | null>()

/** Every setting of every method of a peer, with times scaled to the whole horizon; null if the peer is missing. */
export function peerSamples(peer: Peer, example: Example): PeerSample[] | null {
  const key = `${peer} ${example.name}`
  if (!measured.has(key)) measured.set(key, measure(peer, example))
  return measured.get(key) ?? null
}

/** The same setting with less shortening. The error is measured again only over the whole horizon. */
export function repeat(peer: Peer, example: Example, sample: PeerSample, shortening: number): PeerSample {
  const path = program(peer)
  const [value, seconds] = path ? call(path, example, sample.trial, shortening, 3_600_000) : [NaN, NaN]
  return { ...sample, seconds: seconds * shortening, error: shortening === 1 ? errorOf(example, value) : sample.error }
}
