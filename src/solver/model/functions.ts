import type { Operator } from './types.ts'

export interface BuiltIn {
  /** `interp` is no operation of its own: it is written out when it is read. */
  op: Operator | 'interp'
  parameters: string[]
  /** Takes any number of further arguments. */
  variadic?: boolean
  description: string
}

function unary(op: Operator, description: string): BuiltIn {
  return { op, parameters: ['x'], description }
}

/** The built-in functions, by their names in lower case. */
export const FUNCTIONS = new Map<string, BuiltIn>([
  ['sin', unary('sin', 'Sine, of radians')],
  ['cos', unary('cos', 'Cosine, of radians')],
  ['tan', unary('tan', 'Tangent, of radians')],
  ['asin', unary('asin', 'Inverse sine')],
  ['acos', unary('acos', 'Inverse cosine')],
  ['atan', unary('atan', 'Inverse tangent')],
  ['atan2', { op: 'atan2', parameters: ['y', 'x'], description: 'The angle of the point (x, y), from −π to π' }],
  ['sinh', unary('sinh', 'Hyperbolic sine')],
  ['cosh', unary('cosh', 'Hyperbolic cosine')],
  ['tanh', unary('tanh', 'Hyperbolic tangent')],
  ['asinh', unary('asinh', 'Inverse hyperbolic sine')],
  ['acosh', unary('acosh', 'Inverse hyperbolic cosine')],
  ['atanh', unary('atanh', 'Inverse hyperbolic tangent')],
  ['exp', unary('exp', 'Exponential')],
  ['expm1', unary('expm1', 'exp(x) − 1, accurate near 0')],
  ['log', unary('log', 'Natural logarithm')],
  ['ln', unary('log', 'Natural logarithm')],
  ['log10', unary('log10', 'Logarithm to base 10')],
  ['log2', unary('log2', 'Logarithm to base 2')],
  ['log1p', unary('log1p', 'log(1 + x), accurate near 0')],
  ['erf', unary('erf', 'Error function')],
  ['lgamma', unary('lgamma', 'Natural logarithm of the size of the gamma function')],
  ['sqrt', unary('sqrt', 'Square root')],
  ['abs', unary('abs', 'Absolute value')],
  ['sign', unary('sign', '−1, 0 or 1')],
  ['min', { op: 'min', parameters: ['a', 'b'], variadic: true, description: 'The least of two or more values' }],
  ['max', { op: 'max', parameters: ['a', 'b'], variadic: true, description: 'The greatest of two or more values' }],
  ['floor', unary('floor', 'The greatest whole number up to x')],
  ['ceil', unary('ceil', 'The least whole number from x up')],
  ['round', unary('round', 'The nearest whole number; a half goes up')],
  ['mod', { op: 'mod', parameters: ['a', 'b'], description: 'The remainder of a / b, with the sign of b' }],
  ['heav', unary('heav', '1 where x ≥ 0, otherwise 0')],
  ['if', { op: 'if', parameters: ['condition', 'a', 'b'], description: 'a where the condition holds, otherwise b' }],
  [
    'interp',
    {
      op: 'interp',
      parameters: ['x', 'xs', 'ys'],
      description: 'Linear between the points of two lists, and constant outside them',
    },
  ],
])

/** What can be taken over a range, as in `sum(u[i] for i in 1..N)`, and the operator that joins its terms. */
export const FOLDS = new Map<string, Operator>([
  ['sum', 'add'],
  ['min', 'min'],
  ['max', 'max'],
])
