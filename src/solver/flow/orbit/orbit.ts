import { type Complex, modulus } from '../../algebra/eigen.ts'
import { addScaled, indexOfLargest, maxOf, relativeSize, type Vector, zeros } from '../../algebra/vector.ts'
import type { MicroMesh } from '../stepping/mesh.ts'
import type { Schedule } from '../stepping/schedule.ts'
import { brief, Trouble } from '../../trouble.ts'
import type { Chain } from './chain.ts'
import type { Coupling } from '../coupling.ts'
import { type PeriodMap, periodMap } from './period-map.ts'
import {
  type BackwardVisitor,
  constantDrive,
  type Drive,
  type ForwardVisitor,
  Response,
  type Sweeps,
} from './sweeps.ts'

const MAX_ITERATIONS = 14
/** Newton's method must contract this well, or it is not near an orbit. */
const CONTRACTION = 0.5
/** A correction this small that no longer shrinks is rounding noise. */
const NOISE = 1e-8
/** A multiplier closer than this to the unit circle cannot be told from one on it. */
const NEUTRAL = 1e-11

/** The storage for the orbits of one scheme. */
export interface Workspace {
  chain: Chain
  sweeps: Sweeps
  coupling: Coupling
}

/** F′, eq. (4.12), and what comes with it. Matrices are stored by rows, with one column for each slow state. */
export interface Tangent {
  jacobian: Vector
  /** D_Y U at the start of the period. */
  start: Vector
  /** The largest |D_Y U| over the period. */
  reach: Vector
}

/** The periodic solution U(t, Y) for one frozen Y, eq. (3.7). It lives in its workspace until the next is solved there. */
export class Orbit {
  readonly chain: Chain
  readonly sweeps: Sweeps
  readonly map: PeriodMap
  /** U(0), before any jump at 0. */
  readonly start: Vector
  /** F = ⟨f⟩ */
  readonly mean: Vector
  /** ⟨|f|⟩ */
  readonly activity: Vector
  readonly peaks: Vector
  private knownMultipliers: Complex[] | null = null

  /** Completes an orbit from a march from `start`, by carrying Newton's last correction along it. */
  private constructor({ chain, sweeps, coupling }: Workspace, map: PeriodMap, start: Vector, correction: Vector) {
    const moved = zeros(chain.system.outputCount)
    addScaled(start, 1, correction)
    sweeps.forward(correction, null, {
      step({ step }, change, stages) {
        addScaled(step.start, 1, change)
        addScaled(step.stages, 1, stages)
      },
      beforeEvent: ({ happening }, change) => addScaled(happening.states, 1, change),
      afterEvent: ({ link }, shift) => addScaled(moved, shift, link.outputJump),
    })
    this.chain = chain
    this.sweeps = sweeps
    this.map = map
    this.start = start
    const { integral, absolute } = chain.couple(coupling)
    for (let k = 0; k < moved.length; k++) {
      integral[k] = (integral[k] + moved[k]) / chain.system.problem.period
      absolute[k] /= chain.system.problem.period
    }
    this.mean = integral
    this.activity = absolute
    this.peaks = chain.peaks()
  }

  /** Newton's method on u(P) = u(0). Where g is linear in u, one march and one correction are exact. */
  static solve(workspace: Workspace, schedule: Schedule, mesh: MicroMesh, guess: Vector): Orbit {
    const { chain, sweeps } = workspace
    const { linear, floor, tolerance } = chain.system
    const start = guess.slice()
    chain.coupling = workspace.coupling
    for (let iteration = 0, previous = Infinity; ; iteration++) {
      const correction = start.slice()
      chain.march(correction, schedule, mesh)
      const scale = chain.peaks()
      for (let k = 0; k < scale.length; k++) scale[k] = Math.max(scale[k], floor[k], Math.abs(start[k]))
      const map = periodMap(
        (change) => sweeps.forward(change),
        (adjoint) => sweeps.backward(adjoint, null, null),
        scale,
      )
      addScaled(correction, -1, start)
      map.solve(correction)
      if (!correction.every(Number.isFinite)) throw neverSettles(slowestState(workspace, scale))
      for (let k = 0; k < scale.length; k++) scale[k] = Math.max(scale[k], Math.abs(correction[k]))
      const size = relativeSize(correction, scale)
      const rate = iteration === 0 ? 1e3 * size : size / previous
      if (linear || size * Math.min(1, 2 * rate) <= tolerance || (size < NOISE && rate > CONTRACTION)) {
        const orbit = new Orbit(workspace, map, start, correction)
        // A guess far larger than the orbit leaves its own rounding errors behind.
        if (!linear || iteration > 1 || !orbit.peaks.some((peak, k) => scale[k] > 1e3 * (peak + floor[k]))) return orbit
        continue
      }
      if (iteration === MAX_ITERATIONS || (iteration > 0 && rate > CONTRACTION && size < 0.9))
        throw branchEnds(slowestState(workspace, scale))
      addScaled(start, 1, correction)
      previous = size
    }
  }

  multipliers(): Complex[] {
    return (this.knownMultipliers ??= this.map.multipliers())
  }

  /** The largest modulus of a multiplier. Throws unless the orbit attracts its neighbours. */
  checkStability(): number {
    const largest = maxOf(this.multipliers(), modulus)
    if (largest < 1 - NEUTRAL) return largest
    const state = slowestState(this, this.peaks)
    if (largest < 1 + 1e-7 && this.multipliers().some(({ re, im }) => Math.hypot(re - 1, im) < 1e-7))
      throw neverSettles(state)
    throw losesStability(state, largest)
  }

  /** The response to a drive that satisfies δu(P) = δu(0) + gain, seen by `visitor`. Returns δu(0). */
  respond(drive: Drive, gain: Vector | null, visitor: ForwardVisitor): Vector {
    const start = zeros(this.start.length)
    this.sweeps.forward(start, drive)
    if (gain) addScaled(start, -1, gain)
    this.map.solve(start)
    this.sweeps.forward(start.slice(), drive, visitor)
    return start
  }

  /** (D_Y U)′ = g_u·D_Y U + g_y, periodic, and F′ = ⟨f_y + f_u·D_Y U⟩. */
  tangent(): Tangent {
    const { system, tableau } = this.chain
    const { size, outputCount: count, problem } = system
    const tangent = { jacobian: zeros(count * count), start: zeros(size * count), reach: zeros(size * count) }
    // An integral goal's state is read by nothing.
    for (let column = 0; column < problem.model.slow.length; column++) {
      const direction = zeros(count)
      direction[column] = 1
      const drive = constantDrive(direction, tableau.stages)
      const response = new Response(this.chain, drive)
      const start = this.respond(drive, null, response)
      for (let k = 0; k < count; k++) tangent.jacobian[k * count + column] = response.integral[k] / problem.period
      for (let k = 0; k < size; k++) {
        tangent.start[k * count + column] = start[k]
        tangent.reach[k * count + column] = response.peaks[k]
      }
    }
    return tangent
  }

  /** Sweeps the periodic adjoint of weights·F, −λ′ = g_uᵀ·λ + f_uᵀ·weights/P, and returns the gradient by the drive. */
  adjoint(weights: Vector, visitor?: BackwardVisitor): Vector {
    const { system, coupling } = this.chain
    const outputWeights = weights.map((weight) => weight / system.problem.period)
    const adjoint = zeros(system.size)
    const gradient = zeros(coupling.driveCount)
    this.sweeps.backward(adjoint, outputWeights, null)
    this.map.solveTransposed(adjoint)
    this.sweeps.backward(adjoint, outputWeights, visitor ? null : gradient, visitor)
    return gradient
  }
}

/** The name of the state in which a perturbation lasts longest, by power iteration. */
export function slowestState({ chain, sweeps }: Pick<Workspace, 'chain' | 'sweeps'>, sizes: Vector): string {
  const scale = sizes.map((size) => size || 1)
  const change = scale.map((size, k) => size * (1 + Math.sin(k) / 2))
  const lasting = zeros(scale.length)
  for (let period = 0; period < 24; period++) {
    sweeps.forward(change)
    const size = relativeSize(change, scale) || 1
    for (let k = 0; k < change.length; k++) lasting[k] = lasting[k] / 2 + Math.abs((change[k] /= size)) / scale[k]
  }
  return chain.system.names[indexOfLargest(lasting)]
}

export function neverSettles(state: string): Trouble {
  return new Trouble(
    'no-periodic-orbit',
    `The fast state ${state} never settles into a motion that repeats every period. If it accumulates, declare it ` +
      'slow. Otherwise use the method envelope, without start = orbit.',
  )
}

export function branchEnds(state: string): Trouble {
  return new Trouble(
    'no-periodic-orbit',
    `The periodic motion of ${state} that was being followed ends, and the fast states jump to another. ` +
      'End the horizon before this time, or use the method envelope.',
  )
}

export function losesStability(state: string, multiplier: number): Trouble {
  return new Trouble(
    'unstable-orbit',
    `The periodic motion of ${state} is not stable: a Floquet multiplier ${multiplier < 1.0005 ? 'reaches the unit circle' : `has modulus ${brief(multiplier, 4)}`}, so ` +
      'nothing settles on it. Add damping, end the horizon before this time, or use the method envelope.',
  )
}
