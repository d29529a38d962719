/** Bounds on a model, far above real use. They keep the time and memory of reading any text small. */

/** Characters in a model's text. */
export const MAX_MODEL_LENGTH = 1_000_000
/** Bytes in a model's file: no encoding spends more than three on a character. */
export const MAX_MODEL_BYTES = 3 * MAX_MODEL_LENGTH
/** Brackets, calls, signs and powers inside one another, in one expression. */
export const MAX_NESTING = 200
/** The longest path through an expression once definitions are expanded. Code may recurse this deep. */
export const MAX_DEPTH = 2000
/** Operations in a model once its functions are expanded. */
export const MAX_OPERATIONS = 500_000
/** All states, with those in arrays; a second-order state counts twice. */
export const MAX_STATES = 5000
export const MAX_JUMPS = 1000
/** The elements of all arrays, with their equations. */
export const MAX_ELEMENTS = 100_000
/** The entries of one list. */
export const MAX_ENTRIES = 20_000
/** Reading stops after this many errors. */
export const MAX_ERRORS = 200
