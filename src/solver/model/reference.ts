/** The language in brief, for showing beside an editor. */
import { FUNCTIONS } from './functions.ts'

export interface ReferenceEntry {
  syntax: string
  meaning: string
}

export interface ReferenceSection {
  title: string
  entries: ReferenceEntry[]
}

function section(title: string, rows: string[][]): ReferenceSection {
  return { title, entries: rows.map(([syntax, meaning]) => ({ syntax, meaning })) }
}

export const LANGUAGE_REFERENCE: ReferenceSection[] = [
  section('Statements', [
    ['title Driven oscillator', 'Optional; the name of the model'],
    ['period = 1', 'The time after which the forcing repeats'],
    ['horizon = 1/eps', 'The time at which the run ends'],
    ['param eps = 1e-6, k = 2', 'Constants that a run or a sweep can change'],
    ['slow y = 0', 'States that drift over many periods, with their values at t = 0'],
    ["fast u = 0, u' = 0", "States that follow the forcing; a second-order state also lists u'"],
    ['start = orbit', 'Optional; the fast states start on their periodic orbit'],
    ["y' = eps*u^2", "One equation a state; also dy/dt = … and u'' = …"],
    ['force = sin(2*pi*t)', 'A named expression'],
    ['rate(x) = 1/(1 + x^2)', 'A function'],
    ['jump u by 1 at 0', 'Adds to a fast state at this phase of every period'],
    ['reference = 1.25', 'Optional; a known value of the goal, for showing true errors'],
    ['# a comment', 'Runs to the end of the line'],
  ]),
  section('Goals', [
    ['goal final(y)', 'An expression of slow states at the horizon'],
    ['goal integral(u^2)', 'The integral over the horizon; may use fast states and t'],
    ['goal mean(u^2)', 'The integral divided by the horizon'],
    ['goal time(y >= 1)', 'The first time at which a condition on slow states holds'],
  ]),
  section('Operators', [
    ['+ - * /', 'Every product needs its *; a line that ends in an operator goes on'],
    ['x^2', 'A power; also x**2. -x^2 is -(x^2)'],
    ['< <= > >= == !=', 'Comparisons give 1 or 0, and can be chained: 0 < x < 1'],
    ['and or not', 'Any value but 0 is true'],
    ['t, pi, period, horizon', 'The time, and the built-in constants'],
  ]),
  section(
    'Functions',
    Array.from(FUNCTIONS, ([name, { parameters, description }]) => [`${name}(${parameters.join(', ')})`, description]),
  ),
]
