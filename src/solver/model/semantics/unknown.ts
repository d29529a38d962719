/** Advice on a name that the model does not define. */
import { FUNCTIONS } from '../functions.ts'
import { quote } from '../source.ts'
import { MOST_CANDIDATES, didYouMean, nearest } from '../spelling.ts'
import { fullName, type Variable } from '../syntax/nodes.ts'
import { isState, type Declarations } from './declarations.ts'

/** Functions of other languages, in lower case, and how to write them here. */
const EQUIVALENTS: [RegExp, string][] = [
  [/^(?:pow|power)$/, 'a^b'],
  [/^(?:heaviside|step|unitstep|h|theta)$/, 'heav(x)'],
  [/^(?:sgn|signum)$/, 'sign(x)'],
  [/^(?:ifelse|where|piecewise|iif|select)$/, 'if(condition, a, b)'],
  [/^(?:fmod|rem|modulo)$/, 'mod(a, b)'],
  [/^fabs$/, 'abs(x)'],
  [/^arcsin$/, 'asin(x)'],
  [/^arccos$/, 'acos(x)'],
  [/^arctan$/, 'atan(x)'],
  [/^arctan2$/, 'atan2(y, x)'],
  [/^ceiling$/, 'ceil(x)'],
  [/^frac$/, 'mod(x, 1)'],
  [/^(?:clamp|clip)$/, 'min(max(x, low), high)'],
  [/^erfc$/, '1 - erf(x)'],
  [/^gamma$/, 'exp(lgamma(x))'],
  [/^(?:gammaln|loggamma)$/, 'lgamma(x)'],
  [/^factorial$/, 'exp(lgamma(n + 1))'],
  [/^(?:interp1d?|interpolate|lookup|approx)$/, 'interp(x, xs, ys)'],
  [/^cbrt$/, 'x^(1/3)'],
  [/^hypot$/, 'sqrt(x^2 + y^2)'],
  [/^cot$/, '1/tan(x)'],
  [/^sec$/, '1/cos(x)'],
  [/^coth$/, '1/tanh(x)'],
  [/^sech$/, '1/cosh(x)'],
  [/^arcsinh$/, 'asinh(x)'],
  [/^arccosh$/, 'acosh(x)'],
  [/^arctanh$/, 'atanh(x)'],
  [/^(?:square|pulse)$/, 'if(mod(t, period) < width, 1, 0)'],
  [/^(?:dirac|delta)$/, 'jump u by AMOUNT at PHASE'],
]
const NAMES_LISTED = 12
const LONGEST_FACTOR = 32

export function unknownFunction({ name }: Variable, declarations: Declarations): string {
  const equivalent = EQUIVALENTS.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1]
  const own = declarations.candidates().filter(({ kind }) => kind === 'function')
  const known = [...own.map((each) => each.name), ...FUNCTIONS.keys()]
  const advice = equivalent
    ? ` Write “${equivalent}”.`
    : didYouMean(nearest(name, known)) || ` Define it, as in ${quote(`${name}(x) = …`)}.`
  return `Unknown function ${quote(name)}.${advice}`
}

/** `locals` are the arguments of the function in whose body the name stands. */
export function unknownName(variable: Variable, declarations: Declarations, locals: string[]): string {
  const name = fullName(variable)
  const values = declarations.candidates().filter(({ kind }) => !/^(?:function|rate|start|reference)$/.test(kind))
  const known = [...locals.slice(0, MOST_CANDIDATES), ...values.map((each) => each.name)]
  const meant = nearest(name, [...known, 't', 'pi'])
  const advice = idiom(name, declarations) ?? asProduct(name, new Set([...known, 't', 'pi', 'π']))
  if (meant || advice) return `Unknown name ${quote(name)}.${didYouMean(meant)}${advice ? ` ${advice}` : ''}`
  const listed =
    known.length > 0 && known.length <= NAMES_LISTED ? ` The model has ${known.map(quote).join(', ')}.` : ''
  return `Unknown name ${quote(name)}. Define it, as in ${quote(`param ${name} = 1`)}.${listed}`
}

function idiom(name: string, declarations: Declarations): string | undefined {
  if (/^(?:sin|cos|tan|exp)[tx]$/.test(name)) return `A function needs brackets: “${name.slice(0, 3)}(${name[3]})”.`
  if (name === 'e') return 'For the exponential, write “exp(x)”; otherwise define it with “param”.'
  if (/^inf(?:inity)?$/i.test(name)) return 'Only the horizon can be infinite, written “horizon = inf”.'
  if (/^[ij]$/.test(name) && declarations.ofKind('array').length > 0)
    return `To count with it, end the statement with “for ${name} in 1..N”.`
  if (/^time$/i.test(name)) return 'The time is “t”.'
  if (name === 'T')
    return 'Names are case-sensitive: the time is “t”, and its period and end are “period” and “horizon”.'
  if (/^(?:true|false)$/i.test(name)) return 'Write 1 for true and 0 for false.'
  const state = declarations.all.get(name.replace(/^d|_?dot$/, ''))
  if (state && isState(state)) return `The derivative of ${quote(state.name)} is written ${quote(`${state.name}'`)}.`
  if (name === 'dt') return "In an expression, a derivative is written with a prime, as in “u'”."
}

/** `kx` where both `k` and `x` are known. */
function asProduct(name: string, known: Set<string>): string | undefined {
  for (let cut = 1; cut < Math.min(name.length, LONGEST_FACTOR); cut++) {
    const [left, right] = [name.slice(0, cut), name.slice(cut)]
    if (left !== right && known.has(left) && known.has(right)) return `To multiply, write ${quote(`${left}*${right}`)}.`
  }
}
