import { readExample } from '../../../src/main/examples.ts'

export const resonance = readExample('resonance').text

export const quick = { modelText: resonance, options: { method: 'uniform', levels: 3 } }

/** Its first levels come at once, and its last would take days. */
export const endless = { modelText: resonance, options: { method: 'uniform', levels: 30 } }

export const blowUp = `period = 1
horizon = 2e12
slow y = 1
fast u = 0
u' = sin(2*pi*t) - u
y' = 1e-12 * y^2
goal final(y)`

export const wrongPeriod = blowUp.replace('2*pi*t', '2*pi*t/3')
