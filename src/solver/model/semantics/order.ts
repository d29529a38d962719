import { quote, type Source } from '../source.ts'
import { indicesOf, keyOf, variablesIn } from '../syntax/nodes.ts'
import type { Declaration, Declarations } from './declarations.ts'

const LONGEST_CIRCLE_SHOWN = 8

export interface Definer {
  declarations: Declarations
  isDefined(declaration: Declaration): boolean
  /** Defines it, or returns what that turned out to need first: which elements it uses shows only as it is read. */
  attempt(declaration: Declaration): Declaration[]
  /** Lets the others of a circle be defined without it. */
  giveUp(declaration: Declaration): void
}

/**
 * Defines `root` after all that it uses, with circles reported. The search has a stack of its own, since a chain of
 * definitions can be as long as the file.
 */
export function defineInOrder(root: Declaration, definer: Definer, source: Source): void {
  const path: { declaration: Declaration; uses: Declaration[] }[] = []
  const placeInPath = new Map<Declaration, number>()
  const enter = (declaration: Declaration): void => {
    if (definer.isDefined(declaration)) return
    const place = placeInPath.get(declaration)
    if (place === undefined) {
      placeInPath.set(declaration, path.length)
      path.push({ declaration, uses: usesOf(declaration, definer.declarations).reverse() })
    } else {
      reportCircle(
        path.slice(place).map((step) => step.declaration),
        source,
      )
      definer.giveUp(declaration)
    }
  }

  for (enter(root); path.length > 0;) {
    const step = path[path.length - 1]
    const next = step.uses.pop()
    if (next) enter(next)
    else if ((step.uses = definer.attempt(step.declaration).reverse()).length === 0) path.pop()
  }
}

/** What a definition is sure to need. An element may not need what stands in one branch of an `if`. */
function usesOf({ value, parameters, parts, index }: Declaration, declarations: Declarations): Declaration[] {
  if (index) return []
  const locals = new Set([...parameters, ...(parts ?? []).flatMap(({ loop }) => loop?.counter ?? [])].map(keyOf))
  const uses = new Set<Declaration>()
  for (const node of parts?.flatMap(indicesOf) ?? [value])
    for (const variable of variablesIn(node)) {
      const used = locals.has(keyOf(variable)) ? undefined : declarations.find(variable)
      if (used) uses.add(used)
    }
  return [...uses]
}

function reportCircle(circle: Declaration[], source: Source): void {
  const [first] = circle
  const names = circle.slice(0, LONGEST_CIRCLE_SHOWN).map(({ name }) => quote(name))
  if (circle.length > names.length) names.push('…')
  const advice =
    first.kind === 'rate'
      ? 'Solve the equations for the derivatives, so that none depends on itself.'
      : 'Define one of them without the others, or make it a state with an equation.'
  const message = `The definition of ${quote(first.name)} is circular: ${[...names, names[0]].join(' → ')}. ${advice}`
  source.errorOnce('invalid-model', first.target, message)
}
