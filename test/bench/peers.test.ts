import { expect, test } from 'vitest'
import { call, isInstalled } from '../../bench/peers/call.ts'
import { equationsOf } from '../../bench/peers/equations.ts'
import { BATTERY, RATCHET, SEA_ICE, VENTRICLE } from '../../bench/published.ts'
import { RESONANCE } from '../../bench/examples.ts'

const COMPILING = 120_000
const tight = (peer, method, located) => ({ peer, method, setting: 1e-9, floor: 1, located })

test('a period is cut where the forcing jumps, and each piece has its own side of the switch', () => {
  expect(equationsOf(VENTRICLE).nodes).toEqual([50, 50.5, 1050])
  expect([...equationsOf(BATTERY).timed.values()]).toContainEqual([0, 1])
})

test('only the switches that read no other are located', () => {
  expect(equationsOf(RATCHET).located).toHaveLength(2)
})

test('a model that the emitter would get wrong is refused', () => {
  expect(() => equationsOf(RESONANCE)).toThrow('No peer can be emitted')
})

test.skipIf(!isInstalled('cvode')).each([true, false])(
  'CVODE on emitted code meets the reference value, with roots %s',
  (located) => {
    expect(call(SEA_ICE, tight('cvode', 'bdf', located), 1).value).toBeCloseTo(SEA_ICE.truth, 5)
  },
  COMPILING,
)

test.skipIf(!isInstalled('odeint'))(
  'Odeint meets the reference value, with less work where it locates the switches',
  () => {
    const [located, plain] = [true, false].map((roots) => call(SEA_ICE, tight('odeint', 'cash-karp', roots), 1))
    expect(located.value).toBeCloseTo(SEA_ICE.truth, 7)
    expect(plain.value).toBeCloseTo(SEA_ICE.truth, 6)
    expect(located.evaluations).toBeLessThan(plain.evaluations)
  },
  COMPILING,
)
