/** Myokit as a peer: the same equations in its own format, with the forcing as a pacing protocol. */
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Example } from '../examples.ts'
import { cachePath } from './cache.ts'
import { equationsOf } from './equations.ts'
import { type Dialect, formulasOf, literal } from './formulas.ts'
import { SUNDIALS_PREFIX } from './sundials.ts'

const PYTHON = process.env.MYOKIT_PYTHON ?? 'python3'

export function lackOfMyokit(): string | null {
  const { status } = spawnSync(PYTHON, ['-c', 'import myokit'])
  return status === 0 ? null : 'the package `myokit` in `python3`, or in the Python that MYOKIT_PYTHON names'
}

/** The pace counts the pieces of a period from 1, and is 0 in the last. */
function emitMmt(example: Example): string {
  const { period, nodes, start, rates, goal, placeOf, timed } = equationsOf(example)
  const dialect: Dialect = {
    given(node) {
      if (node.op === 'time') return 'time'
      if (node.op !== 'mode') return `x${placeOf(node)}`
      const values = timed.get(node)?.map(literal)
      const byPace = (otherwise: string, value: string, piece: number): string =>
        dialect.choice(`pace == ${piece + 1}`, value, otherwise)
      return values?.slice(0, -1).reduce(byPace, values.at(-1)!) ?? null
    },
    choice: (condition, then, otherwise) => `if(${condition}, ${then}, ${otherwise})`,
    power: (base, exponent) => `(${base} ^ ${exponent})`,
  }
  const { named, values } = formulasOf([...rates, goal], dialect)
  return [
    '[[model]]',
    ...start.map((value, i) => `cell.x${i} = ${value}`),
    '[cell]',
    'time = 0 bind time',
    'pace = 0 bind pace',
    ...named.map(([name, formula]) => `${name} = ${formula}`),
    ...rates.map((_, i) => `dot(x${i}) = ${values[i]}`),
    `goal = ${values.at(-1)}`,
    '[[protocol]]',
    ...nodes.slice(0, -2).map((from, piece) => `${piece + 1} ${from} ${nodes[piece + 1] - from} ${period} 0`),
    '',
  ].join('\n')
}

/** The driver's command, up to the setting. */
export function myokitCommand(example: Example): string[] {
  const text = emitMmt(example)
  const file = `${cachePath(`myokit-${example.name}`, [PYTHON, SUNDIALS_PREFIX, text])}.mmt`
  writeFileSync(file, text)
  return [PYTHON, join(import.meta.dirname, 'myokit_driver.py'), file, String(equationsOf(example).horizon)]
}
