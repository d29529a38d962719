import { hasData } from '../../../shared/figures/data.ts'
import type { Figure } from '../../../shared/figures/types.ts'
import type { Block, Table } from '../../../shared/report/types.ts'

/** The blocks of each section, by its id. They are built only for the sections that are chosen. */
export type Contents = Record<string, () => Block[]>

export function paragraph(text: string): Block {
  return { type: 'paragraph', text }
}

export function warning(text: string): Block {
  return { type: 'warning', text }
}

export function subheading(text: string): Block {
  return { type: 'subheading', text }
}

/** Without those that are empty. */
export function figures(...list: Figure[]): Block[] {
  return list.filter(hasData).map((figure) => ({ type: 'figure', figure }))
}

export function tables(...list: Table[]): Block[] {
  return list.filter(({ rows }) => rows.length > 0).map((table) => ({ type: 'table', table }))
}
