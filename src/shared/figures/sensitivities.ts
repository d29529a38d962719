import { rankSensitivities, sensitivityNote, type SensitiveRun } from '../analysis/sensitivities.ts'
import { formatNumber } from '../format.ts'
import type { Figure, Series } from './types.ts'

export function sensitivityFigure(run: SensitiveRun): Figure {
  const ranked = rankSensitivities(run)
  const relative = ranked.some((entry) => entry.relative !== null)
  const points = ranked.map(({ name, value, derivative, relative: change }) => ({
    x: change ?? value * derivative,
    y: name,
    note: `derivative ${formatNumber(derivative, 4)} at ${formatNumber(value)}`,
  }))
  const series: Series[] = [
    {
      label: 'raises the goal',
      style: 'bars',
      colour: 0,
      points: points.filter((_, i) => ranked[i].value * ranked[i].derivative >= 0),
    },
    {
      label: 'lowers the goal',
      style: 'bars',
      colour: 1,
      points: points.filter((_, i) => ranked[i].value * ranked[i].derivative < 0),
    },
  ]
  return {
    id: 'sensitivities',
    title: 'Sensitivities',
    caption: `${relative ? 'The change of the goal, in percent, when a parameter grows by one percent.' : 'The goal may be zero, so changes are not relative to it.'} ${sensitivityNote(run)}`,
    x: { label: relative ? 'relative sensitivity (p / goal) ∂goal/∂p' : 'p ∂goal/∂p' },
    y: { label: 'parameter', categories: ranked.map(({ name }) => name) },
    series: series.filter((one) => one.points.length > 0),
    marks: [{ axis: 'x', value: 0, label: '' }],
  }
}
