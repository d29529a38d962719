import { DOUBLE, PAIR } from './heap.ts'
import { routines } from './module.ts'
import { sum } from './values.ts'
import { range } from '../vector.ts'

/** So many columns are eliminated at once, so that the rest of a matrix is read and written that much less often. */
export const PANEL = 4

/**
 * The step of Gaussian elimination that takes nearly all its time: subtracts from each row its multipliers times the
 * panel's rows. All are in bytes: the panel's first diagonal entry, the distance between rows, and what is left of a row
 * and of the matrix from that entry on.
 */
export function updateTrailing(corner: number, stride: number, width: number, height: number): void {
  routines<{ update: typeof updateTrailing }>('trailing update', (module) => {
    const update = module.define(['int', 'int', 'int', 'int'], null, (body, corner, stride, width, height) => {
      const pivotRows = range(PANEL).map((p) => body.let(corner.plus(stride.times(p))))
      body.loop(stride.times(PANEL), height, stride, (offset) => {
        const row = body.let(corner.plus(offset))
        const multipliers = range(PANEL).map((p) => body.let(row.plus(p * DOUBLE).both()))
        const isIdle = row.pair().is('=', 0).bits('and', row.plus(PAIR).pair().is('=', 0)).all()
        body.when(isIdle.not(), () =>
          body.loop(PANEL * DOUBLE, width, PAIR, (j) => {
            const terms = multipliers.map((multiplier, p) => multiplier.times(pivotRows[p].plus(j).pair()))
            body.store(row.plus(j), row.plus(j).pair().minus(sum(terms)))
          }),
        )
      })
    })
    module.export({ update })
  }).update(corner, stride, width, height)
}
