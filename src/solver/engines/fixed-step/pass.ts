import { Interpreter } from '../../compile/evaluate.ts'
import type { Problem } from '../../compile/problem.ts'
import { Flow } from '../../flow/flow.ts'
import { endOf, periodsLeft } from '../../flow/horizon.ts'
import { type Start, startOf } from '../../flow/start.ts'
import { ExplicitStepper } from '../../flow/stepping/explicit.ts'
import { domainError } from '../../flow/stepping/failure.ts'
import { ImplicitStepper } from '../../flow/stepping/implicit.ts'
import type { Observer } from '../../flow/stepping/march.ts'
import { MeshWalker, MicroMesh } from '../../flow/stepping/mesh.ts'
import { schemeOf, trapezoidal } from '../../flow/stepping/tableau.ts'
import { notReached } from '../../goals/time.ts'
import type { Meter } from '../../meter.ts'
import { Trouble } from '../../trouble.ts'
import type { Plot } from './plot.ts'

/** An explicit step of order 8 is stable up to about this many relaxation times. */
const EXPLICIT_STABILITY = 5
const STIFF_DEGREE = 4

export interface Pass {
  value: number
  steps: number
  order: number
}

/** Integrates through every period in steps of one length, in memory that does not grow with the horizon. */
export class FixedSteps {
  readonly flow: Flow
  private readonly start: Start

  constructor(problem: Problem, meter: Meter) {
    this.flow = new Flow(problem, meter, STIFF_DEGREE)
    this.start = startOf(problem, meter)
    this.flow.survey(this.start.states)
  }

  /** With so many steps a period. */
  pass(cells: number, degree: number | undefined, plot: Plot | null): Pass {
    const { flow } = this
    const { problem, meter, system } = flow
    const [{ value: goal, threshold }] = problem.quantities
    const { walker, order } = this.walkerFor(cells, degree)
    const end = endOf(problem)!
    const x = this.start.states.slice()
    let [steps, index, phase, reached] = [0, 0, 0, false]
    const observer: Observer = {
      onStart: () => (reached = threshold >= 0 && system.scope.modes[threshold] === 1),
      onStep: (t, h, from, to) => void (steps++, plot?.onStep(t, h, from, to)),
      onEvent: ({ modesAfter }) => (reached = modesAfter[threshold] === 1),
    }
    for (; !reached && index <= end.index; index++) {
      plot?.beginPeriod(index * problem.period, x)
      const ending = index === end.index ? { time: end.phase, inclusive: false } : undefined
      phase = flow.advance(
        x,
        { index, drift: 0, left: periodsLeft(end, index, problem.period) },
        walker,
        observer,
        ending,
      )
      meter.progress.fraction = index / (end.index + 1)
    }
    const time = (index - 1) * problem.period + phase
    plot?.end(time, x)
    if (threshold >= 0 && !reached) throw notReached(problem.model.goals[0].text, NaN).when(problem.horizon)
    const point = system.scope.point(phase, x, 0)
    const value = reached ? time : new Interpreter([goal]).run(point)[0]
    if (Number.isFinite(value)) return { value, steps, order }
    throw (
      domainError(problem, { roots: [goal], point }) ?? new Trouble('not-finite', 'The goal has no finite value.')
    ).when(time)
  }

  private walkerFor(cells: number, degree: number | undefined): { walker: MeshWalker; order: number } {
    const { system } = this.flow
    const { period } = system.problem
    const stiff = system.stiffness(system.linearisedAt(0, this.start.states)) * period > EXPLICIT_STABILITY * cells
    const mesh = MicroMesh.even(period, cells, stiff)
    if (degree === undefined && !stiff)
      return { walker: new MeshWalker(system, new ExplicitStepper(system), mesh), order: 8 }
    const tableau = degree === 1 ? trapezoidal() : schemeOf(degree ?? STIFF_DEGREE, stiff)
    return { walker: new MeshWalker(system, new ImplicitStepper(system, tableau, 1), mesh), order: tableau.order }
  }
}
