import { exampleNames, listExamples, readExample } from '../../examples.ts'
import { refuse } from '../../jobs/errors.ts'
import { print, type CommonFlags } from '../output.ts'
import { table } from '../text/layout.ts'

export function examples(name: string | undefined, flags: CommonFlags): void {
  if (name === undefined) {
    const all = listExamples()
    return print(flags, all, () => table(all.map(({ name, title }) => [name, title])))
  }
  const example =
    readExample(name) ?? refuse(`There is no example "${name}". Choose from ${exampleNames().join(', ')}.`)
  print(flags, example, () => example.text)
}
