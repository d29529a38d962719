/** One small file in each format. */
import { math, ml } from './support.ts'

export const symbol = (name) => `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${name}">s</csymbol>`
export const TIME = symbol('time')

/** Each list stands on a line of its own, from line 2. */
export function sbml(lists, { level = 3, root = '', model = '' } = {}) {
  const namespace = `http://www.sbml.org/sbml/level${level}/version2${level === 3 ? '/core' : ''}`
  const body = Object.entries(lists).map(([name, items]) => `<listOf${name}>${items}</listOf${name}>`)
  const head = `<sbml xmlns="${namespace}" level="${level}" version="2" ${root}><model id="m" ${model}>`
  return [head, ...body, '</model></sbml>'].join('\n')
}

export function event(trigger, assignments, { attributes = '', extra = '' } = {}) {
  const items = Object.entries(assignments).map(
    ([id, value]) => `<eventAssignment variable="${id}">${math(value)}</eventAssignment>`,
  )
  return `<event><trigger ${attributes}>${math(trigger)}</trigger>${extra}<listOfEventAssignments>${items.join('')}</listOfEventAssignments></event>`
}

export const parameters = (values) =>
  Object.entries(values)
    .map(([id, value]) => `<parameter id="${id}" value="${value}"/>`)
    .join('')

/** A dose of 3 every 12 from t = 2, which decays at the rate 0.1. */
export const DOSING_SBML = sbml({
  Compartments: '<compartment id="body" size="1"/>',
  Species: '<species id="drug" compartment="body" initialConcentration="0"/>',
  Parameters: parameters({ k: 0.1, dose: 3, next: 2, interval: 12 }),
  Reactions: `<reaction id="loss"><listOfReactants><speciesReference species="drug" stoichiometry="1"/></listOfReactants><kineticLaw>${math(['times', 'k', 'drug', 'body'])}</kineticLaw></reaction>`,
  Events: event(['geq', TIME, 'next'], { drug: ['plus', 'drug', 'dose'], next: ['plus', 'next', 'interval'] }),
})

export const rate = (name, time = 'time') => ['diff', `<bvar>${ml(time)}</bvar>`, name]

export function variables(list) {
  const written = Object.entries(list).map(([name, given]) => {
    const [units, value] = given.split(' ')
    return `<variable name="${name}" units="${units}"${value ? ` initial_value="${value}"` : ''}/>`
  })
  return written.join('')
}

export const component = (name, list, ...content) =>
  `<component name="${name}">${variables(list)}${content.join('')}</component>`

/** Each part stands on a line of its own, from line 2. */
export function cellml(version, ...parts) {
  const units =
    '<units name="ms"><unit units="second" prefix="milli"/></units><units name="mV"><unit units="volt" prefix="-3"/></units>'
  return [`<model name="cell" xmlns="http://www.cellml.org/cellml/${version}#">${units}`, ...parts, '</model>'].join(
    '\n',
  )
}

const phase = ['minus', 'time', ['times', ['floor', ['divide', 'time', 'cycle']], 'cycle']]
const pulse = `<piecewise><piece>${ml(5)}${ml(['and', ['leq', 'time', 'end'], ['lt', phase, 2]])}</piece><otherwise>${ml(0)}</otherwise></piecewise>`

export const PACED_CELLML = cellml(
  '1.0',
  component(
    'membrane',
    { time: 'ms', V: 'mV -80', tau: 'ms 20', cycle: 'ms 50', end: 'ms 500', stimulus: 'dimensionless' },
    math(['eq', 'stimulus', pulse], ['eq', rate('V'), ['minus', 'stimulus', ['divide', ['plus', 'V', 80], 'tau']]]),
  ),
)

export const PACED_MMT = `[[model]]
name: leaky
desc: """
    A membrane that leaks. # This is no comment.

    Paced.
    """
membrane.V = -80
gate.m = 0.25

[engine]
time = 0 [ms] in [ms] bind time
pace = 0
    bind pace

# The cell
[membrane]
dot(V) = 5 [mV/ms] * engine.pace - (V + 80 [mV]) / tau
    in [mV]
    label membrane_potential
    tau = 20 : How long it takes

[gate]
use membrane.V as U
dot(m) = (
    inf - m  # towards its rest
    ) / tau
    inf = 1 / (1 + exp(-U / 10))
    tau = 4

[[protocol]]
# Level Start Length Period Multiplier
1 10 2 50 0

[[script]]
raise SystemExit("(""")
`

export const FORCED_ODE = `# A forced leak
par k=0.5, w = 2
init X=1
x'=-K*x+cos(w*t)
aux twice=2*x
@ total=30
done
`

/** x = A·cos(2t) + B·sin(2t) + (1 − A)·exp(−t/2). */
export const forcedLeak = (t) => (0.5 * Math.cos(2 * t) + 2 * Math.sin(2 * t) + 3.75 * Math.exp(-t / 2)) / 4.25

export const SAMPLES = { 'a.xml': DOSING_SBML, 'a.cellml': PACED_CELLML, 'a.mmt': PACED_MMT, 'a.ode': FORCED_ODE }
