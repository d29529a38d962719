/** A figure is plain data: it survives JSON, and is drawn in the same way on screen and in every report. */
export interface Figure {
  /** Unique among the figures of one view, and safe as a file name. */
  id: string
  title: string
  /** How to read it, in a sentence or two. */
  caption: string
  x: Axis
  y: Axis
  series: Series[]
  marks?: Mark[]
  /** Slopes of guide lines, for two logarithmic axes. */
  slopes?: number[]
  /** What the `value` of `cells` is; gives the figure a colour bar. */
  valueLabel?: string
  /** One of several that lie above each other, at full width, with one x axis. If one has a colour bar, all leave room for it. */
  stacked?: { colourBar: boolean }
}

export type Coordinate = number | string

export interface Axis {
  label: string
  /** Values that are not positive are left out of the drawing, but not of the data. */
  log?: boolean
  /** Ticks at whole numbers only. */
  whole?: boolean
  /** Evenly spaced places, in this order, in place of a scale. */
  categories?: Coordinate[]
  /** Values that the axis reaches even when the data do not. */
  include?: number[]
  /** Fixed limits, as after a zoom; places from 0 on an axis of categories. */
  range?: [min: number, max: number]
  /** Ticks count from here, so that a short stretch far from 0 can be read. The label should say so. */
  origin?: number
}

/**
 * `steps` and `columns` cover the `span` of each point. `bars` run from x = 0. `cells` fill a place of two
 * category axes, or a `span` of one. `crosses` are failures; those without a `y` sit at the foot of the plot. A `band` is a line
 * within the `extremes` of its points, whose errors get no bars. A `strip` marks spans or times in a row at the foot.
 */
export type SeriesStyle =
  'line' | 'points' | 'line-points' | 'steps' | 'columns' | 'bars' | 'cells' | 'crosses' | 'band' | 'strip'

export interface Series {
  label: string
  style: SeriesStyle
  /** A place in the palette, or a fraction of the way along the ramp. Past the palette's end, dashes differ. */
  colour: number | { ramp: number }
  /** Chooses the dash and the marker; 0 is solid, with circles. */
  variant?: number
  /** The series is drawn divided by 10 to this power, and its legend says so. */
  exponent?: number
  /** Left out of the legend. */
  unlisted?: boolean
  points: Point[]
}

export interface Point {
  x: Coordinate
  /** Null leaves a gap. */
  y: Coordinate | null
  /** Half the height of the error bar. */
  error?: number
  span?: [from: number, to: number]
  extremes?: [lowest: number, highest: number]
  value?: number
  /** Draws a marker on a plain `line`, as at the nodes of a mesh. */
  marker?: boolean
  /** The id of the run that a click opens. */
  run?: string
  note?: string
}

/** A labelled line across the plot, at a value of one axis. */
export interface Mark {
  axis: 'x' | 'y'
  value: number
  label: string
  tone?: 'trouble' | 'strong' | 'faint'
}
