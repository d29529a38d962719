import { addScaled, dot, type Vector, zeros } from '../../../algebra/vector.ts'
import { Interpreter } from '../../../compile/evaluate.ts'
import type { Node } from '../../../compile/graph.ts'
import type { Averaged } from '../macro/averaged.ts'
import { Coupling } from '../../../flow/coupling.ts'
import type { Assessment } from './assess.ts'
import { eventAfter, fineOrbit } from './samples.ts'

/**
 * The derivative of the averaged problem's goal with respect to every constant: ∫Z·∂F/∂p, plus what p does to the
 * start values, to slow switches, to the goal and to the horizon. One periodic adjoint gives Z·∂F/∂p for all p at once.
 */
export function sensitivities(averaged: Averaged, { steps, terminal }: Assessment): Vector {
  const { problem, averager } = averaged
  const { model, graph, constants } = problem
  const coupling = new Coupling(averager.system, 'constants')
  const total = zeros(constants.length)
  const add = (factor: number, node: Node, y: Vector): void => {
    const gradient = coupling.byDrive.gradient(node)
    const values = new Interpreter([...gradient.values()]).run({ time: 0, slow: y, fast: [], constants })
    ;[...gradient.keys()].forEach((index, e) => (total[index] += Number.isFinite(values[e]) ? factor * values[e] : 0))
  }
  steps.forEach(({ step, scheme, samples, weights }, n) => {
    samples.forEach(({ mean }, j) => {
      const orbit = fineOrbit(averaged, step, scheme.nodes[j], mean.y, mean)
      orbit.chain.couple(coupling)
      addScaled(total, step.length * scheme.weights[j], orbit.adjoint(weights[j]))
    })
    const event = eventAfter(averaged, steps, n)
    if (!event || event.speed === 0) return
    const effect = dot(steps[n + 1].adjointAtStart, event.rateJump)
    add(-effect / event.speed, problem.switches[step.event].argument, samples.at(-1)!.mean.y)
  })
  const { y, rate } = steps.at(-1)!.samples.at(-1)!.mean
  problem.slow.starts.forEach((start, k) => add(steps[0].adjointAtStart[k], start, y))
  add(terminal.factor, problem.goal, y)
  if (!terminal.timed) add(dot(terminal.adjoint, rate), graph.leaf('constant', model.horizonIndex), y)
  return total
}
