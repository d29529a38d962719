/** What has to be marched for a scene. */
import type { Look, Sight } from '../../solver/types.ts'
import { elementsOf, hasEnvelope, slowStatesOf, type Scene, type ShownRun } from './view.ts'

/** About the width of a plot in pixels; a heat map's cells are wider. */
const COLUMNS = { path: 960, period: 720, array: 240 }
/** A moment is a stretch of this share of the period, or of the time if that is longer. */
const MOMENT = { ofPeriod: 1e-12, ofTime: 1e-14 }

/** A `slot` keeps its name as its look changes, so that its last sight can stand in until the next arrives. */
export interface Wanted {
  slot: string
  runId: string
  look: Look
}

export interface Seen extends Wanted {
  sight: Sight
}

export type Sights = ReadonlyMap<string, Seen>

export function slotOf({ run }: ShownRun, ...parts: (string | number)[]): string {
  return [run.id, ...parts].join(' ')
}

/** The pinned periods and then the chosen one, each with the last part of its slots' names. */
export function overlaid({ pins, chosen }: Scene): { key: string | number; index: number }[] {
  const others = pins.filter((pin) => pin !== chosen).map((index) => ({ key: index, index }))
  return chosen === null ? [] : [...others, { key: 'chosen', index: chosen }]
}

/** Those whose shape within a period is worth a figure. */
export function withinPeriod({ scalars, runs: [shown] }: Scene): string[] {
  return scalars.filter((name) => !slowStatesOf(shown).includes(name))
}

export function looksOf(scene: Scene): Wanted[] {
  return scene.runs.filter(({ run }) => hasEnvelope(run)).flatMap((shown) => looksAt(scene, shown))
}

function looksAt(scene: Scene, shown: ShownRun): Wanted[] {
  const { run, model, unit } = shown
  const { range, scalars, portrait, chosen } = scene
  const over = { from: range.from * unit, to: range.to * unit }
  const want = (look: Look, ...parts: (string | number)[]): Wanted[] =>
    look.of.length > 0 ? [{ slot: slotOf(shown, ...parts), runId: run.id, look }] : []
  const inPeriod = [...new Set([...withinPeriod(scene), ...(portrait ?? [])])]
  const at = scene.at * unit
  const moments = [
    { key: 'chosen', time: at },
    ...overlaid(scene)
      .slice(0, -1)
      .map(({ key, index }) => ({ key, time: index * model.period + (at - chosen! * model.period) })),
  ]
  const ofArray = (name: string): Wanted[] => {
    const array = { of: elementsOf(model, name), meansOnly: true, columns: COLUMNS.array }
    return [
      ...want({ ...array, over }, 'array', name),
      ...moments.flatMap(({ key, time }) => {
        const length = Math.max(MOMENT.ofPeriod * model.period, MOMENT.ofTime * time)
        const moment = { from: Math.max(0, time - length), to: Math.max(length, time) }
        return time > run.reach! + length ? [] : want({ ...array, over: moment, columns: 2 }, 'profile', name, key)
      }),
    ]
  }
  return [
    ...want({ of: scalars, over, columns: COLUMNS.path }, 'path'),
    ...scene.of.flatMap(ofArray),
    ...overlaid(scene).flatMap(({ key, index }) =>
      want({ of: inPeriod, over: { period: index }, columns: COLUMNS.period }, 'period', key),
    ),
    ...(chosen === null ? want({ of: portrait ?? [], over, columns: COLUMNS.path }, 'period', 'chosen') : []),
  ]
}

/** Why something is missing, unless the run itself says so. */
export function problemsOf(scene: Scene, sights: Sights): string[] {
  const problems = scene.runs.flatMap(({ run }) =>
    [...sights.values()]
      .filter(({ runId }) => runId === run.id)
      .flatMap(({ sight }) => sight.problems)
      .filter((problem) => !run.diagnostics.some(({ message }) => message === problem))
      .map((problem) => (scene.runs.length > 1 ? `“${run.name}”: ${problem}` : problem)),
  )
  return [...new Set(problems)]
}
