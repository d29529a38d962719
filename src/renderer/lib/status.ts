import { Ban, Check, Clock, LoaderCircle, TriangleAlert, Unplug, X } from '@lucide/vue'
import type { Component } from 'vue'
import type { RunStatus } from '../../solver/types.ts'

export type Tone = 'good' | 'warn' | 'bad' | 'info'

/** Each status has a shape as well as a colour. */
export const STATUSES: Record<RunStatus, { tone?: Tone; icon: Component; meaning: string }> = {
  converged: { tone: 'good', icon: Check, meaning: 'The error bar meets the target.' },
  completed: { tone: 'info', icon: Check, meaning: 'The levels asked for were run, whatever the target.' },
  unconverged: { tone: 'warn', icon: TriangleAlert, meaning: 'The run ended before it met the target.' },
  failed: { tone: 'bad', icon: X, meaning: 'The solver could not go on.' },
  cancelled: { icon: Ban, meaning: 'Cancelled before it met the target. Its finished levels are kept.' },
  interrupted: { tone: 'warn', icon: Unplug, meaning: 'Its process ended before it did. Run it again to finish.' },
  running: { tone: 'info', icon: LoaderCircle, meaning: 'Levels appear as they are finished.' },
  queued: { icon: Clock, meaning: 'Waiting for a free core.' },
  invalid: { tone: 'bad', icon: X, meaning: 'The model cannot be solved as it is written.' },
}
