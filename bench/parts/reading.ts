import { readModel } from '../../src/solver/model/index.ts'
import { weighNode } from '../child.ts'
import { RESONANCE, textOf } from '../examples.ts'
import { duration, figure, table } from '../markdown.ts'
import { diffusionChain } from '../models.ts'
import { sideBySide } from '../timing.ts'
import type { Section } from '../verdicts.ts'

const READER = new URL('../../src/solver/model/index.ts', import.meta.url)
const READ_ONCE = `import('${READER}').then(({ readModel }) => readModel(fs.readFileSync(0, 'utf8')).model.goal)`

export function reading(): Section {
  const texts = new Map([
    ['`resonance`', textOf(RESONANCE)],
    ...[20, 200, 2000].map((count): [string, string] => [`${count} fast states`, diffusionChain(count)]),
  ])
  const rows = Array.from(texts, ([name, text]) => [
    name,
    text.length.toLocaleString('en'),
    duration(sideBySide([() => readModel(text)], 1)[0]),
    `${figure(weighNode(['--eval', READ_ONCE], text).megabytes)} MB`,
  ])
  return { blocks: ['## Reading a model', table(['', 'characters', 'time', 'peak memory'], rows)] }
}
