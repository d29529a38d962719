import * as v from 'valibot'
import type { Figure } from '../../shared/figures/types.ts'

const text = v.pipe(v.string(), v.maxLength(10_000))
const coordinate = v.union([v.number(), text])
const axis = v.looseObject({ label: text, categories: v.optional(v.array(coordinate)) })

const series = v.looseObject({
  label: text,
  style: text,
  colour: v.union([v.number(), v.looseObject({})]),
  points: v.array(v.looseObject({ x: v.nullable(coordinate), y: v.nullable(coordinate) })),
})

const outline = v.looseObject({ id: text, title: text, x: axis, y: axis, series: v.array(series) })

/** Checks what every figure must have. The rest only changes how it is drawn. */
export const figure = v.custom<Figure>((value) => v.is(outline, value), 'Send a figure with axes and series.')
