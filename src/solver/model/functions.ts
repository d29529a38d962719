import type { Operator } from './types.ts'

export interface BuiltIn {
  op: Operator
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
  ['exp', unary('exp', 'Exponential')],
  ['log', unary('log', 'Natural logarithm')],
  ['ln', unary('log', 'Natural logarithm')],
  ['log10', unary('log10', 'Logarithm to base 10')],
  ['sqrt', unary('sqrt', 'Square root')],
  ['abs', unary('abs', 'Absolute value')],
  ['sign', unary('sign', '−1, 0 or 1')],
  ['min', { op: 'min', parameters: ['a', 'b'], variadic: true, description: 'The least of two or more values' }],
  ['max', { op: 'max', parameters: ['a', 'b'], variadic: true, description: 'The greatest of two or more values' }],
  ['floor', unary('floor', 'The greatest whole number up to x')],
  ['mod', { op: 'mod', parameters: ['a', 'b'], description: 'The remainder of a / b, with the sign of b' }],
  ['heav', unary('heav', '1 where x ≥ 0, otherwise 0')],
  ['if', { op: 'if', parameters: ['condition', 'a', 'b'], description: 'a where the condition holds, otherwise b' }],
])
