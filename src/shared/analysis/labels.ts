/** Eight characters of an id, which the command line accepts for it. */
export function shortId(id: string): string {
  return id.slice(0, 8)
}

/** Each run's name, with the start of its id where another has the same name. */
export function runLabels(runs: { id: string; name: string }[]): string[] {
  return runs.map(({ id, name }) =>
    runs.filter((run) => run.name === name).length > 1 ? `${name} (${shortId(id)})` : name,
  )
}
