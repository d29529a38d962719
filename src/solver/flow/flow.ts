import { EPSILON, type Vector, zeros } from '../algebra/vector.ts'
import { CLOCK } from '../compile/clock.ts'
import { clockReadBy, equationsOf, type Problem } from '../compile/problem.ts'
import { System } from '../compile/system.ts'
import type { Meter } from '../meter.ts'
import { Trouble, trying } from '../trouble.ts'
import { Recorder } from './recorder.ts'
import { survey } from './stepping/cycler.ts'
import { type Accuracy, GuidedWalker } from './stepping/guided.ts'
import { type Ending, Marcher, type Observer, type Walker } from './stepping/march.ts'
import { type Schedule, Scheduler } from './stepping/schedule.ts'
import type { Place, Tape } from './tape.ts'

/** Further from the horizon than this many periods, all periods look alike to a window at the end. */
const FAR_FROM_END = 3

export interface MarchOptions extends Accuracy {
  /** Whether every step is taken again in halves, which the march goes on from. If not, it repeats the guide's steps. */
  checked: boolean
  guide: Tape | null
  ending?: Ending
  /** Past so many steps it is given up, as one from a start that no solution has. */
  mostSteps?: number
  /** The march ends once all of these switches have been on. */
  thresholds?: number[]
}

/** The flow of all states over one period. It owns the switches' modes and the clock, and sets both for each request. */
export class Flow {
  readonly problem: Problem
  readonly meter: Meter
  readonly size: number
  readonly names: string[]
  /** Whether the equations differ from one repeat of the forcing to the next. */
  readonly drifts: boolean
  /** For what makes steppers and derivatives of the flow. */
  readonly system: System
  readonly walker: GuidedWalker
  private readonly scheduler: Scheduler
  readonly marcher: Marcher

  /** Stiff steps have the given degree. With `alwaysStiff`, there are no others. */
  constructor(problem: Problem, meter: Meter, degree: number, alwaysStiff = false) {
    const system = (this.system = new System(problem, meter, 'whole'))
    const read = clockReadBy(problem, [...equationsOf(problem), ...problem.switches.map(({ argument }) => argument)])
    this.problem = problem
    this.meter = meter
    this.size = system.size
    this.names = system.names
    this.drifts = read.includes(problem.model.constants.length + CLOCK.elapsed)
    this.scheduler = new Scheduler(system)
    this.marcher = new Marcher(system, system.size)
    this.walker = new GuidedWalker(system, degree, alwaysStiff)
  }

  /** A rough first period, to learn how far each state goes. */
  survey(x: Vector): Vector {
    return survey(this.system, x, this.scheduleAt({ index: 0, drift: 0, left: Infinity }, x), x)
  }

  /** Trouble is thrown with its time. */
  march(start: Vector, place: Place, options: MarchOptions): Tape {
    const { walker, marcher } = this
    const x = start.slice()
    const recorder = new Recorder(this, x, place, options)
    walker.begin(options, recorder.tape.travel, options.checked)
    walker.onForcing = options.thresholds?.length === 1 ? (t) => recorder.leapFrom(t) : null
    const trouble = trying(() => this.advance(x, place, walker, recorder, options.ending))
    if (trouble instanceof Trouble && !(trouble.singular && recorder.canLeapFrom(marcher.time))) throw trouble
    return recorder.finish(marcher.time)
  }

  /** Advances x in steps of the caller's choosing, and keeps no tape. Returns the phase at which that ended. */
  advance(x: Vector, place: Place, walker: Walker, observer: Observer, ending?: Ending): number {
    const { marcher, problem } = this
    const start = (place.index + place.drift) * problem.period
    this.meter.work.periods++
    const trouble = trying(() => {
      const schedule = this.scheduleAt(place, x)
      marcher.march(x, schedule, walker, observer, ending && snapped(ending, schedule, start), start === 0)
    })
    if (trouble instanceof Trouble) throw trouble.when(start + marcher.time)
    return marcher.time
  }

  /** The states at phases of a tape, in rising order; after the events there. `exact` retakes stiff steps too. */
  sample(tape: Tape, phases: number[], exact = false): Vector[] {
    const steps = tape.legs.flatMap(({ steps, modes }) => steps.map((step) => ({ step, modes })))
    let n = 0
    return phases.map((phase) => {
      while (steps[n + 1]?.step.t <= phase) n++
      if (steps.length === 0 || phase >= tape.until) return tape.end
      const { step, modes } = steps[n]
      if (phase <= step.t) return step.start
      if (step.stages && !exact)
        return this.walker.stepper.radau.interpolate(step.start, step.stages, (phase - step.t) / step.h)
      const x = zeros(this.size)
      this.enter(tape.place, modes)
      this.walker.retake(step, phase - step.t, x)
      return x
    })
  }

  /** Makes the equations those of one leg of a tape. */
  enter(place: Place, modes: Vector): void {
    this.setClock(place)
    this.system.scope.modes.set(modes)
  }

  private scheduleAt(place: Place, x: Vector): Schedule {
    this.setClock(place)
    return this.scheduler.schedule(x)
  }

  private setClock({ index, drift, left }: Place): void {
    const { scope } = this.system
    const { multiple, model } = this.problem
    const show = (part: number, value: number): void => {
      if (scope.constants[model.constants.length + part] !== value) scope.version++
      scope.constants[model.constants.length + part] = value
    }
    show(CLOCK.elapsed, index - (index % multiple) + drift)
    show(CLOCK.residue, index % multiple)
    show(CLOCK.left, Math.min(left, FAR_FROM_END))
  }
}

/** An ending that only the rounding of the time parts from an event is meant to lie on it. */
function snapped(ending: Ending, { stops }: Schedule, elapsed: number): Ending {
  const near = stops.find(({ time, event }) => event && Math.abs(time - ending.time) <= 4 * EPSILON * (elapsed + time))
  return near ? { ...ending, time: near.time } : ending
}
