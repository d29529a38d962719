/** What a page break must not divide, in any paged format. */
import type { PlacedBlock } from './layout.ts'

/** In characters: about three lines. */
const LONGEST_INTRODUCTION = 330
/** Of code, on either side of a break. */
const FEWEST_LINES = 3

/** Whether a block only introduces the next one. */
export function introduces(block: PlacedBlock, next: PlacedBlock | undefined): boolean {
  if (!next || next.type === 'subheading') return false
  if (block.type === 'subheading') return true
  return block.type === 'paragraph' && next.type !== 'paragraph' && block.text.length <= LONGEST_INTRODUCTION
}

/** The lines of a code block, in groups that each stay on one page. */
export function lineGroups(text: string): string[][] {
  const lines = text.split('\n')
  if (lines.length < 2 * FEWEST_LINES) return [lines]
  const middle = lines.slice(FEWEST_LINES, -FEWEST_LINES).map((line) => [line])
  return [lines.slice(0, FEWEST_LINES), ...middle, lines.slice(-FEWEST_LINES)]
}
