import type { Example } from './examples.ts'

/** What the command line tells every part. */
export interface Settings {
  /** Whether the peers run the whole horizon where their time would be scaled. */
  whole?: boolean
  /** The names of the models to measure; all unless given. */
  only?: string[]
}

export const chosen = <E extends Pick<Example, 'name'>>(examples: E[], { only }: Settings): E[] =>
  examples.filter(({ name }) => only?.includes(name) ?? true)
