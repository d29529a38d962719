import type { Replay } from '../engines/envelope/periods.ts'
import { RESOLUTION } from '../flow/stepping/march.ts'
import type { Tape } from '../flow/tape.ts'
import { Trouble, trying } from '../trouble.ts'
import type { EnvelopeLink, Sight } from '../types.ts'
import type { Reader } from './reader.ts'

/** How many numbers the tallies that are kept for further looks may take up. */
const KEPT_NUMBERS = 4e6
/** One in so many points of a block is marched first, so that the whole appears before its details. */
const FIRST_STRIDE = 16
/** A block that is narrower than a pixel may still rise and fall. Half to all of so many points follow its polynomial. */
const LEAST_POINTS = 16
/** Of a series' range: a bend that is less than a pixel. */
const INVISIBLE = 1e-3
/** Of a period: a hundred times the sharpness with which events are located. */
const COINCIDENT = 100 * RESOLUTION

/** The periods from `from` up to `to`, which are drawn as one point. */
interface Group {
  from: number
  to: number
  /** That of its first period. */
  link: EnvelopeLink
}

/** What is known of some periods in a row. Its arrays are by series. */
interface Tally {
  count: number
  lows: number[]
  highs: number[]
  /** The sums of the means of the `whole` periods. */
  sums: number[]
  whole: number
  errors: number[]
  /** Each order of events that occurs. */
  patterns: string[]
  trouble: Trouble | null
}

export type Drawn = Pick<Sight, 'complete' | 'time' | 'series' | 'events' | 'problems'>

/**
 * A run from afar. Every single period counts, since any may hold a spike. Within a block the periods change smoothly,
 * so they are sampled, as many in a row as the motion needs to repeat.
 */
export class Band {
  private readonly replay: Replay
  private readonly reader: Reader
  private readonly names: string[]
  private readonly meansOnly: boolean
  private readonly periods = new Map<number, Tally>()
  private readonly groups = new Map<string, Tally>()

  constructor(replay: Replay, reader: Reader, names: string[], meansOnly: boolean) {
    this.replay = replay
    this.reader = reader
    this.names = names
    this.meansOnly = meansOnly
  }

  /** The periods from `first` up to `end`, in up to about so many points. It marches while it `hasTime`. */
  draw(first: number, end: number, points: number, hasTime: () => boolean): Drawn {
    const width = widthFor(end - first, points)
    const groups = this.groupsOf(first - (first % width), Math.min(this.replay.count, end + width), width)
    if (this.groups.size > 2 * groups.length + this.room) this.groups.clear()
    const complete = this.fillAll(groups, hasTime)
    return { complete, ...this.describe(groups) }
  }

  private get room(): number {
    return KEPT_NUMBERS / (4 * this.names.length + 32)
  }

  /** The outline of the blocks, then the single periods, then the blocks by halves. Returns whether all is done. */
  private fillAll(groups: Group[], hasTime: () => boolean): boolean {
    const sameLink = (a: number, b: number): boolean => groups[a]?.link === groups[b]?.link
    const outline = [...groups.keys()].filter(
      (n) => groups[n].link.block && (n % FIRST_STRIDE === 0 || !sameLink(n, n - 1) || !sameLink(n, n + 1)),
    )
    const first = [...outline.map((n) => groups[n]), ...groups.filter(({ link }) => !link.block)]
    if (!first.every((group) => this.fill(group, hasTime))) return false
    const tallyAt = (n: number): Tally => this.groups.get(keyOf(groups[n]))!
    const { lows, highs } = first.map((group) => this.groups.get(keyOf(group))!).reduce(joined)
    const isStraight = (a: number, middle: number, b: number): boolean => {
      const share = (groups[middle].from - groups[a].from) / (groups[b].from - groups[a].from)
      const [left, own, right] = [a, middle, b].map(tallyAt)
      return (['lows', 'highs', 'sums'] as const).every((part) =>
        own[part].every((value, s) => {
          const chord = left[part][s] + share * (right[part][s] - left[part][s])
          return Math.abs(value - chord) <= INVISIBLE * (highs[s] - lows[s])
        }),
      )
    }
    const gaps = outline.flatMap((n, i): [number, number][] =>
      i > 0 && sameLink(outline[i - 1], n) ? [[outline[i - 1], n]] : [],
    )
    for (const [a, b] of gaps) {
      const middle = (a + b) >> 1
      if (middle === a) continue
      if (!this.fill(groups[middle], hasTime)) return false
      const { link } = groups[middle]
      // Over more than half of a block, a bend each way can leave the middle on the chord.
      const isShort = 2 * (groups[b].from - groups[a].from) <= link.to - link.from
      if (!isShort || !this.isSmooth(link) || !isStraight(a, middle, b)) gaps.push([a, middle], [middle, b])
    }
    return true
  }

  /** The run has checked that its states change smoothly from each period of a block to the next, but no expression. */
  private isSmooth(link: EnvelopeLink): boolean {
    const { quantities } = this.replay.flow.problem
    return this.repeatIn(link) === 1 && this.names.every((_, q) => ['slow', 'fast'].includes(quantities[q].value.op))
  }

  /** After how many periods a block's motion, and the expressions, nearly repeat. */
  private repeatIn({ block }: EnvelopeLink): number {
    return Math.max(block!.stride, this.replay.flow.problem.multiple)
  }

  private groupsOf(first: number, end: number, width: number): Group[] {
    const { replay } = this
    const groups: Group[] = []
    for (let from = first; from < end;) {
      const link = replay.linkOf(from)
      const { to: linkEnd, block } = link
      const cell = block ? Math.min(width, widthFor(linkEnd - link.from, LEAST_POINTS)) : width
      const cellEnd = Math.min(from - (from % cell) + cell, linkEnd)
      const repeat = block && this.repeatIn(link)
      const to = repeat ? Math.min(from + repeat, width > 1 ? linkEnd : cellEnd) : cellEnd
      const last = groups.at(-1)
      if (!block && last && !last.link.block && from % width !== 0) last.to = to
      else groups.push({ from, to, link })
      // Past 2⁵³ periods, neighbours cannot be told apart.
      if (!(Math.max(to, cellEnd) > from)) break
      from = Math.max(to, cellEnd)
    }
    return groups
  }

  /** Returns whether the group is done. */
  private fill(group: Group, hasTime: () => boolean): boolean {
    for (let tally = this.groups.get(keyOf(group)); (tally?.count ?? 0) < group.to - group.from;) {
      const index = group.from + (tally?.count ?? 0)
      if (!this.periods.has(index)) {
        if (!hasTime()) return false
        if (this.periods.size > this.room) this.periods.clear()
        this.periods.set(index, this.tallyOf(index))
      }
      tally = tally ? joined(tally, this.periods.get(index)!) : this.periods.get(index)!
      this.groups.set(keyOf(group), tally)
    }
    return true
  }

  private tallyOf(index: number): Tally {
    const { replay, reader, names, meansOnly } = this
    const none = names.map(() => NaN)
    const blank = { count: 1, lows: none, highs: none, sums: names.map(() => 0), whole: 0, errors: none, patterns: [] }
    const tally = trying((): Tally => {
      const period = replay.period(index)
      const { tape, trouble } = period
      const means = names.map((_, q) => reader.statistic(period, q, 'mean'))
      const highs = meansOnly ? means : names.map((_, q) => reader.statistic(period, q, 'max'))
      const lows = meansOnly ? means : names.map((_, q) => reader.statistic(period, names.length + q, 'min'))
      const isWhole = tape.until === replay.flow.problem.period
      return {
        ...blank,
        lows: lows.map(([value]) => value),
        highs: highs.map(([value]) => value),
        errors: means.map(([, error], q) => Math.max(error, lows[q][1], highs[q][1])),
        ...(isWhole && {
          sums: means.map(([value]) => value),
          whole: 1,
          patterns: [patternOf(tape)],
        }),
        trouble,
      }
    })
    return tally instanceof Trouble ? { ...blank, trouble: tally } : tally
  }

  private describe(groups: Group[]): Omit<Drawn, 'complete'> {
    const { period } = this.replay.flow.problem
    const { reach } = this.replay.envelope
    // Single periods that are yet to be marched leave a gap. A block's are bridged.
    const points = groups.flatMap((group) => {
      const tally = this.groups.get(keyOf(group))
      const isDone = tally?.count === group.to - group.from
      return isDone || !group.link.block ? [{ ...group, tally: isDone ? tally : null }] : []
    })
    const column = (read: (tally: Tally) => number): (number | null)[] =>
      points.map(({ tally }) => finiteOrNull(tally ? read(tally) : NaN))
    const trouble = points.find(({ tally }) => tally?.trouble)?.tally?.trouble
    return {
      time: points.map(({ from, to }) => (from * period + Math.min(reach, to * period)) / 2),
      series: this.names.map((name, s) => ({
        name,
        values: column(({ sums, whole }) => sums[s] / whole),
        errors: column(({ errors }) => errors[s]),
        ...(!this.meansOnly && { lows: column(({ lows }) => lows[s]), highs: column(({ highs }) => highs[s]) }),
      })),
      events: points.flatMap(({ from, tally }, n) => {
        const before = points[n - 1]?.tally?.patterns ?? []
        const isNew = before.length > 0 && tally?.patterns.some((pattern) => !before.includes(pattern))
        return isNew ? [{ time: from * period, kind: 'change' as const }] : []
      }),
      problems: trouble ? [trouble.toDiagnostic('error').message] : [],
    }
  }
}

/** Switches that turn together do so in an order that rounding decides, so the moments between them are left out. */
function patternOf({ legs, until }: Tape): string {
  return legs.flatMap(({ from, to, modes }) => (to - from > COINCIDENT * until ? [modes.join()] : [])).join(' ')
}

/** Widths are powers of two, so that a pan or a zoom finds most of its periods marched. */
function widthFor(periods: number, points: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(periods / points)))
}

const keyOf = ({ from, to }: Group): string => `${from} ${to}`

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null)

function joined(a: Tally, b: Tally): Tally {
  const merged = (part: 'lows' | 'highs' | 'errors', choose: (x: number, y: number) => number): number[] =>
    a[part].map((x, s) => (Number.isNaN(x) ? b[part][s] : Number.isNaN(b[part][s]) ? x : choose(x, b[part][s])))
  return {
    count: a.count + b.count,
    lows: merged('lows', Math.min),
    highs: merged('highs', Math.max),
    sums: a.sums.map((sum, s) => sum + b.sums[s]),
    whole: a.whole + b.whole,
    errors: merged('errors', Math.max),
    patterns: [...new Set([...a.patterns, ...b.patterns])],
    trouble: a.trouble ?? b.trouble,
  }
}
