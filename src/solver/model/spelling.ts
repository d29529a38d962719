import { distance } from 'fastest-levenshtein'
import { GREEK } from './greek.ts'
import { quote } from './source.ts'

/** These bound the cost of a large file that is full of errors. */
const LONGEST_NAME = 64
export const MOST_CANDIDATES = 6000

/** The candidate that `name` is most likely a misspelling of. Of equally near ones, the first. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined
  const spelt = speltOut(name)
  let best: string | undefined
  // One letter is no evidence of another; a third of a longer name may be wrong.
  let bestCost = name.length === 1 ? 1 : Math.max(1, Math.ceil(name.length / 3)) + 0.5
  for (const candidate of candidates) {
    const cost = candidate === name ? Infinity : misspellingCost(spelt, speltOut(candidate))
    if (cost < bestCost) [best, bestCost] = [candidate, cost]
  }
  return best
}

/** In lower case and with Greek letters by their names, so that `gamma` is near `γ`. */
function speltOut(name: string): string {
  return name.toLowerCase().replace(/[α-ϵ]/g, (letter) => GREEK.get(letter)?.replace(/^var/, '') ?? letter)
}

function misspellingCost(name: string, candidate: string): number {
  const shorter = Math.min(name.length, candidate.length)
  const gap = Math.abs(name.length - candidate.length)
  const abbreviates = shorter >= 3 && (name.startsWith(candidate) || candidate.startsWith(name))
  if (abbreviates) return Math.min(gap, 1.25)
  if (gap > name.length / 3 + 1) return Infinity
  const edits = distance(name, candidate)
  const swapped = edits === 2 && gap === 0 && [...name].sort().join('') === [...candidate].sort().join('')
  return swapped ? 0.9 : edits
}

/** A sentence with its leading space, or nothing. */
export function didYouMean(name: string | undefined): string {
  return name === undefined ? '' : ` Did you mean ${quote(name)}?`
}
