/** Eight characters of an id, which the command line accepts for it. */
export function shortId(id: string): string {
  return id.slice(0, 8)
}

/** The runs of a study are named `study: a=1, b=2`. The head is empty for a name without a colon. */
export function splitName(name: string): [head: string, tail: string] {
  const end = name.lastIndexOf(': ')
  return end < 0 ? ['', name] : [name.slice(0, end + 1), name.slice(end + 1)]
}

/** Each run's name, with the start of its id where another has the same name. */
export function runLabels(runs: { id: string; name: string }[]): string[] {
  return runs.map(({ id, name }) =>
    runs.filter((run) => run.name === name).length > 1 ? `${name} (${shortId(id)})` : name,
  )
}

/** For legends and columns: of runs that are all of one study, only the values in which they differ. */
export function briefLabels(runs: { id: string; name: string }[]): string[] {
  const names = runs.map(({ name }) => splitName(name))
  const values = names.map(([, tail]) => tail.trim().split(', '))
  const own = values.map((list) => list.filter((value) => !values.every((other) => other.includes(value))).join(', '))
  const alike = names.every(([head]) => head !== '' && head === names[0][0]) && !own.includes('')
  return runLabels(alike ? runs.map(({ id }, i) => ({ id, name: own[i] })) : runs)
}
