/** The five published models. `npm run bench -- references` computes every `truth` here again. */
import type { Example } from './examples.ts'

const WHOLE = { shortening: 1, stiff: true, breaks: [] }

export const PUBLISHED: Example[] = [
  { ...WHOLE, name: 'ventricle', truth: 9.83659134, within: 2e-8, steps: null, floors: [1, 1e-3], breaks: [50, 50.5] },
  { ...WHOLE, name: 'battery', truth: 1024.453163276, within: 1e-8, steps: [500, 3000], breaks: [0, 3600] },
  { ...WHOLE, name: 'ratchet', file: 'ratchet.model', truth: 0.442307785, within: 2e-9, steps: [60, 4000] },
  { ...WHOLE, name: 'sea-ice', truth: 0.9604414134, within: 2e-10, steps: [6, 1000], stiff: false },
  { ...WHOLE, name: 'plaque', truth: 0.19403940993, within: 2e-11, steps: [10, 100] },
]

export const [VENTRICLE, BATTERY, RATCHET, SEA_ICE, PLAQUE] = PUBLISHED

/** Ten times the periods, and a tenth of the drift in each. The heart cell alone has no parameter for its drift. */
export const TENFOLD: Example[] = [
  { ...VENTRICLE, set: { beats: 10_000 }, truth: 9.8368765, within: 3e-7 },
  { ...BATTERY, set: { cycles: 30_000, kSEI: 1e-16, DEC: 2e-19 }, truth: 1024.44929, within: 3e-6 },
  { ...RATCHET, set: { cycles: 20_000, recovery: 0.9 }, truth: 0.54458019744, within: 3e-11 },
  { ...SEA_ICE, set: { years: 20_000 }, truth: 0.9541841042, within: 6e-10 },
  { ...PLAQUE, set: { beats: 2_000_000 }, truth: 0.194027654, within: 6e-9 },
]
