/** The figures of a view's chosen time: its period under the pinned ones, their phase portrait, and arrays' profiles. */
import type { SightSeries } from '../../solver/types.ts'
import { formatNumber, isNumber, typeset } from '../format.ts'
import { overlaid, type Seen, type Sights, slotOf, withinPeriod } from '../view/looks.ts'
import type { Scene } from '../view/view.ts'
import { indexOf, styleOf } from './timeline.ts'
import type { Figure, Point, Series } from './types.ts'

/** Periods are counted from 1 wherever a person reads their number. */
export const periodName = (index: number): string => `period ${(index + 1).toLocaleString('en')}`

/** With the digits that tell one period from the next, and a few for the phase. */
export function timeName(time: number, period: number): string {
  const digits = Math.min(15, 4 + Math.max(0, Math.ceil(Math.log10(time / period))))
  return `t = ${typeset(formatNumber(time, digits))}`
}

/** The chosen one has the first colour, and a pin keeps its own while that moves. */
function colourOf({ pins }: Scene, key: string | number): number {
  return typeof key === 'number' ? 1 + pins.indexOf(key) : 0
}

function periodLines(scene: Scene, sights: Sights, points: (seen: Seen) => Point[]): Series[] {
  const keys = scene.chosen === null ? ['chosen'] : overlaid(scene).map(({ key }) => key)
  return keys.flatMap((key): Series[] => {
    const seen = sights.get(slotOf(scene.runs[0], 'period', key))
    if (!seen) return []
    const { over } = seen.look
    const label = 'period' in over ? periodName(over.period) : 'in view'
    const style = { colour: colourOf(scene, key), variant: key === 'chosen' ? 0 : 1, unlisted: !('period' in over) }
    return [{ label, style: 'band', ...style, points: points(seen) }]
  })
}

const named = ({ sight }: Seen, name: string): SightSeries | undefined => sight.series.find((one) => one.name === name)

function valueAt({ values, errors }: SightSeries, i: number): Pick<Point, 'y' | 'error'> {
  return { y: values[i] ?? null, ...(isNumber(errors[i]) && { error: errors[i] }) }
}

function periodFigure(scene: Scene, sights: Sights, name: string): Figure {
  return {
    id: `within-period-${scene.of.indexOf(name) + 1}`,
    title: `${name} within a period`,
    caption: 'The period of the chosen time, with the pinned ones dashed.',
    x: { label: 'time within the period', include: [0, scene.runs[0].model.period] },
    y: { label: name },
    series: periodLines(scene, sights, (seen) => {
      const series = named(seen, name)
      return series ? seen.sight.time.map((x, i) => ({ x, ...valueAt(series, i) })) : []
    }),
  }
}

export function portraitFigure(scene: Scene, sights: Sights): Figure | null {
  if (!scene.portrait) return null
  const [across, up] = scene.portrait
  const span = scene.chosen === null ? 'the time in view, which starts' : 'a period, which starts'
  return {
    id: 'phase-portrait',
    title: 'Phase portrait',
    caption: `${up} against ${across} over ${span} at the dot.`,
    x: { label: across },
    y: { label: up },
    series: periodLines(scene, sights, (seen) => {
      const [xs, ys] = [named(seen, across), named(seen, up)]
      if (!xs || !ys) return []
      return xs.values.flatMap((x, i) => (x === null ? [] : [{ x, y: ys.values[i], marker: i === 0 }]))
    }),
  }
}

function profileFigure(scene: Scene, sights: Sights, name: string): Figure {
  const keys = [
    ...overlaid(scene)
      .slice(0, -1)
      .map(({ key }) => key),
    'chosen',
  ]
  const series = scene.runs.flatMap((shown, r) =>
    keys.flatMap((key): Series[] => {
      const seen = sights.get(slotOf(shown, 'profile', name, key))
      if (!seen || !('to' in seen.look.over)) return []
      const { from, to } = seen.look.over
      const own = { label: timeName(from > 0 ? to : 0, shown.model.period), colour: colourOf(scene, key) }
      const style = scene.runs.length > 1 ? styleOf(scene, name, r) : { ...own, variant: key === 'chosen' ? 0 : 1 }
      const last = seen.sight.time.length - 1
      const points = seen.sight.series.map((element) => ({ x: indexOf(element.name), ...valueAt(element, last) }))
      return [{ ...style, style: 'line-points', points }]
    }),
  )
  const when =
    scene.chosen === null
      ? `the chosen time, ${typeset(formatNumber(scene.at))} on the axis`
      : 'the chosen time, and at the same phase of the pinned periods'
  return {
    id: `profile-${scene.of.indexOf(name) + 1}`,
    title: `Profile of ${name}`,
    caption: `Its elements at ${when}.`,
    x: { label: 'index i', whole: true },
    y: { label: `${name}[i]` },
    series,
  }
}

/** Without the phase portrait. */
export function momentFigures(scene: Scene, sights: Sights): Figure[] {
  return [
    ...(scene.chosen === null ? [] : withinPeriod(scene).map((name) => periodFigure(scene, sights, name))),
    ...scene.of.filter((name) => !scene.scalars.includes(name)).map((name) => profileFigure(scene, sights, name)),
  ]
}
