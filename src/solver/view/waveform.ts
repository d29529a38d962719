import type { Period, Replay } from '../engines/envelope/periods.ts'
import { Signals } from '../flow/signals.ts'
import { endOfLeg, type Tape } from '../flow/tape.ts'
import { Trouble, trying } from '../trouble.ts'
import type { Sight } from '../types.ts'
import { type Drawn, finiteOrNull } from './band.ts'
import type { Moment, Reader, Valued } from './reader.ts'

/** Steps times states of the tapes that are kept for the next zoom. */
const KEPT_TAPES = 2e6
/** How many pieces are kept: those of a few looks that are under way at once. */
const KEPT_PIECES = 512

/** The part of one period that is in view. Its times are phases. */
interface Piece {
  phases: number[]
  /** By phase, then by series. */
  rows: Valued[][]
  events: Sight['events']
  trouble: Trouble | null
}

/** A stretch of a run: from a phase of one period to a phase of another. */
export interface Stretch {
  first: { index: number; phase: number }
  last: { index: number; phase: number }
  /** The index of the period whose start is time 0. */
  origin: number
  /** The longest time between two points. */
  spacing: number
}

/** A run from near by: every node of the steps, every turn and both sides of every event, and enough points between. */
export class Waveform {
  private readonly replay: Replay
  private readonly reader: Reader
  private readonly names: string[]
  private readonly turns: Signals | null
  private readonly periods = new Map<number, Period>()
  private readonly pieces = new Map<string, Piece>()
  private kept = 0

  constructor(replay: Replay, reader: Reader, names: string[], withTurns: boolean) {
    const nodes = names.map((_, q) => replay.flow.problem.quantities[q].value)
    this.replay = replay
    this.reader = reader
    this.names = names
    this.turns = withTurns ? new Signals(replay.flow, nodes) : null
  }

  draw({ first, last, origin, spacing }: Stretch, hasTime: () => boolean): Drawn {
    const { period } = this.replay.flow.problem
    const done: { start: number; piece: Piece }[] = []
    if (this.pieces.size > KEPT_PIECES) this.pieces.clear()
    const count = last.index - first.index + 1
    for (let n = 0; n < count; n++) {
      const index = first.index + n
      const [from, to] = [n === 0 ? first.phase : 0, n === count - 1 ? last.phase : period]
      const key = [index, from, to, spacing].join()
      if (!this.pieces.has(key)) {
        if (!hasTime()) break
        const piece = trying(() => this.pieceOf(this.periodAt(index), from, to, spacing))
        this.pieces.set(key, piece instanceof Trouble ? { phases: [], rows: [], events: [], trouble: piece } : piece)
      }
      done.push({ start: (index - origin) * period, piece: this.pieces.get(key)! })
    }
    // What trouble has cut off is a gap, and no straight line.
    const gap = this.names.map((): Valued => [NaN, NaN])
    const rows = done.flatMap(({ piece }) => (piece.trouble ? [...piece.rows, gap] : piece.rows))
    const trouble = done.find(({ piece }) => piece.trouble)?.piece.trouble
    return {
      complete: done.length >= count,
      time: done.flatMap(({ start, piece: { phases, trouble } }) =>
        (trouble ? [...phases, phases.at(-1) ?? 0] : phases).map((phase) => start + phase),
      ),
      series: this.names.map((name, s) => ({
        name,
        values: rows.map((row) => finiteOrNull(row[s][0])),
        errors: rows.map((row) => finiteOrNull(row[s][1])),
      })),
      events: done.flatMap(({ start, piece }) => piece.events.map(({ time, kind }) => ({ time: start + time, kind }))),
      problems: trouble ? [trouble.toDiagnostic('error').message] : [],
    }
  }

  private periodAt(index: number): Period {
    const known = this.periods.get(index)
    if (known) return known
    if (this.kept > KEPT_TAPES) {
      this.periods.clear()
      this.kept = 0
    }
    const period = this.replay.period(index)
    this.kept += period.tape.stepCount * (period.tape.start.length + 16)
    this.periods.set(index, period)
    return period
  }

  private pieceOf(period: Period, from: number, to: number, spacing: number): Piece {
    const { tape, trouble } = period
    const { quantities } = this.replay.flow.problem
    const moments = this.momentsOf(tape, from, Math.min(to, tape.until), spacing)
    const rows = moments.map((moment) =>
      this.names.map((_, q) => this.reader.value(period, quantities[q].value, moment)),
    )
    const kept = thinned(moments, rows, spacing, this.turns !== null)
    const events = new Map<string, Sight['events'][number]>()
    for (const { happening } of tape.legs) {
      if (!happening || happening.t < from || happening.t > to) continue
      const jumps = happening.rounds.some(({ gain }) => gain.some((part) => part !== 0))
      const kind = jumps ? 'jump' : happening.event.kind === 'switch' ? 'switch' : null
      if (kind) events.set(`${kind} ${Math.round(happening.t / spacing)}`, { time: happening.t, kind })
    }
    return {
      phases: kept.map((i) => moments[i].phase),
      rows: kept.map((i) => rows[i]),
      events: [...events.values()],
      trouble: to > tape.until ? trouble : null,
    }
  }

  private momentsOf(tape: Tape, from: number, to: number, spacing: number): Moment[] {
    const phases = [from, to]
    this.turns?.extremes(tape, ({ place, t }) => typeof place === 'number' && phases.push(t))
    for (const { steps } of tape.legs)
      for (const { t, h } of steps) {
        const [start, end] = [Math.max(t, from), Math.min(t + h, to)]
        const parts = Math.ceil((end - start) / spacing)
        for (let i = 0; i < parts; i++) phases.push(start + ((end - start) * i) / parts)
      }
    const inView = [...new Set(phases)].filter((phase) => phase >= from && phase <= to).sort((a, b) => a - b)
    const beforeEvents = tape.legs
      .filter((leg) => leg.happening && leg.steps.length > 0 && leg.to > from && leg.to <= to)
      .map((leg) => ({ phase: leg.to, leg, x: endOfLeg(tape, leg) }))
    // The sort is stable, which keeps the side before an event first.
    return [...beforeEvents, ...this.reader.moments(tape, inView)].sort((a, b) => a.phase - b.phase)
  }
}

/** Of the points within each `spacing`, the indices of the first and the last, and of each series' extremes if asked. */
function thinned(moments: Moment[], rows: Valued[][], spacing: number, withExtremes: boolean): number[] {
  const kept = new Set<number>()
  const cellOf = (i: number): number => Math.floor(moments[i].phase / spacing)
  for (let first = 0, end = 0; first < moments.length; first = end) {
    while (end < moments.length && cellOf(end) === cellOf(first)) end++
    kept.add(first).add(end - 1)
    for (let s = 0; withExtremes && s < rows[first].length; s++) {
      let [lowest, highest] = [first, first]
      for (let i = first; i < end; i++) {
        if (rows[i][s][0] < rows[lowest][s][0]) lowest = i
        if (rows[i][s][0] > rows[highest][s][0]) highest = i
      }
      kept.add(lowest).add(highest)
    }
  }
  return [...kept].sort((a, b) => a - b)
}
