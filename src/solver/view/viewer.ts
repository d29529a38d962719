import type { Request } from '../compile/problem.ts'
import { Replay } from '../engines/envelope/periods.ts'
import { Cancelled, Meter } from '../meter.ts'
import { evaluateConstant, type Model, readModel } from '../model/index.ts'
import { diagnosticOf, prepare } from '../prepare.ts'
import { Trouble } from '../trouble.ts'
import type { Envelope, Look, Overrides, Sight } from '../types.ts'
import { Band, type Drawn } from './band.ts'
import { placeOf } from './place.ts'
import { Reader, requestFor } from './reader.ts'
import { Waveform } from './waveform.ts'

/** A period that has fewer columns than this cannot show its shape. */
const COLUMNS_A_PERIOD = 24
/** A line needs no point in every column to look smooth. */
const COLUMNS_A_POINT = 2
/** Seconds. One period that takes longer than this to march is given up, so that other looks get their turn. */
const LONGEST_MARCH = 60

/** What a run has stored. */
export interface Recording {
  modelText: string
  overrides: Overrides
  envelope: Envelope
}

interface Parts {
  replay: Replay
  band: Band
  waveform: Waveform
}

const NOTHING: Drawn = { complete: true, time: [], series: [], events: [], problems: [] }

/** Shows some expressions over any part of a stored run, and remembers what it has marched. It never throws. */
export class Viewer {
  private readonly problems: string[] = []
  private readonly parts: Parts | null = null
  private deadline = performance.now() + 1000 * LONGEST_MARCH

  constructor(recording: Recording, { of, meansOnly = false }: Pick<Look, 'of' | 'meansOnly'>) {
    try {
      this.parts = this.assemble(recording, of, meansOnly)
    } catch (error) {
      this.problems.push(messageOf(error))
    }
  }

  /** Begins no further march after so many milliseconds. What is then left, the next call goes on with. */
  see({ over, columns }: Pick<Look, 'over' | 'columns'>, milliseconds = Infinity): Sight {
    const blank = { kind: 'waveform' as const, ...NOTHING, marched: [], windows: [], problems: this.problems }
    if (!this.parts) return blank
    const { replay } = this.parts
    const until = performance.now() + milliseconds
    let marches = 0
    const hasTime = (): boolean => {
      this.deadline = performance.now() + 1000 * LONGEST_MARCH
      return marches++ === 0 || performance.now() < until
    }
    try {
      const drawn = draw(this.parts, over, columns, hasTime)
      const problems = [...this.problems, ...drawn.problems]
      return { ...drawn, problems, marched: marchedIn(replay), windows: windowsOf(replay) }
    } catch (error) {
      return { ...blank, problems: [...this.problems, messageOf(error)] }
    }
  }

  private assemble({ modelText, overrides, envelope }: Recording, of: string[], meansOnly: boolean): Parts | null {
    const errorIn = (expressions: string[]): string | undefined =>
      readModel(modelText, { ...overrides, expressions }).diagnostics.find(({ severity }) => severity === 'error')
        ?.message
    const requests = ({ expressions }: Model): Request[] => [
      ...expressions.map((expression) => requestFor(expression, meansOnly ? undefined : 'max', true)),
      ...(meansOnly ? [] : expressions.map((expression) => requestFor(expression, 'min', false))),
    ]
    const until = ({ constants, horizonIndex }: Model): number =>
      constants[horizonIndex].value < Infinity ? constants[horizonIndex].value : envelope.reach
    const jobFor = (expressions: string[]): ReturnType<typeof prepare> =>
      prepare(modelText, { ...overrides, method: 'resolved' }, { reading: { expressions }, requests, until })
    let [names, prepared] = [of, jobFor(of)]
    if (!prepared.model) {
      const errors = of.map((text) => errorIn([text]))
      this.problems.push(...errors.filter((error) => error !== undefined))
      names = of.filter((_, i) => errors[i] === undefined)
      if (names.length === 0) return null
      prepared = jobFor(names)
    }
    const { job, model, diagnostics } = prepared
    if (!job) throw new Trouble('invalid-model', diagnostics.find(({ severity }) => severity === 'error')!.message)
    if (model!.states!.length !== envelope.links[0].start.length)
      throw new Trouble('invalid-model', "The stored solution does not have this model's states. Run it again.")
    const replay = new Replay(job.problem, new Meter({ shouldStop: () => performance.now() > this.deadline }), envelope)
    const reader = new Reader(replay)
    return {
      replay,
      band: new Band(replay, reader, names, meansOnly),
      waveform: new Waveform(replay, reader, names, !meansOnly),
    }
  }
}

function draw(
  { replay, band, waveform }: Parts,
  over: Look['over'],
  columns: number,
  hasTime: () => boolean,
): Drawn & Pick<Sight, 'kind'> {
  const { period } = replay.flow.problem
  const points = columns / COLUMNS_A_POINT
  const end = { index: replay.count - 1, phase: period }
  if ('period' in over) {
    const index = over.period
    const stretch = { first: { index, phase: 0 }, last: { index, phase: period }, origin: index }
    const drawn = index > end.index ? NOTHING : waveform.draw({ ...stretch, spacing: period / points }, hasTime)
    return { kind: 'waveform', ...drawn }
  }
  const [first, after] = [over.from, over.to].map((time) => placeOf(time, period))
  if (first.index > end.index) return { kind: 'waveform', ...NOTHING }
  const isOnEdge = after.phase === 0 && after.index > first.index
  const last = after.index > end.index ? end : isOnEdge ? { index: after.index - 1, phase: period } : after
  if ((over.to - over.from) / period > columns / COLUMNS_A_PERIOD && replay.count > 1)
    return { kind: 'periods', ...band.draw(first.index, last.index + 1, points, hasTime) }
  const spacing = (over.to - over.from) / points
  return { kind: 'waveform', ...waveform.draw({ first, last, origin: 0, spacing }, hasTime) }
}

function marchedIn({ envelope, flow }: Replay): Sight['marched'] {
  const stretches: [number, number][] = []
  for (const { from, to, block } of envelope.links)
    if (!block && stretches.at(-1)?.[1] === from) stretches.at(-1)![1] = to
    else if (!block) stretches.push([from, to])
  const { period } = flow.problem
  return stretches.map(([from, to]) => [from * period, Math.min(envelope.reach, to * period)])
}

function windowsOf({ envelope, flow }: Replay): Sight['windows'] {
  const { model, constants, period, horizon } = flow.problem
  return model.goals.flatMap(({ name, text, window: limits }) => {
    if (!limits) return []
    const [from, to] =
      limits === 'last'
        ? [Math.max(0, horizon - period), horizon]
        : [limits.from, limits.to].map((limit) => evaluateConstant(limit, constants))
    return from < envelope.reach ? [{ goal: name ?? text, from, to }] : []
  })
}

function messageOf(error: unknown): string {
  return error instanceof Cancelled
    ? `One period takes more than ${LONGEST_MARCH} s to march, which is too long to show. Use twoscale trace.`
    : diagnosticOf(error).message
}
