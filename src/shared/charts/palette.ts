import type { Series } from '../figures/types.ts'

export type Theme = 'light' | 'dark'

export interface Palette {
  background: string
  text: string
  muted: string
  grid: string
  trouble: string
  series: string[]
}

/** The series are Okabe and Ito's colours for colour-blind readers, with a wine in place of their pale yellow on white. */
export const PALETTES: Record<Theme, Palette> = {
  light: {
    background: '#ffffff',
    text: '#1c2128',
    muted: '#5b6470',
    grid: '#e6e8ec',
    trouble: '#b3261e',
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#882255', '#3a3f47'],
  },
  dark: {
    background: '#171a1f',
    text: '#e6e9ee',
    muted: '#a0a8b4',
    grid: '#2c313a',
    trouble: '#ff8a80',
    series: ['#56b4e9', '#f08a3c', '#2cc79a', '#e08fbd', '#f0e442', '#3a86d8', '#b0679b', '#c9ced6'],
  },
}

export const COLOUR_COUNT = PALETTES.light.series.length
/** The place of the neutral colour, for what is not one series among its like: a total, a reference. */
export const NEUTRAL = COLOUR_COUNT - 1

/** Stops of the viridis map, whose lightness rises steadily, so that it also reads in grey. */
const RAMP = [
  [68, 1, 84],
  [70, 50, 127],
  [54, 92, 141],
  [39, 127, 142],
  [31, 161, 135],
  [74, 194, 109],
  [159, 218, 58],
  [253, 231, 37],
]

export function rampColour(fraction: number): string {
  const position = Math.min(Math.max(fraction, 0), 1) * (RAMP.length - 1)
  const stop = Math.min(Math.floor(position), RAMP.length - 2)
  const channels = RAMP[stop].map((from, i) => Math.round(from + (position - stop) * (RAMP[stop + 1][i] - from)))
  return `rgb(${channels.join(', ')})`
}

/** A line may not take the end of the ramp that fades into the background. */
const LINE_RAMP: Record<Theme, [from: number, to: number]> = { light: [0, 0.82], dark: [0.3, 1] }

export function placeColour(place: number, theme: Theme): string {
  return PALETTES[theme].series[place % COLOUR_COUNT]
}

export function seriesColour({ colour, style }: Series, theme: Theme): string {
  if (style === 'crosses') return PALETTES[theme].trouble
  if (typeof colour === 'number') return placeColour(colour, theme)
  const [from, to] = LINE_RAMP[theme]
  return rampColour(from + colour.ramp * (to - from))
}

const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]]
const MARKERS = ['circle', 'rect', 'triangle', 'rectRot'] as const

const CROSSES = ['crossRot', 'cross', 'star', 'line'] as const

export type Marker = (typeof MARKERS | typeof CROSSES)[number]

function variantOf({ variant, colour }: Series): number {
  return (variant ?? (typeof colour === 'number' ? Math.floor(colour / COLOUR_COUNT) : 0)) % DASHES.length
}

export function seriesDash(series: Series): number[] {
  return DASHES[variantOf(series)]
}

export function seriesMarker(series: Series): Marker {
  return (series.style === 'crosses' ? CROSSES : MARKERS)[variantOf(series)]
}
