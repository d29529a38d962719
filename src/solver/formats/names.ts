/** Gives every quantity a name of its own: the file's, qualified only where it clashes. */
import { isReserved } from '../model/semantics/declarations.ts'
import { partsOf } from './formula.ts'
import type { Quantity } from './translation.ts'

export type Names = Map<Quantity, string>

/** As the name of an expression, these are read as settings in any mixture of cases. */
const SETTING = /^(?:period|start|reference)$/i

export function chooseNames(quantities: Quantity[]): Names {
  const names: Names = new Map()
  const taken = new Set<string>()
  const counts = new Map<string, number>()
  const isFree = (quantity: Quantity, name: string): boolean => !taken.has(name) && isAllowed(quantity, name)
  function give(quantity: Quantity, name: string): void {
    names.set(quantity, name)
    taken.add(name)
  }
  function giveNearest(quantity: Quantity, wish: string): void {
    let name = wish
    if (!isAllowed(quantity, name)) while (!isFree(quantity, name)) name += '_'
    while (!isFree(quantity, name)) {
      counts.set(wish, (counts.get(wish) ?? 1) + 1)
      name = `${wish}_${counts.get(wish)}`
    }
    give(quantity, name)
  }

  let waiting = quantities.filter(({ base }) => !base)
  for (const quantity of waiting)
    if (!quantity.scopes && plain(quantity.name) === quantity.name && isFree(quantity, quantity.name))
      give(quantity, quantity.name)
  const deepest = waiting.reduce((depth, { scopes }) => Math.max(depth, scopes?.length ?? 0), 0)
  for (let depth = 0; depth <= deepest; depth++) {
    waiting = waiting.filter((quantity) => !names.has(quantity))
    const claims = new Map<string, Quantity | null>()
    for (const quantity of waiting) {
      const name = qualified(quantity, depth)
      claims.set(name, claims.has(name) ? null : quantity)
    }
    for (const [name, only] of claims) if (only && isFree(only, name)) give(only, name)
  }
  for (const quantity of waiting) if (!names.has(quantity)) giveNearest(quantity, qualified(quantity, deepest))
  for (const quantity of quantities)
    if (quantity.base)
      giveNearest(quantity, `${names.get(quantity.base) ?? plain(quantity.base.name)}_${quantity.name}`)
  nameArguments(quantities, names)
  return names
}

/** An argument may hide any name that its function does not use. */
function nameArguments(quantities: Quantity[], names: Names): void {
  const used = new Map<Quantity[], Set<string>>()
  for (const { arguments: list, value } of quantities) {
    if (!list || !value) continue
    const taken = used.get(list) ?? new Set()
    used.set(list, taken)
    for (const part of partsOf(value))
      taken.add('quantity' in part ? (names.get(part.quantity) ?? '') : part.op === 'time' ? 't' : '')
  }
  for (const [list, taken] of used) {
    for (const argument of list) {
      let name = plain(argument.name)
      while (taken.has(name) || (name !== 't' && isReserved(name))) name += '_'
      taken.add(name)
      names.set(argument, name)
    }
  }
}

function isAllowed({ role }: Quantity, name: string): boolean {
  return !isReserved(name) && !(role === 'expression' && SETTING.test(name))
}

function qualified({ name, scopes = [] }: Quantity, depth: number): string {
  return plain([...scopes.slice(0, depth).reverse(), name].join('_'))
}

function plain(name: string): string {
  return name.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_')
}
