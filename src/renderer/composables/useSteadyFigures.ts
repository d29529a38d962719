import { computed, type ComputedRef } from 'vue'
import type { Figure } from '../../shared/figures/types.ts'

/** A figure that comes out the same keeps its identity, so that its chart is not drawn again whenever another's data arrive. */
export function useSteadyFigures(figures: () => Figure[]): ComputedRef<Figure[]> {
  let known = new Map<string, Figure>()
  return computed(() => {
    const entries = figures().map((figure): [string, Figure] => {
      const text = JSON.stringify(figure)
      return [text, known.get(text) ?? figure]
    })
    known = new Map(entries)
    return entries.map(([, figure]) => figure)
  })
}
