import { figure, table } from './markdown.ts'

export interface Target {
  title: string
  /** Null when a peer that it needs is missing. */
  measured: number | null
  /** What the figure is made of. */
  from: string
  bound: { atLeast: number } | { atMost: number }
  beyond?: number
  unit?: string
}

export function verdict({ measured, bound }: Target): 'pass' | 'miss' | 'peer missing' {
  if (measured === null) return 'peer missing'
  return ('atLeast' in bound ? measured >= bound.atLeast : measured <= bound.atMost) ? 'pass' : 'miss'
}

export function targetTable(targets: Target[]): string {
  const rows = targets.map((target) => {
    const { title, measured, from, bound, beyond, unit = '×' } = target
    // Three digits, since two could round a miss onto its bound.
    const shown = measured === null ? '–' : (measured < 100 ? measured.toPrecision(3) : figure(measured)) + unit
    const demand = 'atLeast' in bound ? `≥ ${bound.atLeast}` : `≤ ${bound.atMost}`
    return [title, shown, demand + unit, beyond ? beyond.toLocaleString('en') + unit : '', verdict(target), from]
  })
  return table(['', 'measured', 'target', 'goal beyond', 'verdict', 'from'], rows)
}

export interface Section {
  /** Markdown, a block an entry. */
  blocks?: string[]
  targets?: Target[]
}
