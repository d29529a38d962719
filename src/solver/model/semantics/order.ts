import { quote, type Source } from '../source.ts'
import { variablesIn } from '../syntax/nodes.ts'
import { isState, keyOf, type Declaration, type Declarations } from './declarations.ts'

const LONGEST_CIRCLE_SHOWN = 8

/**
 * The definitions, each after all that it uses, with circles reported. Parameters keep the order of the text where
 * they can. The search has a stack of its own, since a chain of definitions can be as long as the file.
 */
export function definitionOrder(declarations: Declarations, source: Source): Declaration[] {
  const order: Declaration[] = []
  const done = new Set<Declaration>()
  const path: { declaration: Declaration; uses: Declaration[] }[] = []
  const placeInPath = new Map<Declaration, number>()
  const enter = (declaration: Declaration): void => {
    if (done.has(declaration) || !isDefinition(declaration)) return
    const place = placeInPath.get(declaration)
    if (place !== undefined)
      return reportCircle(
        path.slice(place).map((step) => step.declaration),
        source,
      )
    placeInPath.set(declaration, path.length)
    path.push({ declaration, uses: usesOf(declaration, declarations).reverse() })
  }

  for (const root of [...declarations.ofKind('parameter'), ...declarations.all.values()]) {
    enter(root)
    while (path.length > 0) {
      const { declaration, uses } = path[path.length - 1]
      const next = uses.pop()
      if (next) enter(next)
      else {
        path.pop()
        done.add(declaration)
        order.push(declaration)
      }
    }
  }
  return order
}

function isDefinition(declaration: Declaration): boolean {
  return !isState(declaration) && declaration.kind !== 'start' && declaration.kind !== 'reference'
}

function usesOf({ value, parameters }: Declaration, declarations: Declarations): Declaration[] {
  const locals = new Set(parameters.map(keyOf))
  const uses = new Set<Declaration>()
  for (const variable of variablesIn(value)) {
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
  source.error('invalid-model', first.target, message)
}
