/** The peers, and the settings that each is tried at. */
import type { Example } from '../examples.ts'
import { ladder } from '../samples.ts'
import type { CompiledPeer } from './build.ts'
import { equationsOf } from './equations.ts'

export type Peer = CompiledPeer | 'myokit'

export const TITLES: Record<Peer, string> = {
  odeint: 'Boost.Odeint',
  cvode: 'CVODE',
  averaging: 'Averaging in C++',
  myokit: 'Myokit',
}

export interface Trial {
  peer: Peer
  method: string
  /** Steps a period, or the relative tolerance. */
  setting: number
  /** The absolute tolerance over the relative one. */
  floor: number
  /** Whether the roots of the switches on the states are found. */
  located: boolean
}

const METHODS: Record<string, string> = {
  'fehlberg-fixed': 'Fehlberg 7(8)',
  'rk4-fixed': 'Runge–Kutta 4',
  fehlberg: 'Fehlberg 7(8)',
  'cash-karp': 'Cash–Karp 5(4)',
  rosenbrock: 'Rosenbrock 4',
  adams: 'Adams, fixed point',
  'adams-newton': 'Adams, Newton',
  bdf: 'BDF',
}

const TOLERANCES = Array.from({ length: 23 }, (_, i) => Number((10 ** (-2 - i / 2)).toPrecision(1)))

export function labelOf({ peer, method, setting, floor, located }: Trial): string {
  const name = peer === 'averaging' ? `macro tolerance ${method}` : METHODS[method]
  const fineness = setting >= 1 ? `${setting} steps a period` : `tolerance ${setting.toExponential()}`
  const absolute = floor === 1 ? '' : `, absolute ${(floor * setting).toExponential(0)}`
  return `${name}, ${fineness}${absolute}${located ? ', roots' : ''}`
}

/** For each way to use a peer, its settings from loose to tight. */
export function laddersOf(peer: Peer, example: Example): Trial[][] {
  const { name, steps, stiff, floors = [1], breaks } = example
  const canLocate = peer !== 'myokit' && breaks && equationsOf(example).located.length > 0
  const over = (method: string, settings: number[], floor = 1): Trial[][] =>
    (canLocate ? [true, false] : [false]).map((located) =>
      settings.map((setting) => ({ peer, method, setting, floor, located })),
    )
  const byTolerance = (method: string): Trial[][] => floors.flatMap((floor) => over(method, TOLERANCES, floor))

  if (peer === 'myokit') return byTolerance('bdf')
  if (peer === 'cvode') return ['bdf', 'adams-newton', ...(steps ? ['adams'] : [])].flatMap(byTolerance)
  const implicit = stiff ? byTolerance('rosenbrock') : []
  if (!steps) return peer === 'odeint' ? implicit : []
  const [fewest, plenty] = steps
  if (peer === 'odeint')
    return [
      ...over('rk4-fixed', ladder(fewest, 4 * plenty, 1.12)),
      ...over('fehlberg-fixed', ladder(fewest, plenty, 1.12)),
      ...['cash-karp', 'fehlberg'].flatMap(byTolerance),
      ...implicit,
    ]
  const microSteps = ladder(fewest, Math.max(fewest, plenty / 3), 1.25)
  return (name === 'stiff' ? ['1e-3'] : ['1e-3', '1e-5', '1e-7', '1e-9']).flatMap((macro) => over(macro, microSteps))
}
