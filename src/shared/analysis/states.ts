/** The names that go with the vectors of a level's detail. */
import type { ModelSummary } from '../../solver/types.ts'

type States = Pick<ModelSummary, 'slow' | 'fast' | 'states'>

/** Those that are declared by `state`, as neither slow nor fast. */
export function undividedStates({ slow, fast, states = [] }: States): string[] {
  return states.slice(slow.length + fast.length)
}

/** Of `PathPoint.slow` and `PathPoint.adjoint`. */
export function pathStates(model: States | null): string[] {
  return model ? [...model.slow, ...undividedStates(model)] : []
}

/** Of `OrbitRecord.fast`. */
export function orbitStates(model: States | null): string[] {
  return model ? [...model.fast, ...undividedStates(model)] : []
}
