import { COLOUR_COUNT, placeColour, type Theme } from '../charts/palette.ts'
import type { RunRow } from '../records.ts'
import type { Series } from './types.ts'

type Coloured = Pick<RunRow, 'number'>

/** A longer legend would take more room than its plot. */
const MOST_LISTED = 24

/** Runs made one after another differ. */
function runPlace({ number }: Coloured): number {
  return (number - 1) % COLOUR_COUNT
}

/** The colour that a run has in every figure, as CSS. */
export function runColour(run: Coloured, theme: Theme): string {
  return placeColour(runPlace(run), theme)
}

/** Runs that share a colour differ in dash and marker. */
export function runStyles(runs: Coloured[]): Pick<Series, 'colour' | 'variant' | 'unlisted'>[] {
  const places = runs.map(runPlace)
  return places.map((colour, i) => ({
    colour,
    variant: places.slice(0, i).filter((place) => place === colour).length,
    unlisted: i >= MOST_LISTED,
  }))
}

/** For the `index`th of `count` series in a natural order: the palette while it lasts, else the ramp. */
export function orderedStyle(index: number, count: number): Pick<Series, 'colour' | 'variant' | 'unlisted'> {
  if (count <= COLOUR_COUNT) return { colour: index }
  const stride = count <= MOST_LISTED ? 1 : Math.ceil(count / COLOUR_COUNT)
  const unlisted = index % stride !== 0 && index !== count - 1
  return { colour: { ramp: index / (count - 1) }, variant: stride === 1 ? index % 3 : 0, unlisted }
}
