/** Writes each array out as its elements, which are then states, equations and named expressions like any other. */
import { MAX_ELEMENTS, MAX_STATES } from '../limits.ts'
import { quote } from '../source.ts'
import { canonicalName } from '../syntax/characters.ts'
import { fullName, keyOf, type Variable } from '../syntax/nodes.ts'
import { isState, refuseStates, type Declaration, type Part } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { countsOf, wholeNumber } from './indexing.ts'

type Placed = Declaration & { place: number }

export class Arrays {
  /** By `keyOf`, as in `u[3]'`. */
  readonly elements = new Map<string, Declaration>()
  private readonly definitions: Definitions
  /** Each array's elements without their derivatives, in rising order. */
  private readonly rows = new Map<Declaration, Placed[]>()
  private states: number

  constructor(definitions: Definitions) {
    this.definitions = definitions
    this.states = [...definitions.declarations.all.values()].filter(isState).length
  }

  elementsOf(array: Declaration): Declaration[] {
    return this.rows.get(array) ?? []
  }

  find(array: Declaration, place: number, primes: number): Declaration | undefined {
    return this.elements.get(keyAt(array.target, place, primes))
  }

  /** A sentence on which elements an array has. */
  extent(array: Declaration, row = this.rows.get(array)!): string {
    if (row.length === 0) return `${quote(array.name)} has no elements.`
    if (row.length === 1)
      return `${quote(array.name)} has the one element ${quote(row[0].name)}; a range is written “[1..N]”.`
    const [first, last] = [row[0].place, row[row.length - 1].place]
    return `${quote(array.name)} runs from ${first} to ${last}${last - first >= row.length ? ', with gaps' : ''}.`
  }

  /** False after an error, and the array then has no elements. */
  layOut(array: Declaration): boolean {
    const { declarations, source } = this.definitions
    const found = new Map<string, Placed>()
    let { states } = this
    for (const part of array.parts!) {
      const { index, loop, target } = part
      const bounds = loop?.bounds ?? (index.kind === 'bounds' ? index : null)
      const { first, length } = bounds ? countsOf(bounds, this.definitions.resolver()) : { first: 0, length: 1 }
      if (Number.isNaN(length)) return false
      if (isState(part) && (states += length) > MAX_STATES) refuseStates(states, bounds ?? target, source)
      if (this.elements.size + found.size + length > MAX_ELEMENTS) {
        const message = `With these ${length}, the model's arrays have more than ${MAX_ELEMENTS} elements and equations. Use a shorter range.`
        source.abandon('too-large', bounds ?? target, message)
      }
      for (let i = 0; i < length; i++) if (!this.add(part, first + i, found)) return false
    }
    const row = [...found.values()].filter(({ target }) => target.primes === 0).sort((a, b) => a.place - b.place)
    if (declarations.isDoubtful(array)) return false
    for (const element of found.values()) {
      const problem = problemWith(
        element,
        (primes) => found.get(keyAt(array.target, element.place, primes)),
        () => this.extent(array, row),
      )
      if (problem) return this.fail(element.target, problem)
    }
    for (const [key, element] of found) this.elements.set(key, element)
    this.rows.set(array, row)
    this.states = states
    return true
  }

  private add({ kind, target: written, index, value, loop }: Part, count: number, found: Map<string, Placed>): boolean {
    const resolver = this.definitions.resolver(undefined, { loop, count })
    const place = index.kind === 'bounds' ? count : wholeNumber(resolver.resolve(index), index, resolver)
    if (Number.isNaN(place)) return false
    const target = { ...written, name: `${written.name}[${place}]` }
    const name = fullName(target)
    const earlier = found.get(keyOf(target))
    found.set(keyOf(target), { kind, name, target, index, value, loop, count, place, parameters: [] })
    if (!earlier) return true
    if (earlier.index === index)
      return this.fail(
        target,
        `This loop defines ${quote(name)} twice. Write its index with the counter, ${quote(loop!.counter.name)}.`,
      )
    const advice =
      isState(earlier) && !isState({ kind })
        ? `For its equation, write ${quote(`${name}' = …`)}.`
        : 'Shorten a range, so that each element is in one.'
    const { line } = this.definitions.source.span(earlier.target)
    return this.fail(target, `${quote(name)} is defined twice, here and on line ${line}. ${advice}`)
  }

  private fail(target: Variable, message: string): false {
    this.definitions.source.errorOnce('invalid-model', target, message)
    return false
  }
}

function keyAt({ name }: Variable, place: number, primes: number): string {
  return `${canonicalName(name)}[${place}]${"'".repeat(primes)}`
}

/** `derivative(n)` is what is defined with n primes at the element's place. */
function problemWith(
  element: Placed,
  derivative: (primes: number) => Placed | undefined,
  extent: () => string,
): string | undefined {
  const { kind, name, target } = element
  const below = derivative(Math.max(0, target.primes - 1))
  if (target.primes > 0 && !(below && isState(below) && (kind === 'rate' || below.kind === kind))) {
    const position = derivative(0)
    if (position && isState(position)) {
      const both = `${position.kind} ${target.name} = 0, ${target.name}' = 0`
      return `${quote(target.name)} is of second order here, so its velocity needs a start value in the same kind of declaration, as in ${quote(both)}.`
    }
    return `${quote(name)} is given here, but ${quote(target.name)} is not a state. ${extent()} Change one of the ranges.`
  }
  if (isState(element) && !derivative(target.primes + 1) && !derivative(2))
    return `The state ${quote(target.name)} has no equation. Add ${quote(`${name}' = …`)}, or widen the range of one.`
}
