import { expect, test } from 'vitest'
import { listExamples, readExample } from '../../src/main/examples.ts'

test('every example has a title and a description of one line', () => {
  const examples = listExamples()
  expect(examples.map(({ name }) => name)).toEqual(expect.arrayContaining(['resonance', 'sigmoid']))
  for (const { title, description, text } of examples) {
    expect(text).toContain(`title ${title}\n`)
    expect(description).toMatch(/^[^#\n]{20,}\.$/)
  }
})

test.each(['nothing', '../examples/resonance', 'constructor'])('%s is not an example', (name) => {
  expect(readExample(name)).toBeNull()
})
