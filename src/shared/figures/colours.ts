import { COLOUR_COUNT, placeColour, type Theme } from '../charts/palette.ts'
import type { RunRow } from '../records.ts'
import type { Series } from './types.ts'

type Coloured = Pick<RunRow, 'number'>

/** Up to this many lines on the ramp also differ in their dashes. More are one family, which dashes would only blur. */
const MOST_DASHED = 24

/** Runs made one after another differ. */
function runPlace({ number }: Coloured): number {
  return (number - 1) % COLOUR_COUNT
}

/** The colour that a run has in every figure, as CSS. */
export function runColour(run: Coloured, theme: Theme): string {
  return placeColour(runPlace(run), theme)
}

/** Runs that share a colour differ in dash and marker. */
export function runStyles(runs: Coloured[]): Pick<Series, 'colour' | 'variant'>[] {
  const places = runs.map(runPlace)
  return places.map((colour, i) => ({
    colour,
    variant: places.slice(0, i).filter((place) => place === colour).length,
  }))
}

/** For the `index`th of `count` series in a natural order: the palette while it lasts, else the ramp. */
export function orderedStyle(index: number, count: number): Pick<Series, 'colour' | 'variant'> {
  if (count <= COLOUR_COUNT) return { colour: index }
  return { colour: { ramp: index / (count - 1) }, variant: count <= MOST_DASHED ? index % 3 : 0 }
}
