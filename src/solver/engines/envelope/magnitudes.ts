import { EPSILON, raisePeaks, type Vector, zeros } from '../../algebra/vector.ts'
import { UNDERFLOW } from '../../flow/stepping/guided.ts'
import type { Tape } from '../../flow/tape.ts'
import type { Workshop } from './workshop.ts'

/** A state this much smaller than what drives it could make it has not begun to matter. */
const UNDRIVEN = 1e-6
/** A state is taken to be able to follow a neighbour that supplies this share of its pull, as on a square grid. */
const FULL_PULL = 0.25
const MAX_ROUNDS = 8
/** A sum that has only begun to grow is judged by what it would gain in this share of the time so far. */
const PROSPECT = 0.1
/** One whose terms cancel is taken to keep this share of them, until a goal's weights ask for more. */
const CANCELLED = 1e-3

/** Below this, a state's errors and its drift in a period begin to underflow. */
export const SMALLEST = UNDERFLOW / EPSILON ** 2
/** No units make a state this small. Until a level has asked for it, one that rises from further down is not followed there. */
const MINUTE = 1e-100

/** How large the states are. No error is large or small without that. */
export class Magnitudes {
  /** The size of each state, now or as it is remembered, and no less than its floor. Never zero. */
  readonly size: Vector
  /** What the error of a step is compared with: the distance that each state travels in a period. */
  readonly scale: Vector
  private readonly workshop: Workshop
  private readonly memory: number
  private readonly peaks: Vector
  /** Below these, a state and its travel are noise. */
  private readonly floor: Vector
  private readonly travelFloor: Vector
  /** By state: the size that its growth has promised. */
  private readonly promised: Vector

  constructor(workshop: Workshop, memory: number) {
    const { survey, start } = workshop
    this.workshop = workshop
    this.memory = memory
    this.peaks = start.states.map(Math.abs)
    ;[this.size, this.floor, this.travelFloor, this.promised] = [0, 1, 2, 3].map(() => zeros(survey.length))
    // The survey is rough, and a first period with too small a scale is only slower.
    this.scale = survey.map((size) => 0.01 * size)
  }

  /** `periods` is the length of the run, over which a slow state's errors add up. */
  follow({ peaks, travel, gain, place }: Tape, periods: number): void {
    const prospects = this.prospects(place.index + place.drift)
    const least = Math.max(SMALLEST, this.memory * MINUTE)
    raisePeaks(this.peaks, peaks)
    for (let k = 0; k < peaks.length; k++) {
      this.promised[k] = Math.max(
        this.promised[k],
        Math.max(Math.abs(gain[k]), this.ofSum(k, travel[k])) * prospects[k],
      )
      this.size[k] = Math.max(peaks[k], this.memory * Math.max(this.peaks[k], this.promised[k]), this.floor[k], least)
      this.scale[k] = Math.max(travel[k], (0.1 * peaks[k]) / periods, this.travelFloor[k], least / periods)
    }
  }

  /** By state: the periods of its growth that count as its size. Only a sum that nothing reads can be judged so loosely. */
  prospects(index: number): Vector {
    return this.workshop.isRead.map((isRead) => (isRead ? 0 : PROSPECT * index))
  }

  hasMoved(k: number): boolean {
    return this.peaks[k] > 0
  }

  /** The least that a sum is taken to gain while it travels so far; 0 for a state that anything reads. */
  ofSum(k: number, travel: number): number {
    return this.workshop.isRead[k] ? 0 : CANCELLED * travel
  }

  /** The largest share of its size by which a state that anything reads is off. */
  relative(error: Vector): number {
    return error.reduce(
      (most, part, k) => (this.workshop.isRead[k] ? Math.max(most, Math.abs(part) / this.size[k]) : most),
      0,
    )
  }

  /** The far end of a chain starts as a high power of t, and has no size of its own yet. It gets one from its drivers. */
  setFloors(tape: Tape, periods: number): void {
    const { derivative, problem } = this.workshop
    const { offset, rows, columns } = derivative.pattern
    const mean = derivative.meanJacobian(tape)
    const relaxation = zeros(this.size.length).fill(1 / (periods * problem.period))
    rows.forEach((row, e) => row === columns[e] && (relaxation[row] += Math.abs(mean[offset + e])))
    const driven = zeros(relaxation.length)
    for (let round = 0, changed = true; changed && round < MAX_ROUNDS; round++) {
      changed = false
      for (let i = 0; i < rows.length; i++) {
        const e = round % 2 === 0 ? i : rows.length - 1 - i
        const [row, column] = [rows[e], columns[e]]
        const pull = Math.min(1, Math.abs(mean[offset + e]) / (FULL_PULL * relaxation[row]))
        const reach = row === column ? 0 : pull * Math.max(tape.peaks[column], driven[column])
        changed ||= reach > 2 * driven[row]
        if (reach > driven[row]) driven[row] = reach
      }
    }
    driven.forEach((reach, k) => {
      this.floor[k] = UNDRIVEN * reach
      this.travelFloor[k] = this.floor[k] * Math.min(1, problem.period * relaxation[k])
    })
    this.follow(tape, periods)
  }
}
