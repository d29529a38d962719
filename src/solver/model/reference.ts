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
    ['period = 1', 'The time after which the forcing repeats; if left out, it is found from the equations'],
    ['horizon = 1/eps', 'The time at which the run ends; inf runs until the motion repeats'],
    ['param eps = 1e-6, N = 20', 'Constants that a run or a sweep can change'],
    ["state u = 0, u' = 0", "States, with their values at t = 0; a second-order state also lists u'"],
    ['slow y = 0', 'For the averaging methods, write slow or fast in place of state'],
    ['start = orbit', 'Optional; the fast states start on their periodic orbit'],
    ["y' = eps*u^2", "One equation a state; also dy/dt = … and u'' = …"],
    ['force = sin(2*pi*t)', 'A named expression'],
    ['rate(x) = 1/(1 + x^2)', 'A function'],
    ['jump u by 1 at 0', 'Adds to a state at this time, and then every period'],
    ['jump u to 0 when u > 1', 'Sets a state each time that a condition turns true'],
    ['reference = 1.25', 'Optional; a known value of the goal, for showing true errors'],
    ['# a comment', 'Runs to the end of the line'],
  ]),
  section('Goals', [
    ['goal final(y)', 'The value at the horizon'],
    ['goal integral(u^2)', 'The integral over the horizon'],
    ['goal mean(u^2)', 'The integral divided by the horizon'],
    ['goal time(y >= 1)', 'The first time at which a condition holds'],
    ['goal peak = max(u)', 'The greatest value, or with min the least. A model may have several goals, named or not'],
    ['goal min(u) over last period', 'Limits integral, mean, max or min to the last period'],
    ['goal mean(u) over 10 to 20', 'Limits them to a stretch of time'],
  ]),
  section('Arrays and lists', [
    ['state c[1..N] = 0', 'An array of states'],
    ["c[i]' = c[i-1] - c[i] for i in 1..N", 'Their equations; start values, named expressions and jumps take for too'],
    ['c[0] = u', 'An element may be a named expression, as at a boundary'],
    ['total = sum(c[i] for i in 1..N)', 'A sum; also min and max'],
    ['xs = [0, 0.5, 2]', 'A list of constants, counted from 1'],
    ['step = xs[floor(3*mod(t, 1)) + 1]', 'The index of a list may vary'],
    ['load = interp(u, xs, [1, 4, 3])', 'Linear between the points, and constant outside them'],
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
