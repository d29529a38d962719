/** Bounds on a file of another format. What it is turned into must also keep the limits of a model. */

/** Characters. MathML spends some twenty times as many as model text does on the same formula. */
export const MAX_FILE_LENGTH = 20_000_000
/** Bytes: no encoding spends more than three on a character. */
export const MAX_FILE_BYTES = 3 * MAX_FILE_LENGTH
/** XML elements, or a formula's operations, inside one another. The readers recurse this deep. */
export const MAX_FILE_DEPTH = 1000
