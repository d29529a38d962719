import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { Example } from '../shared/records.ts'
import { packagePath } from './package.ts'

const FOLDER = packagePath('examples')

export function exampleNames(): string[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith('.model'))
  return files.map((file) => basename(file, '.model')).sort()
}

export function listExamples(): Example[] {
  return exampleNames().map(load)
}

/** Null if no example has that name. A name is looked up in the list, so it cannot lead to another file. */
export function readExample(name: string): Example | null {
  return exampleNames().includes(name) ? load(name) : null
}

/** The name of the example that has exactly this text. */
export function exampleWithText(text: string): string | null {
  return listExamples().find((example) => example.text === text)?.name ?? null
}

function load(name: string): Example {
  const text = readFileSync(join(FOLDER, `${name}.model`), 'utf8')
  const title = /^title[ \t]+(.+)$/m.exec(text)?.[1].trim() ?? name
  const comment = /(?:^#.*(?:\r?\n|$))+/m.exec(text)?.[0] ?? ''
  return { name, title, description: comment.replace(/^#/gm, '').replace(/\s+/g, ' ').trim(), text }
}
