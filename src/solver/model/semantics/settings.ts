/** Tells the settings from names of the model's own that differ from them only in case. */
import { expressionsOf, keyOf, variablesIn, withoutBrackets, type Node, type Statement } from '../syntax/nodes.ts'

export type Setting = 'period' | 'horizon' | 'start' | 'reference'

export const SETTINGS = new Set(['period', 'horizon', 'start', 'reference'])

/** `Period = …` is the setting when the file has no `period = …`. */
export function findSettings(statements: Statement[]): Map<Statement, Setting> {
  const candidates = statements.flatMap((statement) => {
    if (statement.kind !== 'equation' || statement.index) return []
    const name = keyOf(statement.target)
    return SETTINGS.has(name.toLowerCase()) ? [{ statement, name, setting: name.toLowerCase() as Setting }] : []
  })
  const exact = new Set(candidates.map(({ name }) => name))
  let used: Set<string> | undefined
  const isOwnName = (name: string, setting: Setting, value: Node): boolean => {
    if (name === setting) return false
    if (exact.has(setting)) return true
    if (setting === 'period' || setting === 'horizon' || (setting === 'start' && isOrbit(value))) return false
    // These two settings cannot be used as names, so a `Start` or `Reference` that is used must be the model's own.
    used ??= new Set(statements.flatMap(expressionsOf).flatMap((node) => variablesIn(node).map(keyOf)))
    return used.has(name)
  }
  return new Map(
    candidates
      .filter(({ statement, name, setting }) => !isOwnName(name, setting, statement.value))
      .map(({ statement, setting }) => [statement, setting]),
  )
}

export function isOrbit(node: Node): boolean {
  const inner = withoutBrackets(node)
  return inner.kind === 'variable' && keyOf(inner).toLowerCase() === 'orbit'
}
