import { createHash } from 'node:crypto'
import type { Look, Overrides, Sight } from '../../solver/types.ts'
import { Viewer } from '../../solver/view/viewer.ts'

/** Enough for a comparison of as many runs as the app shows, each with an array and a phase portrait. */
const KEPT_VIEWERS = 64

export interface LookTask {
  modelText: string
  overrides: Overrides
  /** As JSON. */
  envelope: string
  look: Look
  milliseconds: number
}

/** The most recently used comes last. */
const viewers = new Map<string, Viewer>()

export default function see({ modelText, overrides, envelope, look, milliseconds }: LookTask): Sight {
  const subject = JSON.stringify([modelText, overrides, look.of, look.meansOnly])
  const key = createHash('sha256').update(subject).update(envelope).digest('hex')
  const viewer = viewers.get(key) ?? new Viewer({ modelText, overrides, envelope: JSON.parse(envelope) }, look)
  viewers.delete(key)
  viewers.set(key, viewer)
  if (viewers.size > KEPT_VIEWERS) viewers.delete(viewers.keys().next().value!)
  return viewer.see(look, milliseconds)
}
